import { hydrate } from "@lit-labs/ssr-client";
import { html, render } from "lit";

const root = globalThis.document?.getElementById("root");

const page = (count) => html`<main>
  <h1>Headline</h1>
  <p id="count">Count ${count}</p>
  <p id="plain">Plain</p>
  <p id="twice">Twice ${count * 2}</p>
  <h2><b>Big</b> <span>sale</span></h2>
  <button @click=${() => render(page(count + 1), root)}>Add</button>
  <input /><aside></aside>
</main>`;

if (ON_SERVER) console.log([...require("@lit-labs/ssr").render(page(0))].join(""));
else {
  hydrate(page(0), root);
  window.hydrated = true;
}
