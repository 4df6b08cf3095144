import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { batch, collector, selection } from "../../../test/collector.ts";
import { createAdmission } from "./admission.ts";

const ONE = () => batch("v", [selection("B")]);

test("the rate limit believes a forwarded address only when told to, and only the proxy's own", async () => {
  const statuses = async (options, ...forwarded) => {
    const { post } = await collector({}, { rateLimit: 1, ...options });
    const found = [];
    for (const address of forwarded) found.push((await post(ONE(), { "x-forwarded-for": address })).status);
    return found;
  };
  expect(await statuses({}, "192.0.2.1", "192.0.2.2")).toEqual([200, 429]);
  expect(
    await statuses(
      { trustProxy: 1 },
      "192.0.2.1",
      "192.0.2.2",
      "192.0.2.9, 192.0.2.2:80",
      "2001:db8::1",
      "2001:db8::2",
    ),
  ).toEqual([200, 200, 429, 200, 429]);
});

test("with a list of origins, other sites' pages are refused", async () => {
  const { post } = await collector({}, { allowOrigin: ["https://shop.example", "https://*.shop.example"] });
  const origins = [
    "https://shop.example",
    "https://de.shop.example",
    undefined,
    "https://notshop.example",
    "https://shop.example.org",
    "null",
  ];
  expect(
    await Promise.all(origins.map(async (origin) => (await post(ONE(), origin && { origin })).status)),
  ).toEqual([200, 200, 200, 403, 403, 403]);
});

test("a slow client is cut off, and a long body is refused before it ends", async () => {
  const { url } = await collector({}, { requestTimeout: 1 });
  const send = (rest) => {
    const socket = connect(new URL(url).port, "127.0.0.1");
    socket.write(`POST /events HTTP/1.1\r\nHost: x\r\n${rest}`);
    return socket;
  };
  const endless = send(`Transfer-Encoding: chunked\r\n\r\n50000\r\n${" ".repeat(0x50000)}\r\n`);
  expect(`${await once(endless, "data")}`).toMatch(/^HTTP\/1.1 413/);
  endless.destroy();
  for (const answer of await Promise.all(
    [send("Content-Length: 99\r\n\r\n{"), send("Half: a hea")].map(text),
  ))
    expect(answer).toMatch(/^HTTP\/1.1 408/);
});

test("unknown traits, addresses and user agents leave nothing in the database, and unknown codes no count", async () => {
  const { post, admin, close, db, logged, store } = await collector({ traits: { status: ["vip"] } });
  const headers = { "user-agent": "Mozilla/5.0 Telltale", "x-forwarded-for": "192.0.2.77" };
  await post(
    batch(
      "kept",
      [
        selection("B"),
        { a: "Unknown", c: "B" },
        selection("Unknown"),
        { g: "Unknown" },
        { g: "once", sels: { Unknown: "B" } },
      ],
      { traits: ["status:Telltale"] },
    ),
    headers,
  );
  await admin(
    "POST /default/v3/agent-api?apikey=key&session=s&ip=192.0.2.77&segment=Telltale",
    { commands: [{ a: "a-test" }] },
    headers,
  );
  await post(batch("forgotten", [selection("B"), { g: "Unknown" }]));
  expect((await admin("DELETE visitors/forgotten")).data).toEqual({ events: 1 });
  expect(JSON.stringify(await store.totals({ dataset: "production" }))).not.toContain("Unknown");
  const bytes = ["", "-wal"].map((suffix) => readFileSync(db + suffix, "latin1")).join();
  await close();
  expect(bytes).toContain("kept");
  expect(bytes + logged).not.toMatch(/Telltale|192\.0\.2|127\.0\.0|forgotten/);
});

test("an event older than what is kept is refused, since a repeat of it could not be recognised", async () => {
  const { post } = await collector({ retentionDays: 2 });
  const answer = await post(batch("v", [{ ...selection("B"), ts: Date.now() - 3 * 86_400_000 }]));
  expect(await answer.json()).toMatchObject({
    status: 200,
    accepted: 0,
    rejected: [{ cause: expect.stringContaining("2 days") }],
  });
});

test("while nothing can be stored, only so much waits", async () => {
  const admit = createAdmission();
  let [started, fail] = [0, null];
  const stuck = new Promise((_, reject) => {
    fail = reject;
  });
  const outcomes = Array.from({ length: 200 }, () =>
    admit(255 * 1024, () => ++started && stuck).catch(({ message }) => message),
  );
  fail(new Error("Down"));
  expect((await Promise.all(outcomes)).filter((message) => message === "Down")).toHaveLength(2 + 128);
  expect(started).toBe(2);
  expect(await admit(1, async () => {})).toBeUndefined();
});

test("metrics count events and requests", async () => {
  const { post, admin } = await collector();
  await post(batch("v", [selection("B"), selection("Z")]));
  expect((await admin("GET /metrics")).text).toMatch(
    /"accepted"} 1\n.*"rejected"} 1\n[\s\S]*waxwing_request_seconds_count{route="events",status="200"} 1/,
  );
});
