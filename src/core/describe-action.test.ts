import { expect, test } from "vitest";
import { actionInWords } from "./describe-action.ts";

const LONG = "word ".repeat(30);

test.each([
  [{ module: "wa-set-text", label: "Headline", was: "Old", text: "New" }, "Headline: “Old” → “New”"],
  [
    { module: "wa-hide", selector: ".promo", widths: ["phone", "tablet"] },
    ".promo: hidden (phone and tablet only)",
  ],
  [
    {
      module: "wa-edit-text",
      label: "Text",
      was: LONG,
      now: `${LONG}x`,
      edits: [
        { find: "$5", text: "$4" },
        { at: "end", text: "!" },
      ],
    },
    "Text: “$5” → “$4”; “!” added at the end",
  ],
  [
    {
      module: "wa-edit-text",
      label: "Text",
      was: "Free",
      now: "Free",
      edits: [{ find: "Free", html: "<b>Free</b>" }],
    },
    "Text: “Free” bold",
  ],
  [
    { module: "wa-set-image", label: "Image", src: "upload:mug-3fa9c1d2e4b5a697.png" },
    "Image: replaced by mug.png",
  ],
  [{ module: "wa-script", selector: "h1", js: "go()" }, "Run a script"],
])("%j reads as %s", (action, words) => {
  expect(actionInWords(action)).toBe(words);
});
