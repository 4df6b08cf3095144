import { readFileSync } from "node:fs";
import { audit, press } from "./support/dashboard.ts";
import {
  changesTab,
  click,
  expectChanges,
  fill,
  keys,
  panelOf,
  point,
  shot,
  test,
  typeOver,
} from "./support/editor.ts";
import { expect } from "./support/fixtures.ts";
import { bundle } from "./support/hydration.ts";
import { themeFile } from "./support/themes.ts";

// Pages that make editing hard.

test.setTimeout(120_000);

const LAYERS = `<h1>Shop</h1><button id="open" onclick="offer.showModal()">Offer</button><button popovertarget="menu">Menu</button>
  <dialog id="offer" style="transform: translateZ(0); overflow: hidden"><h2>Ten off</h2>
    <form method="dialog"><label for="mail">Email</label> <input id="mail"> <input type="submit" value="Send"></form></dialog>
  <div id="menu" popover><p>All products</p></div>
  <section inert><p id="soon">Coming soon</p></section>
  <button id="trap" onclick="trapFocus()">Trap</button><div id="trapped" tabindex="-1"><p>Trapped words</p></div>
  <script>
    // What focus-trap, Radix and their like do between them.
    function trapFocus() {
      for (const other of document.documentElement.children) if (other !== document.body) other.inert = true;
      trapped.focus();
      for (const type of ["focusin", "focusout", "pointerdown", "mousedown", "click", "keydown"])
        document.addEventListener(type, (event) => {
          if (trapped.contains(type === "focusout" ? event.relatedTarget : event.target) && event.key !== "Escape") return;
          event.preventDefault();
          event.stopImmediatePropagation();
          trapped.focus();
        }, true);
    }
  </script>`;

test("it works in a <dialog>, a popover, an inert part and a focus trap", async ({ edit }) => {
  const { editor, panel, publish } = await edit({ body: LAYERS });
  async function openWith(name) {
    await press(panel, "Browse");
    await keys(editor, "Escape");
    await press(editor, name);
    await press(panel, "Edit");
  }
  async function rewrite(selector, text, where = [0.1, 0.5]) {
    await typeOver(editor, editor.locator(selector), where);
    await keys(editor, `'${text}`, "Enter");
    await expect(editor.locator(selector)).toHaveText(text);
  }
  await rewrite("#soon", "Out now", [0.02, 0.5]);
  await openWith("Offer");
  await rewrite("#offer > h2", "Twenty free");
  await click(editor, editor.locator("#mail"));
  await press(panel, "Edit its label");
  await keys(editor, "'Address", "Enter");
  await click(editor, editor.locator("[type=submit]"));
  await fill(editor, "Text on the button", "Claim it");
  await expect(editor.locator("[type=submit]")).toHaveValue("Claim it");
  await shot(editor, "dialog");
  await keys(editor, "Escape");
  await expect(editor.locator("#offer")).toBeVisible();
  await openWith("Menu");
  await rewrite("#menu > p", "Everything");
  await openWith("Trap");
  await rewrite("#trapped p", "Free speech", [0.02, 0.5]);
  await panel.getByLabel("Text colour", { exact: true }).click();
  await keys(editor, "Control+A", "'red", "Enter");
  await expectChanges(editor, 7);

  const visitor = await publish();
  await expect(visitor.locator("#soon")).toHaveText("Out now");
  await expect(visitor.getByText("Free speech")).toHaveCSS("color", "rgb(255, 0, 0)");
  await press(visitor, "Menu");
  await expect(visitor.getByText("Everything")).toBeVisible();
  await press(visitor, "Offer");
  await expect(visitor.getByRole("heading", { name: "Twenty free" })).toBeVisible();
  await visitor.getByLabel("Address").fill("a@example.com");
  await press(visitor, "Claim it");
});

for (const [name, file] of [
  ["React", "react-client.jsx"],
  ["Vue", "vue.js"],
])
  test(`text that ${name} binds goes on changing`, async ({ edit, site }) => {
    site.routes["/app.js"] = bundle(file);
    const { editor, publish } = await edit({ body: '<div id="root"></div><script src="/app.js"></script>' });
    await typeOver(editor, editor.locator("main > p"), [0.01, 0.5]);
    await keys(editor, "'In your cart: 0 items", "Control+Shift+ArrowLeft", "Control+b", "Enter");
    await typeOver(editor, editor.locator("main > h2"), [0.01, 0.5]);
    await keys(editor, "Home", "'The ", "Control+ArrowRight", "Control+ArrowRight", "' with a", "Enter");
    await expectChanges(editor, 2);

    const visitor = await publish();
    await press(visitor, "Add");
    await expect(visitor.locator("main > p")).toHaveText("In your cart: 1 items");
    await expect(visitor.locator("main > p b")).toHaveText("items");
    await expect(visitor.locator("h2")).toHaveText("The Original 1 with a Original badge");
    await visitor.evaluate(() => window.update({ count: 12, badge: false }));
    await expect(visitor.locator("main > p")).toHaveText("In your cart: 12 items");
  });

test("edits that would break a form, an accordion or a hero are made to work, or refused", async ({
  edit,
  site,
}) => {
  site.routes["/bootstrap.js"] = readFileSync(
    "node_modules/bootstrap/dist/js/bootstrap.bundle.min.js",
    "utf8",
  );
  const body = `<style>.collapse:not(.show) { display: none } .hero { position: relative; height: 60px }
      .hero::before { content: ""; position: absolute; inset: 0; background: url(/old.png) }</style>
    <div class="hero"></div>
    <div id="faq"><div class="item"><button data-bs-toggle="collapse" data-bs-target="#answer">Why?</button><p id="answer" class="collapse">Because</p></div></div>
    <form action="/sent"><input name="phone" required> <button id="send">Send</button></form><p id="after">Total <span id="total">$40</span></p>
    <script src="/bootstrap.js"></script>`;
  const { editor, panel, publish } = await edit({ body });
  await press(panel, "Fit the page beside the panel");
  const frame = editor.frameLocator("waxwing-editor iframe");
  await expect(frame.locator("waxwing-editor")).toBeAttached();
  expect(await frame.locator("body").evaluate(() => innerWidth)).toBe(1600);
  await click(editor, frame.locator("[name=phone]"));
  await keys(editor, "Delete");
  await expect(panel).toContainText("is now optional");
  await click(editor, frame.locator("#send"));
  await press(panel, "Move to…");
  await click(editor, frame.locator("#after"));
  await expect(panel).toContainText("Outside its form");
  await click(editor, frame.locator(".item"));
  await keys(editor, "Control+d");
  await expect(frame.locator(".item")).toHaveCount(2);
  await editor.mouse.dblclick(...(await point(editor, frame.locator("#total"))));
  await keys(editor, "'$35", "Enter");
  await click(editor, frame.locator(".hero"));
  await panel.locator("[type=file]").first().setInputFiles(themeFile("agency", "assets/img/team/1.jpg"));
  await expectChanges(editor, 5);

  const visitor = await publish();
  expect(
    await visitor.locator(".hero").evaluate((hero) => getComputedStyle(hero, "::before").backgroundImage),
  ).toContain("/waxwing-uploads/1-");
  await visitor.getByText("Why?").last().click();
  await expect(visitor.getByText("Because").last()).toBeVisible();
  await expect(visitor.getByText("Because").first()).toBeHidden();
  await expect(visitor.locator("#total")).toHaveText("$35");
  await visitor.evaluate(() => document.querySelector("#total").replaceChildren("$80"));
  await expect(visitor.locator("#total")).toHaveText("$80");
  await press(visitor, "Send");
  await expect(visitor).toHaveURL(/\/sent/);
});

test("a site that isolates its window and forbids frames is edited too, and gets no key", async ({
  edit,
  site,
  page,
  context,
}) => {
  site.headers = { "cross-origin-opener-policy": "same-origin", "x-frame-options": "DENY" };
  const sent = [];
  context.on(
    "request",
    (request) =>
      request.method() === "POST" && request.frame().url().startsWith(site.url) && sent.push(request),
  );
  const body =
    '<style>@media (max-width: 500px) { p { color: red } }</style><h1>Welcome</h1><p>Note</p><img width="80" src="data:," alt="Team">';
  const { editor, panel, publish, server } = await edit({ body });
  expect(await editor.evaluate(() => opener)).toBeNull();
  await typeOver(editor, editor.locator("h1"), [0.02, 0.5]);
  await keys(editor, "'Isolated", "Enter");
  await click(editor, editor.locator("body > img"));
  await panel
    .locator("[type=file]")
    .first()
    .setInputFiles({
      name: "team.jpg",
      mimeType: "image/jpeg",
      buffer: readFileSync(themeFile("agency", "assets/img/team/1.jpg")),
    });
  await expectChanges(editor, 2);
  await expect(page.getByText("The visual editor is open in another tab")).toBeVisible();

  await press(panel, "Phone view");
  await shot(editor, "refused");
  const [small] = await Promise.all([
    context.waitForEvent("page"),
    press(editor, "Open a window 390 px wide"),
  ]);
  await expect(small.locator("h1")).toHaveText("Isolated");
  await expect(small.locator("body > p")).toHaveCSS("color", "rgb(255, 0, 0)");
  await typeOver(small, small.locator("body > p"), [0.05, 0.5]);
  await keys(small, "'Small print", "Enter");
  await expectChanges(editor, 3);

  // The channel's name was in an address, and is of no use without the secret of the editor's window.
  const relay = sent.find((request) => request.url().includes("/editor/relay/"));
  const question = {
    ...relay.postDataJSON(),
    id: "other",
    secret: "guess",
    request: { type: "edit", page: 0, actions: [] },
  };
  const stranger = fetch(relay.url(), {
    method: "POST",
    headers: { origin: site.url },
    body: JSON.stringify(question),
  });
  const visitor = await publish();
  expect(await (await stranger).json()).toMatchObject({ data: null });
  await expect(visitor.locator("h1, p")).toHaveText(["Isolated", "Small print"]);
  await expect(visitor.locator("img")).toHaveJSProperty("naturalWidth", 500);
  for (const request of sent) expect(request.url()).toMatch(RegExp(`^${server.url}/editor/relay/`));
  const heard = await Promise.all(sent.slice(0, 5).map(async (request) => (await request.response()).text()));
  expect(heard.join()).not.toMatch(/admin-secret|csrf/);
});

test("reloads and a closed dashboard lose nothing, and a live test is published from the editor", async ({
  edit,
  page,
  context,
}) => {
  const { editor, panel, visit, server } = await edit({
    body: "<h1>Welcome</h1><p>Note</p>",
    fields: { name: "Headline" },
  });
  page.on("dialog", (dialog) => dialog.accept());
  await typeOver(editor, editor.locator("h1"), [0.02, 0.5]);
  await keys(editor, "'Still typing");
  // The dashboard is too busy to hear of it before the page has gone.
  await page.evaluate(() =>
    addEventListener("message", (event) => window.isBack || event.stopImmediatePropagation(), true),
  );
  await editor.reload();
  await page.evaluate("window.isBack = true");
  await expect(editor.locator("h1")).toHaveText("Still typing");
  await expect(page.getByText("Unsaved changes")).toBeVisible();
  await page.reload();
  await click(editor, editor.locator("body > p"));
  await keys(editor, "Delete");
  await expectChanges(editor, 2);
  await expect(page.getByText("Hide", { exact: true }).first()).toBeVisible();

  await page.close();
  await expect(panel).toContainText("The dashboard was closed");
  await shot(editor, "closed");
  const dashboard = await context.newPage();
  await dashboard.goto(`${server.url}/#/agents/a-test`);
  await expect(dashboard.getByText("Your unsaved changes from the visual editor are back")).toBeVisible();
  const [again] = await Promise.all([
    context.waitForEvent("page"),
    press(dashboard, "Open the visual editor"),
  ]);
  await expectChanges(again, 2);
  await expect((await visit()).locator("h1")).toHaveText("Welcome");

  const [small] = await Promise.all([context.waitForEvent("page"), press(panelOf(again), "Publish…")]);
  await expect(small.getByRole("listitem")).toHaveText([
    /New.*Headline: “Welcome” → “Still typing”/,
    /Paragraph “Note”: hidden/,
  ]);
  await audit(small, "editor-publish");
  // What was not on the list is not published.
  await changesTab(again).click();
  await press(again, "Remove: Paragraph “Note”: hidden");
  await expectChanges(again, 1);
  await press(small, "Publish to visitors");
  await expect(small.getByRole("alert")).toContainText("More has changed");
  await Promise.all([small.waitForEvent("close"), press(small, "Publish to visitors")]);
  await expect(again.getByRole("button", { name: "Saved" })).toBeVisible();
  await expect((await visit()).locator("h1, p:visible")).toHaveText(["Still typing", "Note"]);
});
