<template>
  <main id="late">
    <h1 id="headline" style="margin-bottom: 200vh">Original headline</h1>
    <LazyReviewList hydrate-on-visible />
  </main>
</template>
