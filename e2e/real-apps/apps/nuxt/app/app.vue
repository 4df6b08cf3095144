<script setup>
// The page's own component may hydrate after this one has mounted.
useNuxtApp().hooks.hookOnce("app:suspense:resolve", () => {
  window.hydrated = true;
});
</script>

<template>
  <nav id="nav">
    <NuxtLink id="to-home" to="/">Home</NuxtLink>
    <NuxtLink id="to-about" to="/about">About</NuxtLink>
  </nav>
  <NuxtPage />
</template>
