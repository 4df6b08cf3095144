import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { OUTBOX_KEY } from "../../src/core/outbox.ts";
import { createOutbox } from "./outbox.ts";

const DAY_MS = 86_400_000;

/** What the endpoint answers: a status, or 0 for a network error. */
let status = 200;
let requests = [];

const entry = (id, vid = "visitor") => ({ from: { v: 1, vid }, event: { id, ts: Date.now(), g: "g-buy" } });
const idsOf = (batches) => batches.map(({ events }) => events.map(({ id }) => id));
const storedIds = () => JSON.parse(localStorage.getItem(OUTBOX_KEY) ?? "[]").map(({ event }) => event.id);

/** The outbox of a page that has just loaded. By default its lazy file never arrives. */
function openPage(loadDatabase = () => {}) {
  const outbox = createOutbox(loadDatabase);
  outbox._open(false, () => true);
  return outbox;
}

function reset() {
  vi.clearAllTimers();
  localStorage.clear();
  status = 200;
  requests = [];
}

beforeEach(() => {
  vi.useFakeTimers();
  reset();
  vi.stubGlobal("fetch", async (_, { body, keepalive }) => {
    requests.push({ ...JSON.parse(body), keepalive, status });
    if (!status) throw new TypeError("Failed to fetch");
    return { status };
  });
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test("events of one moment share a request, and leave nothing stored", async () => {
  const outbox = openPage();
  outbox._add(entry("a"));
  outbox._add(entry("b"));
  await vi.runAllTimersAsync();
  expect(idsOf(requests)).toEqual([["a", "b"]]);
  expect(requests[0]).toMatchObject({ v: 1, vid: "visitor", keepalive: true });
  expect(localStorage.length).toBe(0);
});

test("a batch holds one sender's events, and at most 50", async () => {
  const outbox = openPage();
  for (let index = 0; index < 60; index++) outbox._add(entry(`a${index}`));
  outbox._add(entry("b", "other"));
  await vi.runAllTimersAsync();
  expect(requests.map(({ vid, events }) => [vid, events.length])).toEqual([
    ["visitor", 50],
    ["visitor", 10],
    ["other", 1],
  ]);
});

test("a batch that is too large for keepalive goes without", async () => {
  openPage()._add(entry("x".repeat(70_000)));
  await vi.runAllTimersAsync();
  expect(requests.map(({ keepalive }) => keepalive)).toEqual([false]);
});

test.each([0, 429, 500, 503])(
  "after status %i an event is stored, and sent again until it arrives",
  async (failure) => {
    status = failure;
    openPage()._add(entry("a"));
    await vi.advanceTimersByTimeAsync(100);
    expect(storedIds()).toEqual(["a"]);
    status = 200;
    await vi.runAllTimersAsync();
    expect(idsOf(requests)).toEqual([["a"], ["a"]]);
    expect(storedIds()).toEqual([]);
  },
);

test.each([400, 403, 404])("status %i is final", async (refusal) => {
  status = refusal;
  openPage()._add(entry("a"));
  await vi.advanceTimersByTimeAsync(DAY_MS);
  expect(requests).toHaveLength(1);
  expect(storedIds()).toEqual([]);
});

test("the wait between tries doubles from a second up to five minutes", async () => {
  vi.spyOn(Math, "random").mockReturnValue(0);
  status = 503;
  openPage()._add(entry("a"));
  await vi.advanceTimersByTimeAsync(1_200_000);
  const waits = requests.slice(1).map(({ sent }, index) => (sent - requests[index].sent) / 1000);
  expect(waits).toEqual([1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300]);
});

test("a page that leaves sends at once, and stores what has no answer yet", () => {
  const outbox = openPage();
  outbox._add(entry("a"));
  outbox._handOver();
  expect(idsOf(requests)).toEqual([["a"]]);
  expect(storedIds()).toEqual(["a"]);
});

test("a hidden page does not wait for a timer", async () => {
  vi.spyOn(document, "hidden", "get").mockReturnValue(true);
  openPage()._add(entry("a"));
  await vi.advanceTimersByTimeAsync(0);
  expect(idsOf(requests)).toEqual([["a"]]);
});

test("the next page sends what was stored, but not what is damaged or over a week old", async () => {
  const old = entry("old");
  old.event.ts -= 7 * DAY_MS + 1;
  localStorage.setItem(OUTBOX_KEY, JSON.stringify([old, null, { event: {} }, "text", entry("a")]));
  openPage();
  await vi.runAllTimersAsync();
  expect(idsOf(requests)).toEqual([["a"]]);
  expect(storedIds()).toEqual([]);
});

test("a full outbox keeps its oldest events", async () => {
  status = 0;
  const outbox = openPage();
  for (let index = 0; index < 510; index++) outbox._add(entry(index));
  await vi.advanceTimersByTimeAsync(100);
  expect(storedIds()).toEqual([...Array(500).keys()]);
});

test("the database is asked for once, after a failure, and then kept in step", async () => {
  let inDatabase = [entry("from another page")];
  const loadDatabase = vi.fn((onReady) =>
    onReady((edit) => {
      inDatabase = edit(inDatabase);
    }),
  );
  const outbox = openPage(loadDatabase);
  outbox._add(entry("delivered"));
  await vi.runAllTimersAsync();
  expect(loadDatabase).not.toHaveBeenCalled();

  status = 0;
  outbox._add(entry("a"));
  await vi.advanceTimersByTimeAsync(10_000);
  expect(inDatabase.map(({ event }) => event.id)).toEqual(["a", "from another page"]);
  status = 200;
  await vi.runAllTimersAsync();
  expect(idsOf(requests).at(-1)).toEqual(["a", "from another page"]);
  expect(inDatabase).toEqual([]);
  expect(loadDatabase).toHaveBeenCalledOnce();
});

test("nothing is sent or stored before it is opened, or after it is closed", async () => {
  status = 0;
  const outbox = createOutbox(() => {});
  outbox._add(entry("early"));
  outbox._open(false, () => true);
  outbox._add(entry("a"));
  await vi.advanceTimersByTimeAsync(100);
  outbox._close();
  outbox._add(entry("late"));
  outbox._handOver();
  await vi.advanceTimersByTimeAsync(DAY_MS);
  expect(idsOf(requests)).toEqual([["a"]]);
  expect(localStorage.length).toBe(0);
});

test("every event arrives, through any outages and changes of page", async () => {
  const step = fc.oneof(
    fc.constant(["add"]),
    fc.constant(["leave"]),
    fc.tuple(fc.constant("answer"), fc.constantFrom(0, 200, 429, 503)),
    fc.tuple(fc.constant("wait"), fc.constantFrom(0, 100, 5000)),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 25, size: "max" }), async (steps) => {
      reset();
      let outbox = openPage();
      const added = [];
      for (const [action, value] of steps) {
        if (action === "add") outbox._add(entry(added.push(added.length + 1)));
        if (action === "answer") status = value;
        if (action === "wait") await vi.advanceTimersByTimeAsync(value);
        if (action !== "leave") continue;
        outbox._handOver();
        await vi.advanceTimersByTimeAsync(0);
        // A page's timers end with it.
        vi.clearAllTimers();
        outbox = openPage();
      }
      status = 200;
      await vi.runAllTimersAsync();
      const delivered = idsOf(requests.filter((request) => request.status === 200)).flat();
      expect(new Set(delivered)).toEqual(new Set(added));
      expect(storedIds()).toEqual([]);
    }),
    { seed: 1, numRuns: 150 },
  );
});
