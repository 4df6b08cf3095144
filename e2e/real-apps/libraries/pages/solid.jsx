import { createSignal } from "solid-js";
import { hydrate, renderToString } from "solid-js/web";

function Page() {
  const [count, setCount] = createSignal(0);
  return (
    <main>
      <h1>Headline</h1>
      <p id="count">Count {count()}</p>
      <p id="plain">Plain</p>
      <p id="twice">Twice {count() * 2}</p>
      <h2>
        <b>Big</b> <span>sale</span>
      </h2>
      <button type="button" onClick={() => setCount(count() + 1)}>
        Add
      </button>
      <input />
      <aside />
    </main>
  );
}

if (ON_SERVER) console.log(renderToString(() => <Page />));
else {
  // What Solid's inline script sets up, to replay early events.
  window._$HY = { events: [], completed: new WeakSet(), r: {} };
  hydrate(() => <Page />, document.getElementById("root"));
  window.hydrated = true;
}
