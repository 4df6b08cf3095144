import { agent, script, setText } from "../../test/projects.ts";
import { chunked } from "../support/fixtures.ts";
import { expect, flicker, html, STEADY, TAG, test } from "./fixtures.ts";

const KINDS = {
  text: setText("h1", "Variation"),
  html: { module: "wa-set-html", selector: "h1", html: "<i>Vari</i>ation" },
  script: script("element.textContent = 'Variation'", { selector: "h1", prehide: true }),
};

/** WebKit paints nothing of a loading page until it has a few hundred characters of text. */
const BYSTANDER = `<p class="bystander">${"Some text. ".repeat(60)}</p>`;

/** A stray frame needs a chunk to land just as a frame is due. Many chunks on a busy page make that likely. */
const CHUNKS = [...Array(400).fill(" Original"), " <b>Original", " child</b> Original"];
const PAUSE_MS = 2;

/** Runs in the page. */
function keepBusy() {
  const timer = setInterval(() => {
    const until = performance.now() + 3;
    while (performance.now() < until);
    if (document.readyState !== "loading") clearInterval(timer);
  }, 4);
}

for (const [kind, action] of Object.entries(KINDS)) {
  test(`${kind}: no frame shows the original while chunks end inside the headline`, async ({
    visitor,
    site,
  }) => {
    await site.publish({ prehideMs: 30_000, agents: [agent(action)] });
    const body = `${BYSTANDER}<h1>Original<!--rest--></h1><p>End</p>`;
    const [start, end] = html(body, `<script>(${keepBusy})()</script>${TAG}`).split("<!--rest-->");
    const requested = new Promise((resolve) => {
      site.routes["/"] = (response) => {
        response.write(start);
        resolve(response);
      };
    });
    await visitor.startVisit(site.url);
    await visitor.expect("!!document.querySelector('h1') && window.probe.frames > 0").toBe(true);
    // The page is left alone meanwhile: any script of the driver's would deliver its mutation records.
    await chunked(PAUSE_MS, ...CHUNKS, end)(await requested);
    await visitor.expect("document.readyState").toBe("complete");
    await visitor.expectText("h1").toBe("Variation");
    expect(await flicker(visitor)).toEqual(STEADY);
  });
}
