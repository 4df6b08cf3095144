import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { setFeatures } from "../../test/constants.ts";
import { end } from "../scope.ts";
import { guard } from "./touches.ts";
import { createWatchers } from "./watchers.ts";

// What a visitor sees, and when, is tested in real browsers. These are the rules for who scans, and why.

let runs = [];
let frameCallbacks = [];

function startRun() {
  const run = { _agent: { _code: "a-test", _choices: ["A", "B"], _paused: true }, _choice: 1, _undos: [] };
  runs.push(run);
  return run;
}

/** Lets mutation records be delivered, those of our answers too. */
const settled = async () => {
  for (let turn = 0; turn < 300; turn++) await null;
};

async function nextFrame() {
  for (const callback of frameCallbacks.splice(0)) {
    callback();
    await settled();
  }
}

/** Starts a watcher, and returns the texts that it found at each scan. */
function record(watchers, selector, run = startRun()) {
  const scans = [];
  watchers._watch(run, [selector], (matches) => scans.push(matches.map((match) => match.textContent).join()));
  return scans;
}

const append = (html) => document.body.insertAdjacentHTML("beforeend", html);

function reset() {
  runs.forEach(end);
  runs = [];
  frameCallbacks = [];
  document.body.innerHTML = "";
}

beforeEach(() => {
  setFeatures({ qa: false, prehide: false, positional: false });
  vi.stubGlobal("requestAnimationFrame", (callback) => frameCallbacks.push(callback));
});

afterEach(() => {
  reset();
  vi.unstubAllGlobals();
});

test("a watcher scans at once, and again only for mutations that concern it", async () => {
  const watchers = createWatchers();
  const headings = record(watchers, "h1");
  const items = record(watchers, "li");
  append("<div><ul><li>one</li></ul></div>");
  await settled();
  append("<p>other</p>");
  await settled();
  expect(headings).toEqual([""]);
  expect(items).toEqual(["", "one"]);
});

test("a watcher ends with its run, and two sets of watchers share nothing", async () => {
  const run = startRun();
  const ended = record(createWatchers(), "p", run);
  const other = record(createWatchers(), "p");
  end(run);
  append("<p>late</p>");
  await settled();
  expect(ended).toEqual([""]);
  expect(other).toEqual(["", "late"]);
});

test("the removal of a match is noticed if it is guarded", async () => {
  append("<div><p>one</p></div>");
  const watchers = createWatchers();
  const unguarded = record(watchers, "p");
  const counts = [];
  watchers._watch(startRun(), ["p"], (matches, watcher) => {
    counts.push(matches.length);
    for (const match of matches) guard(watcher, match);
  });
  document.querySelector("div").remove();
  await settled();
  expect(counts).toEqual([1, 0]);
  expect(unguarded).toEqual(["one"]);
});

test("an eager watcher scans at the next mutation of any kind, once", async () => {
  let scans = 0;
  createWatchers()._watch(startRun(), ["h1"], (_, watcher) => {
    if (++scans === 1) watcher._isEager = true;
  });
  for (const html of ["<p></p>", "<p></p>"]) {
    append(html);
    await settled();
  }
  expect(scans).toBe(2);
});

test("a scan is told whether the page or another watcher caused it", async () => {
  const watchers = createWatchers();
  const causes = [];
  watchers._watch(startRun(), ["b"], (_matches, _watcher, cause) => causes.push(cause));
  const inserter = watchers._watch(startRun(), ["p"], ([paragraph]) => {
    if (paragraph && !paragraph.firstChild) paragraph.innerHTML = "<b></b>";
  });
  append("<b></b>");
  await settled();
  append("<p></p>");
  await settled();
  expect(causes).toEqual([undefined, undefined, inserter]);
});

test("a scan that throws ends its own watcher only, and is reported", async () => {
  const watchers = createWatchers();
  const run = startRun();
  const broken = vi.fn(([match]) => {
    if (match) throw new Error("broken");
  });
  watchers._watch(run, ["p"], broken);
  const sound = record(watchers, "p");
  for (const html of ["<p>one</p>", "<p>two</p>"]) {
    append(html);
    await settled();
  }
  expect(broken).toHaveBeenCalledTimes(2);
  expect(run._agent._errors).toEqual(["Error: broken"]);
  expect(sound).toEqual(["", "one", "one,two"]);
});

test("a selector that the browser refuses does not spoil the others", async () => {
  const watchers = createWatchers();
  const sound = record(watchers, "p");
  expect(() => record(watchers, "p[")).toThrow();
  append("<p>one</p>");
  await settled();
  expect(sound).toEqual(["", "one"]);
});

/** Keeps each match's text at `text`, as a text change does. */
const keepText = (watchers, run, selector, text) =>
  watchers._watch(run, [selector], (matches, watcher) => {
    for (const match of matches) {
      if (match.firstChild.data !== text) match.firstChild.data = text;
      guard(watcher, match);
    }
  });

test("a page that undoes every edit is given up on at the next frame", async () => {
  append("<p>own</p>");
  const text = document.querySelector("p").firstChild;
  const page = new MutationObserver(() => {
    if (text.data !== "own") text.data = "own";
  });
  page.observe(text, { characterData: true });
  const run = startRun();
  keepText(createWatchers(), run, "p", "ours");
  await settled();
  await nextFrame();
  page.disconnect();
  expect(run._agent._errors).toEqual(["Backed off: the page keeps undoing the change to p"]);
  expect(run._undos).toBeUndefined();
});

test("a page that is merely busy gets the edit back before the paint", async () => {
  append("<p>own</p>");
  const text = document.querySelector("p").firstChild;
  const run = startRun();
  keepText(createWatchers(), run, "p", "ours");
  for (let update = 0; update < 60; update++) {
    text.data = `own ${update}`;
    await settled();
  }
  expect(text.data).toBe("own 59");
  await nextFrame();
  expect(text.data).toBe("ours");
  expect(run._agent._errors).toBeUndefined();
});

test("text changes come out the same with and without the backlog", async () => {
  const selector = fc.constantFrom("p", ".a", "div .b");
  const step = fc.oneof(
    fc.tuple(fc.constantFrom("watch", "gate"), selector),
    fc.tuple(
      fc.constant("add"),
      fc.constantFrom("<p>own</p>", '<i class="a">own</i>', '<div><i class="b">own</i></div>'),
    ),
    fc.tuple(fc.constantFrom("write", "remove", "class", "end"), fc.nat()),
    fc.constant(["settle"]),
  );
  async function play(steps, selfEffects) {
    reset();
    setFeatures({ qa: false, prehide: false, positional: false, selfEffects });
    const watchers = createWatchers();
    const pages = [];
    for (const [action, value] of [...steps, ["settle"]]) {
      const elements = document.querySelectorAll("p, i");
      const element = elements[value % elements.length];
      if (action === "watch") keepText(watchers, startRun(), value, "ours");
      // As a change set's selector does: one watcher starts another.
      if (action === "gate") {
        const run = startRun();
        watchers._watch(run, [value], ([match], gate) => {
          if (!match) return;
          keepText(watchers, run, "i", "ours");
          gate._stop();
        });
      }
      if (action === "add") append(value);
      if (action === "write" && element) element.firstChild.data = `own ${value}`;
      if (action === "remove") element?.remove();
      if (action === "class") element?.classList.toggle("a");
      if (action === "end" && runs.length) end(runs[value % runs.length]);
      if (action !== "settle") continue;
      await settled();
      await nextFrame();
      pages.push(document.body.innerHTML);
    }
    return pages;
  }
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 20, size: "max" }), async (steps) => {
      const pages = await play(steps, true);
      expect(await play(steps, false)).toEqual(pages);
      if (pages.at(-1).includes("ours")) changed++;
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(changed).toBeGreaterThan(40);
});
