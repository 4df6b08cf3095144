import { expect, test } from "vitest";
import { cleanHtml } from "./allowed-edits.ts";
import { prepareAction } from "./editor-actions.ts";

test.each([
  [
    '<a href="/x" onclick="go()" data-bs-toggle="modal" data-hx-get="/y" data-v-1a2b3c4d="">A</a>',
    '<a href="/x" data-bs-toggle="modal" data-v-1a2b3c4d>A</a>',
  ],
  [
    '<form action="/pay" class="buy"><button>Buy</button><script>go()</script></form>',
    '<div class="buy"><button>Buy</button></div>',
  ],
  [
    '<svg viewBox="0 0 9 9"><use xlink:href="#cart"></use><use href="data:x"></use></svg>',
    '<svg viewbox="0 0 9 9"><use xlink:href="#cart"></use><use></use></svg>',
  ],
  [
    '<shop-card _ngcontent-c1=""><img src="upload:a.png" alt=""></shop-card>',
    '<div _ngcontent-c1><img src="upload:a.png" alt="" /></div>',
  ],
  ['<tr><td><a href="javascript:go()">A</a></td></tr>', "<tr><td><a>A</a></td></tr>"],
])("a copy of %s keeps what the editor may add", (html, cleaned) => {
  expect(cleanHtml(html)).toBe(cleaned);
  expect(prepareAction({ module: "wa-insert", selector: "p", html: cleaned })).toMatchObject({
    isCode: false,
  });
});
