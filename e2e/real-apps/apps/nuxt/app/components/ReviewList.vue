<script setup>
const likes = ref(0);
onMounted(() => {
  window.reviewsHydrated = true;
});
</script>

<template>
  <section id="reviews">
    <h2 id="title">Original title</h2>
    <p id="quote">Original <em id="author">quote</em></p>
    <p id="likes">Likes {{ likes }}</p>
    <button id="like" type="button" @click="likes++">Like</button>
  </section>
</template>
