import { expect, test } from "vitest";
import { withUploadAddresses } from "./uploads.ts";

test.each([
  ["upload:a.png", "@a.png"],
  ["upload:a.png 1x,upload:b.png 1.5x, /c.png 2x", "@a.png 1x,@b.png 1.5x, /c.png 2x"],
  ["red url(upload:a.png), URL( 'upload:b.png' )", "red url(@a.png), URL( '@b.png' )"],
])("%s has references", (text, expected) => {
  expect(withUploadAddresses(text, "/ab/")).toBe(expected.replaceAll("@", "/ab/waxwing-uploads/"));
});

test.each([
  "upload:a.png is the file to send",
  "Your upload: a.png",
  "https://example.com/?next=upload:a.png",
  "upload:../waxwing.json",
  'p::after { content: "upload:a.png" }',
])("%s has none", (text) => {
  expect(withUploadAddresses(text, "/ab/")).toBe(text);
});

test("a folder's name cannot end a url()", () => {
  expect(withUploadAddresses("url(upload:a.png)", "/o'ab(1)/")).toBe(
    "url(/o%27ab%281%29/waxwing-uploads/a.png)",
  );
});
