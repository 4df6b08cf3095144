<template>
  <main id="sale">
    <h1>Sale</h1>
  </main>
</template>
