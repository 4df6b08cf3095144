import { expect, test } from "vitest";
import { renderJunit } from "./junit.ts";

test("what a page says cannot make the file ill-formed", async () => {
  const text = "a\uffffb\ufffec\ud800d\0e<😀";
  const xml = await renderJunit([{ title: text, problems: [text], seconds: 1 }]);
  expect(xml.match(/a b c d e&lt;😀/g)).toHaveLength(3);
});
