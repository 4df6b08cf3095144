import { afterEach, expect, test, vi } from "vitest";
import { createSender } from "./sender.ts";

afterEach(() => vi.unstubAllGlobals());

test("goals that were left out go apart from the events, and take none of their room", async () => {
  const [sent, errors] = [[], []];
  vi.stubGlobal("fetch", async (_, { body }) => {
    sent.push(...JSON.parse(body));
    return new Response("{}");
  });
  const onError = ({ message }) => errors.push(message);
  const sender = createSender({ endpoint: "http://collector.test", flushMs: 60_000, maxQueued: 10, onError });
  for (const _ of [1, 2]) {
    for (let index = 0; index < 30; index++) sender.add("v", { left: "buy", v: 5, order: "1" });
    for (let index = 0; index < 10; index++) sender.add("v", { g: "buy" });
    await sender.flush();
    expect(sent[0]).toMatchObject({ events: [], leftOut: [{ left: "buy", v: 5, order: "1" }] });
    expect(sent.splice(0).flatMap(({ events }) => events.map(({ g }) => g))).toEqual(Array(10).fill("buy"));
    expect(errors.splice(0)).toEqual([expect.stringContaining("29 goals past their limit")]);
  }
  sender.stop();
});
