import { hydrate } from "preact";
import { useState } from "preact/hooks";
import { render } from "preact-render-to-string";

function Page() {
  const [count, setCount] = useState(0);
  return (
    <main>
      <h1>Headline</h1>
      <p id="count">Count {count}</p>
      <p id="plain">Plain</p>
      <p id="twice">Twice {count * 2}</p>
      <h2>
        <b>Big</b> <span>sale</span>
      </h2>
      <button type="button" onClick={() => setCount(count + 1)}>
        Add
      </button>
      <input />
      <aside />
    </main>
  );
}

if (ON_SERVER) console.log(render(<Page />));
else {
  hydrate(<Page />, document.getElementById("root"));
  window.hydrated = true;
}
