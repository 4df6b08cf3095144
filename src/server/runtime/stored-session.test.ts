import { expect, test } from "vitest";
import { batch, collector, selection } from "../../../test/collector.ts";
import { withStoredSession } from "./stored-session.ts";

test("a goal that a session leaves out is stored, and later sessions know nothing of it", async () => {
  const { store, services, post, choices } = await collector();
  const inSession = (work) =>
    withStoredSession(store, services.live.current, { vid: "v" }, (open) => work(open()));
  const seen = () => inSession(({ _visit }) => Object.keys(_visit.seen).filter((key) => !key.includes("@")));
  await post(batch("v", [selection("B")]));
  const before = await seen();
  await inSession((session) => session._commit({}, [[{ left: "buy", v: 500, sels: { "a-test": "B" } }]]));
  expect((await choices()).B.goals.buy).toMatchObject({ count: 0, leftOut: { limit: 0, range: 1 } });
  expect(await seen()).toEqual(before);
});
