import { expect, test } from "vitest";
import { collector, KEYS } from "../../../test/collector.ts";
import { createRelay } from "./relay.ts";

const from = (id) => ({ question: { id }, origin: "https://example.com" });

test("each question is heard once, and its answer goes to its asker alone", async () => {
  const relay = createRelay();
  const listening = relay.listen("one");
  const [first, second] = [relay.ask("one", from("1")), relay.ask("one", from("2"))];
  expect(await listening).toEqual(from("1"));
  expect(await relay.listen("one", { id: "1", result: "a" })).toEqual(from("2"));
  relay.listen("one", { id: "2", result: "b" });
  expect([await first, await second]).toEqual([
    { id: "1", result: "a" },
    { id: "2", result: "b" },
  ]);
  expect(await relay.ask("one", from("2"))).toEqual({ id: "2", result: "b" });
});

test("no more than four questions wait", async () => {
  const relay = createRelay();
  relay.listen("one");
  for (const id of "1234") relay.ask("one", from(id));
  await expect(relay.ask("one", from("5"))).rejects.toThrow("4 questions are waiting");
});

test("only the admin can open a channel, and nothing is taken for one that is not open", async () => {
  const { app, admin } = await collector();
  const asked = await app.request("/editor/relay/abc", { method: "POST", body: '{"id":"1"}' });
  expect([asked.status, asked.headers.get("access-control-allow-origin")]).toEqual([404, "*"]);
  expect((await admin("POST editor/relay/abc", {}, { authorization: `Bearer ${KEYS.read}` })).status).toBe(
    403,
  );
  expect((await admin("POST editor/relay/abc", {}, { authorization: "" })).status).toBe(401);
});
