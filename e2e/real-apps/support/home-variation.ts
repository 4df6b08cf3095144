// A variation of the apps' home page that uses every visual action, and how the page looks with and without it.
import { agent, onPath, setText } from "../../../test/projects.ts";
import { expect } from "./fixtures.ts";

const GREEN = "rgb(0, 128, 0)";

// "h1" and the nav match on other routes too, where a change that fails to revert would show.
const ACTIONS = [
  setText("h1", "Variation headline"),
  setText("#add", "Variation button"),
  setText("#even", "Variation even"),
  { module: "wa-set-html", selector: "#lead", html: "<b>Variation</b> lead" },
  { module: "wa-edit-text", selector: "#greeting", edits: [{ find: "Hello", html: "<b>Hi</b>" }] },
  { module: "wa-set-attr", selector: "#offer", name: "href", value: "/sale" },
  { module: "wa-set-attr", selector: "#name", name: "placeholder", value: "Your name" },
  { module: "wa-set-class", selector: "#lead, #nav", add: "ours", remove: "plain" },
  { module: "wa-set-style", selector: "#greeting, #nav", style: { fontStyle: "italic" } },
  { module: "wa-show", selector: "#extra" },
  { module: "wa-hide", selector: "#banner" },
  { module: "wa-insert", selector: "h1", html: '<p class="note">Variation note</p>' },
  { module: "wa-move", selector: "#count", target: "#headline", position: "before" },
  { module: "wa-css", css: `#add, #nav { color: ${GREEN} }` },
];

export const homeProject = (choices) => ({
  goals: [{ code: "g-offer", on: { click: "#offer" } }],
  agents: [agent(ACTIONS, { conds: onPath("/") }, { choices })],
});

export const ORIGINAL_LOOK = {
  always: "#nav a, main, main [id]:not(#extra)",
  never: [".note", ".ours", "#extra"],
};

export const VARIATION_LOOK = {
  always: "#nav a, main, main [id]:not(#banner, #stress), .note, #lead b",
  neverText: "Original",
  never: [
    "#offer:not([href='/sale'])",
    "#name:not([placeholder])",
    "#lead:is(.plain, :not(.ours))",
    "#headline + :not(.note)",
    "#headline ~ #count",
    "main:not(#home) .note",
  ],
  styles: [
    ["#greeting", "fontStyle", "italic"],
    ["#add", "color", GREEN],
  ],
};

/** All the visible text in its order, so that a line that is doubled, lost or misplaced fails. */
const expectLines = (page, lines) =>
  expect(page.locator("#home > :not(input):visible")).toHaveText(lines.filter(Boolean), {
    useInnerText: true,
  });

export const expectOriginal = (page, { count = 0, name = "stranger" } = {}) =>
  expectLines(page, [
    "Original headline",
    "Original lead",
    `Hello, ${name}!`,
    `Count ${count}`,
    `Original button ${count}`,
    count % 2 === 0 && `Original even ${count}`,
    "Original banner",
    "See the offer",
  ]);

export const expectVariation = (page, { count = 0, name = "stranger" } = {}) =>
  expectLines(page, [
    `Count ${count}`,
    "Variation headline",
    "Variation note",
    "Variation lead",
    `Hi, ${name}!`,
    "Variation button",
    count % 2 === 0 && "Variation even",
    "Extra",
    "See the offer",
  ]);

export async function expectUntouchedAbout(page) {
  await expect(page.locator("#about > *")).toHaveText(["About"]);
  await expect(page.locator(".note, .ours, #count")).toHaveCount(0);
  await expect(page.locator("#nav")).toHaveCSS("font-style", "normal");
  await expect(page.locator("#nav")).not.toHaveCSS("color", GREEN);
}
