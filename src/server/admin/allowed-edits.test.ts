import { expect, test } from "vitest";
import { setText } from "../../../test/projects.ts";
import { prepareAction } from "./editor-actions.ts";

const insert = (html) => ({ module: "wa-insert", selector: "p", html });
const setAttr = (selector, name, value = "https://example.com/x") => ({
  module: "wa-set-attr",
  selector,
  name,
  value,
});

test.each([
  setAttr("script", "src"),
  setAttr("img, head > SCRIPT[async]", "SRC"),
  setAttr("\\73 cript", "src"),
  setAttr("base", "href"),
  setAttr("iframe", "src"),
  setAttr("#frame", "srcdoc"),
  setAttr("#form", "action"),
  setAttr("#lib", "type", null),
  setAttr("#lib", "data-src"),
  setAttr("#more", "href", " java\tscript:go()"),
  setAttr("#more", "href", "\x01javascript:go()"),
  setAttr("#more", "href", "data:text/html,x"),
  setAttr("#more", "href", "upload:logo.svg"),
  setAttr("script", "src", "upload:logo.svg"),
  setText("script:last-child", "go()"),
  { module: "wa-move", selector: "p", target: "script", position: "append" },
  ...[
    '<base href="https://example.com/">',
    '<meta http-equiv="refresh" content="0; url=https://example.com">',
    '<iframe src="https://example.com"></iframe>',
    '<object data="x.svg"></object>',
    '<embed src="x.svg">',
    '<link rel="modulepreload" href="x.js">',
    '<button formaction="https://example.com">Pay</button>',
    '<svg><a><animate attributeName="href" to="x"/></a></svg>',
    '<svg><a xlink:href="javascript:go()">x</a></svg>',
    '<p><a href="java&#115;cript:go()">x</a></p>',
    '<p x-init="go()">x</p>',
    '<p data-hx-get="/x">x</p>',
    '<img src="x" onerror="go()">',
  ].map(insert),
])("the editor may not add %j", (action) => {
  expect(prepareAction(action).isCode).toBe(true);
});

test.each([
  setAttr("#photo", "src"),
  setAttr("#photo", "src", "data:image/png;base64,AAAA"),
  setAttr("picture > source", "srcset", null),
  setAttr("#photo", "src", "upload:hero.png"),
  setAttr("#photo", "srcset", "upload:hero.png 1x, upload:hero@2x.png 2x"),
  insert('<picture><source srcset="upload:hero.avif"><img src="upload:hero.png"></picture>'),
  { module: "wa-set-image", selector: "img", src: "upload:hero.png" },
  setAttr("#photo", "alt", ""),
  setAttr("shop-card >>> a", "href", "/sale?a=1&b=2#top"),
  setAttr("#call", "href", "tel:+4412345"),
  setText("price-tag", "Learn javascript: today"),
  insert(
    '<p class="a" style="color: red" data-bs-toggle="modal"><b>New</b> <a href="/x" target="_blank">here</a></p>',
  ),
  insert('<button type="button" disabled><svg viewBox="0 0 9 9"><path d="M0 0" fill="red"/></svg></button>'),
])("the editor may add %j", (action) => {
  expect(prepareAction(action)).toMatchObject({ isCode: false });
});
