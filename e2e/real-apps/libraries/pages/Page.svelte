<script>
let count = $state(0);
</script>

<main>
  <h1>Headline</h1>
  <p id="count">Count {count}</p>
  <p id="plain">Plain</p>
  <p id="twice">Twice {count * 2}</p>
  <h2><b>Big</b> <span>sale</span></h2>
  <button type="button" onclick={() => count++}>Add</button>
  <input />
  <aside></aside>
</main>
