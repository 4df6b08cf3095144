import { agent, onPath, script, setText } from "../test/projects.ts";
import { expect, frames, probe, push, quiet, STEADY, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const action = (name, selector, fields = {}) => ({ module: `wa-${name}`, selector, ...fields });

const whileOn = (actions, view = "on", code = "a-test") => agent(actions, { vstates: [view] }, { code });

/** Without the script's markers. */
const bodyHtml = (page) =>
  page.evaluate(() => document.body.innerHTML.replace(/<!---->| data-waxwing="waxwing"/g, ""));

const ITEM = '<p class="x old" title="t" style="margin-top: 4px;">One <b>two</b></p>';
const item = (text = "One <b>two</b>", attributes = 'class="x old" title="t" style="margin-top: 4px;"') =>
  `<p ${attributes}>${text}</p>`;
const HIDDEN = '<b style="display: none !important;"></b>';

for (const [definition, expected] of [
  [action("set-text", ".x", { text: "<i>New</i>" }), item(`&lt;i&gt;New&lt;/i&gt;${HIDDEN}`)],
  [action("set-html", ".x", { html: '<p class="x">New</p>' }), item(`<p class="x">New</p>${HIDDEN}`)],
  [
    action("set-attr", ".x", { name: "title", value: null }),
    item(undefined, 'class="x old" style="margin-top: 4px;"'),
  ],
  [action("set-attr", ".x", { name: "data-n", value: 5 }), ITEM.replace(">", ' data-n="5">')],
  [action("set-class", ".old", { add: "a b", remove: ["old"] }), ITEM.replace("x old", "x a b")],
  [
    action("set-style", ".x", { style: { margin: 0, fontSize: 20 } }),
    ITEM.replace("margin-top: 4px;", "margin: 0px !important; font-size: 20px !important;"),
  ],
  [action("hide", ".x"), ITEM.replace("4px;", "4px; display: none !important;")],
  [action("insert", ".x", { html: "<i>1</i>2", position: "before" }), `<i>1</i>2${ITEM}`],
  [
    action("insert", ".x", { html: '<p class="x">1</p><i>2</i>', position: "after" }),
    `${ITEM}<p class="x">1</p><i>2</i>`,
  ],
  [
    action("insert", ".x", { html: "<i>1</i><i>2</i>", position: "prepend" }),
    item("<i>1</i><i>2</i>One <b>two</b>"),
  ],
  [
    action("insert", ".x", { html: "<i>1</i><i>2</i>", position: "append" }),
    item("One <b>two</b><i>1</i><i>2</i>"),
  ],
]) {
  test(`${JSON.stringify(definition)} applies to present and future matches, and reverts`, async ({
    page,
    site,
  }) => {
    await site.publish({ agents: [whileOn(definition)] }, `<div>${ITEM}</div>`);
    await page.goto(site.url);
    await push(page, { view: "on" });
    await page.evaluate((html) => {
      document.body.insertAdjacentHTML("beforeend", `<div>${html}</div>`);
      window.nodes = [...document.querySelectorAll("b")];
    }, ITEM);
    expect(await bodyHtml(page)).toBe(`<div>${expected}</div>`.repeat(2));
    await push(page, { view: "off" });
    expect(
      await page.evaluate(
        ([html]) =>
          [...document.body.children].map(
            (div) =>
              div.firstChild.isEqualNode(document.createRange().createContextualFragment(html).firstChild) &&
              div.childNodes.length,
          ),
        [ITEM],
      ),
    ).toEqual([1, 1]);
    expect(await page.evaluate(() => window.nodes.map((node) => node.isConnected))).toEqual([true, true]);
  });
}

test("show undoes the hidden attribute, inline styles and style sheets", async ({ page, site }) => {
  await site.publish(
    { agents: [whileOn(action("show", "p"))] },
    '<style>.flex { display: flex } .gone { display: none !important }</style><p hidden>1</p><p class="flex" style="display: none">2</p><p class="gone">3</p>',
  );
  await page.goto(site.url);
  const displays = () =>
    page.locator("p").evaluateAll((all) => all.map((element) => getComputedStyle(element).display));
  await push(page, { view: "on" });
  expect(await displays()).toEqual(["block", "flex", "block"]);
  await push(page, { view: "off" });
  expect(await displays()).toEqual(["none", "none", "none"]);
});

test("css applies, survives the page replacing its adopted sheets, and reverts", async ({ page, site }) => {
  await site.publish(
    { agents: [whileOn({ module: "wa-css", css: "p { color: rgb(1, 2, 3) }" })] },
    "<style>p { color: rgb(9, 9, 9) }</style><p>Text</p>",
  );
  await page.goto(site.url);
  await push(page, { view: "on" });
  await expect(page.locator("p")).toHaveCSS("color", "rgb(1, 2, 3)");
  await page.evaluate(() => {
    document.adoptedStyleSheets = [new CSSStyleSheet()];
    document.body.append("changed");
  });
  await expect(page.locator("p")).toHaveCSS("color", "rgb(1, 2, 3)");
  await push(page, { view: "off" });
  await expect(page.locator("p")).toHaveCSS("color", "rgb(9, 9, 9)");
});

test("move keeps order and listeners, waits hidden for its target, and reverts", async ({ page, site }) => {
  const body = "<div><p onclick=\"this.id = 'clicked'\">Original 1</p><p>Original 2</p><hr></div>";
  await site.publish(
    {
      prehideMs: 30_000,
      agents: [
        agent(action("move", "div > p", { target: "aside", position: "prepend" }), { conds: onPath("/") }),
      ],
    },
    body,
  );
  const counts = await probe(page);
  await page.goto(site.url);
  expect(await counts()).toEqual(STEADY);
  await page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<aside>End</aside>"));
  await expect(page.locator("aside")).toHaveText("Original 1Original 2End");
  await page.click("p");
  await page.evaluate(() => history.pushState(null, "", "/other"));
  expect(await bodyHtml(page)).toBe(`${body.replace('">', '" id="clicked">')}<aside>End</aside>`);
});

test("a moved element follows when the page replaces its destination", async ({ page, site }) => {
  await site.publish(
    { agents: [agent(action("move", "p", { target: "aside", position: "append" }))] },
    "<main><p>Moved</p></main><aside>Old</aside>",
  );
  await page.goto(site.url);
  await page
    .locator("aside")
    .evaluate((aside) => Object.assign(aside, { outerHTML: "<aside>New</aside>" }) && 0);
  await expect(page.locator("aside")).toHaveText("NewMoved");
});

test("actions with positional selectors do not chase their own effects", async ({ page, site }) => {
  const actions = [
    action("move", "ul > li:first-child", { target: "ul", position: "append" }),
    action("insert", "ol > li:nth-child(odd)", { html: "<li>+</li>" }),
  ];
  await site.publish(
    { agents: [whileOn(actions)] },
    "<ul><li>a</li><li>b</li><li>c</li></ul><ol><li>1</li><li>2</li><li>3</li></ol>",
  );
  await page.goto(site.url);
  await push(page, { view: "on" });
  await page.evaluate(() => {
    for (const list of document.querySelectorAll("ul, ol")) list.className = "touched";
  });
  await frames(page);
  await expect(page.locator("body")).toHaveText("bca1+23+");
});

test("an element that stops matching is reverted", async ({ page, site }) => {
  await site.publish(
    { agents: [agent(setText(".active li", "Variation"))] },
    '<ul class="active"><li>One</li></ul><ul><li>Two</li></ul>',
  );
  await page.goto(site.url);
  await page.evaluate(() => document.querySelector("ul").classList.remove("active"));
  await expect(page.locator("li")).toHaveText(["One", "Two"]);
});

test("text keeps an icon and its label's styling, and fills an empty element", async ({ page, site }) => {
  await site.publish(
    { agents: [agent(setText("button, p", "New"))] },
    "<button><svg><title>Icon</title></svg><span>Old</span></button><p></p>",
  );
  await page.goto(site.url);
  expect(await bodyHtml(page)).toBe(
    "<button><svg><title>Icon</title></svg><span>New</span></button><p>New</p>",
  );
});

test("text shows when a hidden label comes first, leaves no blank lines, and reaches into SVG", async ({
  page,
  site,
}) => {
  const body =
    "<button><b><span hidden>Loading</span><span>Buy</span></b><i></i></button>" +
    "<h1>One<br>two<br>three</h1><h1>One</h1><svg><text><tspan>Old</tspan></text></svg>";
  await site.publish({ agents: [whileOn(setText("button, h1, text", "New"))] }, body);
  await page.goto(site.url);
  const before = await bodyHtml(page);
  await push(page, { view: "on" });
  await expect(page.locator("button b")).toHaveText("New", { useInnerText: true });
  await expect(page.locator("text")).toHaveText("New");
  const heights = await page.locator("h1").evaluateAll((all) => all.map((h1) => h1.offsetHeight));
  expect(heights[0]).toBe(heights[1]);
  await push(page, { view: "off" });
  expect(await bodyHtml(page)).toBe(before);
});

for (const position of ["before", "after", "prepend", "append"]) {
  test(`an insert at "${position}" appears once when the page copies it with its target`, async ({
    page,
    site,
  }) => {
    const insert = action("insert", ".card", { html: '<b class="badge">New</b>', position });
    await site.publish({ agents: [whileOn(insert)] }, '<main><div><p class="card">Card</p></div></main>');
    await page.goto(site.url);
    await push(page, { view: "on" });
    await page.evaluate(() => {
      document.querySelector(".card").innerHTML += "!";
    });
    await page.evaluate(() => {
      document.querySelector("main").innerHTML += "<hr>";
    });
    await page.evaluate(() => document.body.append(document.querySelector("div").cloneNode(true)));
    expect(
      await page.locator("div").evaluateAll((all) => all.map((div) => div.querySelectorAll(".badge").length)),
    ).toEqual([1, 1]);
    await push(page, { view: "off" });
    await expect(page.locator(".badge")).toHaveCount(0);
  });
}

test("an action can target what an earlier one inserted, and two inserts cannot feed each other", async ({
  page,
  site,
}) => {
  const agents = [
    agent([
      action("insert", "h1", {
        html: '<div id="box"><svg viewBox="0 0 1 1"><circle r="1"/></svg><b>Old</b></div>',
      }),
      setText("#box b", "New"),
      action("move", "#late", { target: "#box", position: "append" }),
    ]),
    ...["x", "y"].map((code) => agent(action("insert", "p", { html: `<p>${code}</p>` }), {}, { code })),
  ];
  await site.publish({ agents }, '<h1>Title</h1><i id="late">!</i><div><p>p</p></div>');
  await page.goto(site.url);
  await expect(page.locator("#box")).toHaveText("New!");
  expect(await page.evaluate(() => document.querySelector("circle") instanceof SVGCircleElement)).toBe(true);
  expect(await page.locator("p").count()).toBeLessThanOrEqual(4);
  await quiet();
  expect(site.errors).toEqual([]);
});

for (const first of ["one", "two"]) {
  test(`two agents share an element, and "${first}" reverts first`, async ({ page, site }) => {
    const edits = (word, color, content) => [
      content,
      action("set-class", "h1", { add: [word, "both"] }),
      action("set-style", "h1", { style: { color } }),
      action("insert", "h1", { html: `<p>${word}</p>` }),
      action("move", "hr", { target: `#${word}`, position: "append" }),
    ];
    const agents = [
      agent(
        edits("one", "red", action("set-html", "h1", { html: "<i>one</i>" })),
        {},
        { code: "one", conds: [["${v.inputs.one}", "not exists"]] },
      ),
      agent(
        edits("two", "blue", setText("h1", "two")),
        {},
        { code: "two", conds: [["${v.inputs.two}", "not exists"]] },
      ),
    ];
    const body = '<h1><span>Title</span></h1><hr><div id="one"></div><div id="two"></div>';
    await site.publish({ agents }, body);
    await page.goto(site.url);
    await expect(page.locator("h1")).toHaveText("two", { useInnerText: true });
    await expect(page.locator("#two hr")).toHaveCount(1);

    const other = first === "one" ? "two" : "one";
    await push(page, { inputs: { [first]: true } });
    await expect(page.locator("h1")).toHaveText(other, { useInnerText: true });
    await expect(page.locator("h1")).toHaveCSS(
      "color",
      other === "one" ? "rgb(255, 0, 0)" : "rgb(0, 0, 255)",
    );
    expect(await page.locator("h1").evaluate((element) => [...element.classList].sort())).toEqual([
      "both",
      other,
    ]);
    await expect(page.locator("p")).toHaveText([other]);
    await expect(page.locator(`#${other} hr`)).toHaveCount(1);
    await push(page, { inputs: { [other]: true } });
    expect(await bodyHtml(page)).toBe(body);
  });
}

test("two watching scripts on one element settle", async ({ page, site }) => {
  const agents = ["one", "two"].map((code) =>
    agent(script(`element.replaceChildren("${code}")`, { selector: "h1", watch: true }), {}, { code }),
  );
  await site.publish({ agents }, "<h1>Title</h1>");
  await page.goto(site.url);
  await page.evaluate(() => document.querySelector("h1").replaceChildren("Reset"));
  await quiet();
  await expect(page.locator("h1")).toHaveText("two");
  expect(site.errors).toEqual([]);
});

test("wa-show shows an element that a style sheet hides only after it was parsed", async ({ page, site }) => {
  await site.publish({ agents: [agent({ module: "wa-show", selector: "#extra" })] });
  site.routes["/late.css"] = (response) => setTimeout(() => response.end("#extra { display: none }"), 300);
  const head = '<script src="/waxwing.js"></script><link rel="stylesheet" href="/late.css">';
  site.routes["/"] = `<!doctype html><head>${head}</head><body><p id="extra">Extra</p>`;
  await page.goto(site.url);
  await expect(page.locator("#extra")).toBeVisible();
});

test("a confined change set cannot write to a script or a base that its selector does not name", async ({
  page,
  site,
}) => {
  const actions = [
    setText(".target, h1", "window.ran = true"),
    { module: "wa-set-attr", selector: ".loads", name: "src", value: "/other.js" },
    { module: "wa-set-attr", selector: ".points", name: "href", value: "/other/" },
  ];
  await site.publish({ agents: [agent(actions, { confined: true })] });
  site.routes["/"] = html(
    '<base class="points"><script class="target"></script><script class="loads"></script><h1>Old</h1><img class="loads"><a class="points">Link</a>',
  );
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("window.ran = true");
  await expect(page.locator("img[src='/other.js'], a[href='/other/']")).toHaveCount(2);
  await expect(page.locator("script[src='/other.js'], base[href]")).toHaveCount(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});
