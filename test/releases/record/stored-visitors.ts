// Visitors who leave with something in their browser's storage.
import { expect } from "@playwright/test";
import { readIndexedDb, readStorage } from "../support/browser-storage.ts";
import { followRedirect, previewDraft, push } from "../support/visits.ts";

/** Sees the new headline and clicks while the collector is down, so that events stay in both outboxes. */
export async function leaveWithUndeliveredEvents(page, shop, project) {
  shop.isCollectorDown = true;
  await page.goto(shop.url);
  await expect(page.locator("h1")).toHaveText("A new headline");
  if (project === "full") {
    await push(page, project, { consent: true });
    await followRedirect(page, shop);
  }
  await expect.poll(async () => JSON.stringify(await readIndexedDb(page))).toContain("a-headline");
  // Leaving at once gives IndexedDB no time for the goal.
  await page.evaluate(() => {
    document.querySelector("button").click();
    location.assign("/blank");
  });
  await page.waitForURL("**/blank");
  const storage = await readStorage(page);
  expect(storage.localStorage.waxwing_outbox_1).toContain("g-click");
  return storage;
}

export async function leaveDuringPreview(page, shop) {
  await previewDraft(page, shop);
  await page.keyboard.press("Alt+Shift+W");
  await page.keyboard.press("Escape");
  await page.goto(`${shop.url}/blank`);
  return readStorage(page);
}
