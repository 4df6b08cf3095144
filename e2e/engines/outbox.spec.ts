import { agent, setText } from "../../test/projects.ts";
import { expect, html, TAG, test } from "./fixtures.ts";

const KEY = "waxwing_outbox_1";
const BODY = '<h1>Original</h1><a href="/next">Next</a>';
const PROJECT = {
  goals: [{ code: "g", limit: 100, on: { click: "a" } }],
  agents: [agent(setText("h1", "Variation"))],
};

const before = (sabotage) => `<script>(${sabotage})()</script>${TAG}`;
const delivered = (site) => [site.selections, site.goals.length];

/** Runs in the page. Reads the entries in IndexedDB, after writing `replacement` if there is one. */
async function inDatabase(key, replacement) {
  // Opening a database that is not there yet would create it behind the script's back.
  if (!replacement && !(await indexedDB.databases()).length) return;
  const request = indexedDB.open("waxwing");
  request.onupgradeneeded = () => request.result.createObjectStore("waxwing");
  await new Promise((resolve) => request.addEventListener("success", resolve));
  const transaction = request.result.transaction("waxwing", "readwrite");
  if (replacement) transaction.objectStore("waxwing").put(replacement, key);
  const read = transaction.objectStore("waxwing").get(key);
  await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  request.result.close();
  return read.result;
}

/** Opens the site during an outage, and waits until the selection has been put away. */
async function visitDuringOutage(visitor, site, head) {
  await site.publish(PROJECT);
  site.routes["*"] = html(BODY, head);
  site.status = 503;
  await visitor.visit(site.url);
  await visitor.expect(inDatabase, KEY).toHaveLength(1);
}

function fillLocalStorage() {
  Storage.prototype.setItem = () => {
    throw new DOMException("Full", "QuotaExceededError");
  };
}

function hangIndexedDb() {
  indexedDB.open = () => ({});
}

/** Runs in the page. Keeps each of the script's transactions at work, so that leaving finds one under way. */
function prolongTransactions() {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (...args) {
    const keepBusy = () => {
      window.isWriting = true;
      this.count().onsuccess = keepBusy;
    };
    keepBusy();
    return put.apply(this, args);
  };
}

test("events of an outage arrive from the next page, while theirs is in the back/forward cache", async ({
  visitor,
  site,
}) => {
  await visitDuringOutage(visitor, site);
  await visitor.follow("a");
  site.status = 200;
  await expect.poll(() => delivered(site)).toEqual([["a-test:B"], 1]);
  await visitor.expect("indexedDB.databases()").toEqual([]);
  await visitor.expect(`localStorage.getItem("${KEY}")`).toBe(null);

  await visitor.back();
  await visitor.expect("window.probe.restored").toBe(true);
  await visitor.evaluate("window.waxwing.push({ g: 'g' })");
  await expect.poll(() => delivered(site)).toEqual([["a-test:B"], 2]);
});

test("a page that is left in the middle of a write does not lock the next one out", async ({
  visitor,
  site,
}) => {
  // With localStorage full, the selection is nowhere but in IndexedDB.
  await visitDuringOutage(visitor, site, before(fillLocalStorage));
  await visitor.evaluate(prolongTransactions);
  await visitor.evaluate("window.waxwing.push({ g: 'g' })");
  await visitor.expect("window.isWriting").toBe(true);
  await visitor.follow("a");
  site.status = 200;
  // By its id, as the next page cannot know of the selection and makes another.
  const [selection] = site.attempts[0].batch.events;
  await expect.poll(() => site.events.map(({ id }) => id)).toContain(selection.id);
});

test("events rescued from localStorage stay there while IndexedDB hangs", async ({ visitor, site }) => {
  await site.publish(PROJECT);
  site.routes["/"] = html(BODY, before(hangIndexedDb));
  // Like a page that the system ends, this one is never told that it is going.
  const silence = () => {
    for (const type of ["pagehide", "visibilitychange"])
      addEventListener(type, (event) => event.stopImmediatePropagation(), true);
  };
  site.routes["/next"] = html(BODY, `<script>(${silence})()</script>${before(hangIndexedDb)}`);
  site.routes["/bare"] = html("", "");
  site.status = 503;
  await visitor.visit(site.url);
  await visitor.follow("a");
  await visitor.visit(`${site.url}/bare`);
  await visitor.expect(`JSON.parse(localStorage.getItem("${KEY}"))`).toHaveLength(2);
  site.status = 200;
  await visitor.visit(site.url);
  await expect.poll(() => delivered(site)).toEqual([["a-test:B"], 1]);
});

test("what an earlier script stored in either place is delivered", async ({ visitor, site }) => {
  await site.publish(PROJECT);
  site.routes["/"] = html(BODY);
  site.routes["/bare"] = html("", "");
  const entries = (id) => [{ from: { v: 1, vid: "earlier" }, event: { id, ts: Date.now(), g: id } }];
  await visitor.visit(`${site.url}/bare`);
  await visitor.evaluate("document.cookie = 'waxwing_id=earlier'");
  await visitor.evaluate(inDatabase, KEY, entries("database"));
  await visitor.evaluate(
    (key, value) => localStorage.setItem(key, JSON.stringify(value)),
    KEY,
    entries("local"),
  );
  await visitor.visit(site.url);
  await expect.poll(() => site.goals.map(({ g }) => g).sort()).toEqual(["database", "local"]);
});

test("withdrawing consent empties the outbox, though a page that used it is in the cache", async ({
  visitor,
  site,
}) => {
  await visitDuringOutage(visitor, site);
  await visitor.follow("a");
  await visitor.evaluate("window.waxwing.push({ consent: false })");
  await visitor.expect("indexedDB.databases()").toEqual([]);
  await visitor.expect("localStorage.length").toBe(0);
  await visitor.back();
  await visitor.expect("window.probe.restored").toBe(true);
});
