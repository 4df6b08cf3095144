import { press } from "./support/dashboard.ts";
import {
  changesTab,
  click,
  expectChanges,
  fill,
  keys,
  point,
  shot,
  test,
  typeOver,
} from "./support/editor.ts";
import { expect } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

test.setTimeout(120_000);

const names = (page) => page.locator(".card h5");
const buttons = (page) => page.locator(".card .btn");
const price = (page, index) => page.locator(".card-body .text-center").nth(index);
const PRODUCTS = [
  "Fancy Product",
  "Special Item",
  "Sale Item",
  "Popular Item",
  "Sale Item",
  "Fancy Product",
  "Special Item",
  "Popular Item",
];

test("a price changes alone, and changes and goals are for this one or for all like it", async ({ edit }) => {
  const { editor, panel, publish, server } = await edit({ theme: "shop" });
  await typeOver(editor, price(editor, 1), [0.62, 0.88]);
  await shot(editor, "price");
  await keys(editor, "'$15.00", "Enter");
  await expectChanges(editor, 1);

  await click(editor, buttons(editor).nth(2));
  await press(panel, "All 6 like this");
  await expect(editor.locator("waxwing-editor .outline.match")).toHaveCount(5);
  await shot(editor, "all-like");
  await press(panel, "Edit text");
  await keys(editor, "'Buy now", "Enter");
  await expectChanges(editor, 2);
  await press(panel, "This one");
  await fill(editor, "Background", "ffc800");
  await press(panel, "Make it a goal");
  await expect(panel).toContainText("any of the 6 outlined elements");
  await shot(editor, "goal");
  await panel.getByLabel("Goal name").fill("Added to cart");
  await press(panel, "Add goal");
  await expectChanges(editor, 4);
  await changesTab(panel).click();
  await press(panel, "Options: Button “Buy now”: background #ffc800");
  await shot(editor, "options");

  const visitor = await publish();
  expect(await price(visitor, 1).innerText()).toBe("Special Item\n$20.00 $15.00");
  await expect(price(visitor, 1).getByText("$20.00")).toHaveCSS("text-decoration-line", "line-through");
  await expect(price(visitor, 6)).toContainText("$18.00");
  await expect(buttons(visitor)).toHaveText([
    "View options",
    "Buy now",
    "Buy now",
    "Buy now",
    "Buy now",
    "View options",
    "Buy now",
    "Buy now",
  ]);
  const backgrounds = await buttons(visitor).evaluateAll((all) =>
    all.map((each) => each.style.backgroundColor),
  );
  expect(backgrounds).toEqual(["", "", "rgb(255, 200, 0)", "", "", "", "", ""]);
  const [request] = await Promise.all([
    visitor.waitForRequest(
      (sent) => sent.url() === `${server.url}/events` && sent.postData().includes('"g"'),
    ),
    buttons(visitor).last().click(),
  ]);
  expect(request.postData()).toContain("g-added-to-cart");
});

test("cards are dragged, moved and duplicated, and a copy is changed apart from its original", async ({
  edit,
}) => {
  const { editor, panel, publish } = await edit({ theme: "shop" });
  const order = (...indexes) => indexes.map((index) => PRODUCTS[index] ?? index);
  await point(editor, editor.locator(".card img").nth(2));
  await editor.mouse.down();
  await point(editor, editor.locator(".card img").first(), [0.3, 0.5]);
  await point(editor, editor.locator(".card img").first(), [0.2, 0.5]);
  await expect(editor.locator("waxwing-editor .drop.left")).toBeAttached();
  await shot(editor, "drag");
  await editor.mouse.up();
  await expect(names(editor)).toHaveText(order(2, 0, 1, 3, 4, 5, 6, 7));

  // The card that it was dropped beside moves on, and leaves it where it is.
  await click(editor, names(editor).nth(1));
  await press(panel.getByRole("navigation", { name: "Around it" }), "Card");
  await keys(editor, "Alt+ArrowDown", "Alt+ArrowDown");
  await expect(names(editor)).toHaveText(order(2, 1, 3, 0, 4, 5, 6, 7));
  await press(panel, "Duplicate");
  await expect(names(editor)).toHaveText(order(2, 1, 3, 0, 0, 4, 5, 6, 7));
  await press(panel, "Move down");
  await expect(names(editor)).toHaveText(order(2, 1, 3, 0, 4, 0, 5, 6, 7));
  await typeOver(editor, names(editor).nth(5));
  await keys(editor, "'Gift card", "Enter");
  await typeOver(editor, names(editor).nth(3), [0.02, 0.5]);
  await keys(editor, "End", "'s", "Enter");
  const last = order(2, 1, 3, "Fancy Products", 4, "Gift card", 5, 6, 7);
  await expect(names(editor)).toHaveText(last);
  await changesTab(panel).click();
  await shot(editor, "moves");

  const visitor = await publish();
  await expect(names(visitor)).toHaveText(last);
  await expect(price(visitor, 5)).toContainText("$40.00 - $80.00");

  // Changes to the copy go with it.
  await press(panel, "Remove: Card “Fancy Product”: duplicated");
  await expect(names(editor)).toHaveCount(8);
  await expect(panel).not.toContainText("Gift card");
});

for (const [kind, cart] of [
  ["its own path", "/cart"],
  ["a query", "/?page=cart"],
])
  test(`an edit belongs to its page, and adds a page that has ${kind}`, async ({ edit, site }) => {
    const { editor, panel, publish, visit, server, saved } = await edit({ body: "" });
    site.routes["*"] = (response, { url }) =>
      response.end(
        html(
          `<h1>${url.includes("cart") ? "Your cart" : "Welcome"}</h1><p>Note</p><a href="${cart}">Cart</a>`,
          server.tag,
        ),
      );
    await editor.reload();
    await click(editor, editor.locator("body > p"));
    await keys(editor, "Delete");
    await press(panel, "Browse");
    await editor.getByRole("link", { name: "Cart" }).click();
    await expect(editor.locator("h1")).toHaveText("Your cart");
    await press(panel, "Edit");
    await click(editor, editor.locator("h1"));
    await expect(panel).toContainText(`Your first change adds ${cart} to the test.`);
    await keys(editor, "Enter", "'Nearly there", "Enter");
    await expectChanges(editor, 2);
    await changesTab(panel).click();
    await shot(editor, "pages");

    const visitor = await publish(`${cart}${cart.includes("?") ? "&" : "?"}utm_source=mail`);
    await expect(visitor.locator("h1")).toHaveText("Nearly there");
    await expect(visitor.locator("p")).toBeVisible();
    const home = await visit("/");
    await expect(home.locator("p")).toBeHidden();
    await expect(home.locator("h1")).toHaveText("Welcome");
    expect(saved().diagram.items[0].items[0].items).toHaveLength(2);

    await panel.getByTitle("Find it on the page").last().click();
    await expect(editor.locator("h1")).toHaveText("Welcome");
  });

test("a whole test is made by keyboard", async ({ edit }) => {
  const { editor, panel, saved, visit } = await edit({ theme: "shop" });
  const headline = editor.locator("h1");
  await keys(editor, "Alt+Shift+W", "'in style", "Enter", "Enter", "End", "'!", "Enter");
  await expect(headline).toHaveText("Shop in style!");
  await keys(editor, "o");
  await expect(headline).toHaveText("Shop in style");
  await shot(editor, "original");
  await keys(editor, "o");
  await expect(headline).toHaveText("Shop in style!");
  await keys(editor, "ArrowRight", "Alt+ArrowUp");
  await expect(editor.locator("header .text-center > *").first()).toContainText("With this shop");
  await keys(editor, "/", "'about", "Enter", "Delete");
  await expectChanges(editor, 3);
  await keys(editor, "Control+z");
  await expectChanges(editor, 2);

  const use = (name) => panel.getByRole("button", { name }).press("Enter");
  await use("Copy this variation");
  await expect(panel.getByLabel("Variation", { exact: true })).toHaveValue("C");
  await use("Rename this variation");
  await keys(editor, "'Louder", "Enter", "/", "'in style", "Enter", "Enter", "End", "'!!", "Enter");
  await expect(headline).toHaveText("Shop in style!!!");
  await use("Add a variation");
  await expect(headline).toHaveText("Shop in style");
  await use("Keyboard shortcuts");
  await shot(editor, "keys");
  await keys(editor, "Control+s");
  await expect(panel.getByRole("button", { name: "Saved" })).toBeVisible({ timeout: 30_000 });

  expect(saved().choices.slice(2)).toEqual([
    { code: "C", name: "Louder" },
    { code: "D", name: "Variation D" },
  ]);
  for (const [choice, text] of Object.entries({ B: "Shop in style!", C: "Shop in style!!!" })) {
    const visitor = await visit(`/?waxwing-preview=a-test:${choice}`);
    await expect(visitor.locator("header .text-center > *")).toHaveText([/With this shop/, text]);
    await shot(visitor, "qa-bar");
  }
});
