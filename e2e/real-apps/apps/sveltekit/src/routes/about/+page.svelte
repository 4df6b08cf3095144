<main id="about">
  <h1>About</h1>
</main>
