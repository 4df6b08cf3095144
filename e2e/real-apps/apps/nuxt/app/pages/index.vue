<script setup>
const count = ref(0);
const name = ref("stranger");
</script>

<template>
  <main id="home">
    <h1 id="headline">Original headline</h1>
    <p id="lead" class="plain">Original <em id="stress">lead</em></p>
    <p id="greeting">Hello, {{ name }}!</p>
    <p id="count">Count {{ count }}</p>
    <button id="add" type="button" @click="count++">Original button {{ count }}</button>
    <input id="name" aria-label="Name" @input="name = $event.target.value">
    <div v-if="count % 2 === 0" id="even">Original even {{ count }}</div>
    <div id="banner">Original banner</div>
    <div id="extra">Extra</div>
    <NuxtLink id="offer" to="/plans">See the offer</NuxtLink>
  </main>
</template>
