import { expect, test } from "vitest";
import { refusalOf } from "../../../test/refusals.ts";
import { DAY_MS } from "../../base/time.ts";
import { stampReader } from "./stamp.ts";

const NOW = Date.UTC(2025, 5, 1, 20);
const readStamp = stampReader({ timezone: "Asia/Tokyo", retentionDays: 30 });

const read = (event, clockOffset = 0) =>
  readStamp({ id: "e", ...event }, { dataset: "qa", vid: "v", traits: "", clockOffset, events: [] }, NOW);

test("the time is by our clock, and the day by the project's time zone", () => {
  expect(read({ ts: NOW - DAY_MS + 0.4 }, DAY_MS)).toEqual({
    dataset: "qa",
    vid: "v",
    id: "e",
    ts: NOW,
    day: "2025-06-02",
  });
});

test("a time in the future is brought back to ten seconds from now", () => {
  expect(read({ ts: NOW + DAY_MS }).ts).toBe(NOW + 10_000);
});

test.each([
  [{ id: "", ts: NOW }, 'malformed: "id" must be text'],
  [{ ts: "today" }, 'malformed: "ts" must be a time'],
  [{ ts: NOW / 1000 }, 'malformed: "ts" is before the year 2000'],
  [{ ts: NOW - 30 * DAY_MS }, "accepted"],
  [{ ts: NOW - 30 * DAY_MS - 1 }, "out-of-range: the event is older than the 30 days"],
])("%j is %s", (event, outcome) => {
  expect(refusalOf(() => read(event))).toContain(outcome);
});
