import { hydrate } from "svelte";
import Page from "./Page.svelte";

if (ON_SERVER) console.log(require("svelte/server").render(Page).body);
else {
  hydrate(Page, { target: document.getElementById("root") });
  window.hydrated = true;
}
