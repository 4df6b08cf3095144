import { Suspense, use, useEffect, useState } from "react";
import { hydrateRoot } from "react-dom/client";
import { renderToString } from "react-dom/server";

function Wait() {
  if (globalThis.boundaryReady) use(globalThis.boundaryReady);
  useEffect(() => {
    window.hydrated = true;
    window.readInEffect = document.querySelector("h1").textContent;
  }, []);
}

function Counter() {
  const [count, setCount] = useState(0);
  return (
    <main>
      <h1>Headline</h1>
      <p id="count">Count {count}</p>
      <p id="plain">{globalThis.plainText ?? "Plain"}</p>
      <p id="twice">Twice {count * 2}</p>
      <h2>
        <b>Big</b> <span>sale</span>
      </h2>
      <button type="button" onClick={() => setCount(count + 1)}>
        Add
      </button>
      <input />
      <aside />
      <Wait />
    </main>
  );
}

const app = (
  <Suspense>
    <Counter />
  </Suspense>
);

if (ON_SERVER) console.log(renderToString(app));
else hydrateRoot(document.getElementById("root"), app);
