import { readFileSync } from "node:fs";
import { audit, press } from "./support/dashboard.ts";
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
import { themeFile } from "./support/themes.ts";

test.setTimeout(120_000);

const SQUARE = themeFile("agency", "assets/img/team/1.jpg");

async function upload(editor, label, file) {
  const [chooser] = await Promise.all([editor.waitForEvent("filechooser"), press(editor, label)]);
  await chooser.setFiles(file);
}

test("text keeps its markup, takes bold, italic and links, and can be typed in a modal", async ({ edit }) => {
  const { editor, panel, publish } = await edit({ theme: "agency" });
  await shot(editor, "start");
  const story = (page) => page.locator(".timeline li:last-child h4");
  await typeOver(editor, story(editor), [0.5, 0.15]);
  await shot(editor, "typing");
  await keys(editor, "Control+End", "ArrowLeft", "' so far", "Enter");
  await expectChanges(editor, 1);

  const lead = (page) => page.locator("#services h3");
  await typeOver(editor, lead(editor));
  await keys(editor, "Home", "Control+Shift+ArrowRight", "Control+B", "End", "Control+Shift+ArrowLeft");
  await keys(editor, "Control+Shift+ArrowLeft", "Control+I", "Control+K", "'example.com/more");
  await shot(editor, "link");
  await keys(editor, "Enter", "Enter");
  await expect(lead(editor).locator("a")).toHaveText("consectetur.");
  // A second edit starts from the first, and replaces it.
  await typeOver(editor, lead(editor));
  await keys(editor, "End", "Shift+Enter", "'And <more>", "Enter");
  await expect(lead(editor).locator("br")).toHaveCount(1);
  await expectChanges(editor, 2);

  await click(editor, editor.locator("#name"));
  await fill(editor, "Placeholder", "What may we call you?");
  await shot(editor, "field");

  await press(panel, "Browse");
  await editor.locator("a[href='#portfolioModal2']").click();
  await expect(editor.locator("#portfolioModal2")).toBeFocused();
  await press(panel, "Edit");
  await typeOver(editor, editor.locator("#portfolioModal2 h2"));
  await keys(editor, "'Never mind", "Escape");
  await typeOver(editor, editor.locator("#portfolioModal2 h2"));
  await keys(editor, "'Explore, the app");
  await shot(editor, "modal");
  await keys(editor, "Enter");
  await panel.getByLabel("Text colour", { exact: true }).click();
  await keys(editor, "Control+A", "'c2410c", "Enter");
  await expectChanges(editor, 5);
  await expect(editor.locator("#portfolioModal2")).toBeVisible();
  await changesTab(panel).click();
  await expect(panel.getByRole("list", { name: "Changes" })).toContainText(
    "Heading: “Project Name” → “Explore, the app”",
  );
  await shot(editor, "changes");
  await audit(editor, "editor-changes", "waxwing-editor");

  const visitor = await publish();
  expect(await story(visitor).innerText()).toBe("Be Part\nOf Our\nStory so far!");
  expect(await lead(visitor).innerText()).toBe("Lorem ipsum dolor sit amet consectetur.\nAnd <more>");
  await expect(lead(visitor).locator("b")).toHaveText("Lorem");
  await expect(lead(visitor).locator("a").first()).toHaveAttribute("href", "https://example.com/more");
  await expect(lead(visitor).getByText("consectetur.")).toHaveCSS("font-style", "normal");
  await expect(visitor.locator("#name")).toHaveAttribute("placeholder", "What may we call you?");
  await visitor.locator("a[href='#portfolioModal2']").click();
  await expect(visitor.getByRole("heading", { name: "Explore, the app" })).toHaveCSS(
    "color",
    "rgb(194, 65, 12)",
  );
  await expect(visitor.locator(".modal h2", { hasText: "Project Name" })).toHaveCount(5);
});

test("images are uploaded or dropped, through overlays and as backgrounds, and keep their box", async ({
  edit,
  site,
  browser,
}) => {
  const { editor, panel, publish, visit, server } = await edit({ theme: "agency" });
  const picture = (page, index) => page.locator(".portfolio-item img").nth(index);
  const boxes = (page) =>
    page
      .locator(".portfolio-item img, .footer")
      .evaluateAll((all) => all.map((each) => [each.offsetWidth, each.offsetHeight, each.offsetTop]));
  const phone = { width: 390, height: 800 };
  const before = [await boxes(editor), await boxes(await visit("/", phone))];

  await click(editor, picture(editor, 0), [0.2, 0.2]);
  await expect(panel.getByRole("heading")).toHaveText("Image");
  await upload(editor, "Upload, or drop a file", {
    name: "logo.svg",
    mimeType: "image/svg+xml",
    buffer: Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>'),
  });
  await expect(panel.getByRole("status")).toContainText("onload");
  await upload(editor, "Upload, or drop a file", {
    name: "raw.png",
    mimeType: "image/png",
    buffer: Buffer.alloc(6_000_000),
  });
  await expect(panel.getByRole("status")).toContainText("the limit is 5 MB");
  await upload(editor, "Upload, or drop a file", SQUARE);
  await expectChanges(editor, 1);
  await shot(editor, "image");
  await audit(editor, "editor-image", "waxwing-editor");

  const [clientX, clientY] = await point(editor, picture(editor, 1));
  const dataTransfer = await editor.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "Team photo.JPG"));
      return transfer;
    },
    [...readFileSync(themeFile("agency", "assets/img/about/1.jpg"))],
  );
  await editor
    .locator(".portfolio-hover")
    .nth(1)
    .evaluate(
      (target, fields) =>
        target.dispatchEvent(new DragEvent("drop", { bubbles: true, cancelable: true, ...fields })),
      { dataTransfer, clientX, clientY },
    );
  await expectChanges(editor, 2);

  await click(editor, editor.locator(".masthead-heading"));
  await press(panel.getByRole("navigation", { name: "Around it" }), "Header");
  await upload(editor, "Upload, or drop a file", SQUARE);
  await expectChanges(editor, 3);
  await shot(editor, "background");

  const visitor = await publish();
  await expect(picture(visitor, 0)).toHaveJSProperty("naturalWidth", 500);
  await expect(picture(visitor, 1)).toHaveAttribute("src", /\/waxwing-uploads\/team-photo-\w+\.jpg$/);
  await expect(visitor.locator(".masthead")).toHaveCSS(
    "background-image",
    RegExp(`${server.url}/waxwing-uploads/1-`),
  );
  expect([await boxes(visitor), await boxes(await visit("/", phone))]).toEqual(before);

  // Nor is the box any different while the file is still on its way.
  const waiting = await browser.newPage({ viewport: phone });
  await waiting.route("**/waxwing-uploads/*", () => {});
  await waiting.goto(site.url, { waitUntil: "domcontentloaded" });
  await expect.poll(() => boxes(waiting)).toEqual(before[1]);
  await waiting.close();
});

test("styles need no CSS, and the phone view has the site's own layout and changes of its own", async ({
  edit,
}) => {
  const { editor, panel, publish, visit } = await edit({ theme: "agency" });
  const button = (page) => page.locator(".masthead .btn");
  await click(editor, button(editor));
  await press(panel, "Choose background");
  await press(panel.getByRole("group", { name: "Background: colours of this page" }), "#212529");
  await shot(editor, "colours");
  await audit(editor, "editor-element", "waxwing-editor");
  for (const title of ["Colour", "Link", "Type", "Spacing and alignment", "Border"])
    await panel.locator("summary", { hasText: title }).first().click();
  await fill(editor, "Font size", "24");
  await fill(editor, "Inside left", "80");
  await fill(editor, "Corners", "40");
  await fill(editor, "Thickness", "4");
  await press(panel, "Align left");
  await expect(button(editor)).toHaveCSS("margin-left", "0px");
  await expectChanges(editor, 1);
  await shot(editor, "style");

  await press(panel, "Phone view");
  const frame = editor.frameLocator("waxwing-editor iframe");
  await expect(frame.locator(".navbar-toggler")).toBeVisible();
  await expect(button(frame)).toHaveCSS("font-size", "24px");
  await click(editor, frame.locator(".masthead-heading"));
  await press(panel, "Phone only");
  await shot(editor, "phone");
  await editor.mouse.dblclick(...(await point(editor, frame.locator(".masthead-heading"))));
  await keys(editor, "'Hello", "Enter");
  await expect(frame.locator(".masthead-heading")).toHaveText("Hello");
  await press(panel, "Tablet view");
  await expect(frame.locator(".masthead-heading")).toHaveText("It's Nice To Meet You");
  await shot(editor, "tablet");
  await editor.reload();
  await expect(button(frame)).toHaveCSS("font-size", "24px");
  await press(panel, "Fold the panel");
  await shot(editor, "folded");

  const visitor = await publish();
  for (const [name, value] of Object.entries({
    "background-color": "rgb(33, 37, 41)",
    "font-size": "24px",
    "padding-left": "80px",
    "border-radius": "40px",
    "border-top-width": "4px",
  }))
    await expect(button(visitor)).toHaveCSS(name, value);
  expect((await button(visitor).boundingBox()).x).toBeLessThan(200);
  await expect(visitor.locator(".masthead-heading")).toHaveText("It's Nice To Meet You");
  const onPhone = await visit("/", { width: 390, height: 800 });
  await expect(onPhone.locator(".masthead-heading")).toHaveText("Hello");
  await onPhone.setViewportSize({ width: 800, height: 390 });
  await expect(onPhone.locator(".masthead-heading")).toHaveText("It's Nice To Meet You");
});
