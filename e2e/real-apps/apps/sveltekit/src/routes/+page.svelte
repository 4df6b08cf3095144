<script>
let count = $state(0);
let name = $state("stranger");
</script>

<main id="home">
  <h1 id="headline">Original headline</h1>
  <p id="lead" class="plain">Original <em id="stress">lead</em></p>
  <p id="greeting">Hello, {name}!</p>
  <p id="count">Count {count}</p>
  <button id="add" type="button" onclick={() => count++}>Original button {count}</button>
  <input id="name" aria-label="Name" oninput={(event) => (name = event.target.value)}>
  {#if count % 2 === 0}
    <div id="even">Original even {count}</div>
  {/if}
  <div id="banner">Original banner</div>
  <div id="extra">Extra</div>
  <a id="offer" href="/plans">See the offer</a>
</main>
