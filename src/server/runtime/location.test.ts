import { expect, test } from "vitest";
import { collector } from "../../../test/collector.ts";
import { EVEN } from "../../../test/projects.ts";

test.each([
  ["cloudfront", 2, "${v.ip}", "203.0.113.9", { "x-forwarded-for": "192.0.2.1, 203.0.113.9, 198.51.100.7" }],
  ["cloudfront", undefined, "${v.ip}", "203.0.113.9", { "x-forwarded-for": "192.0.2.1, 203.0.113.9" }],
  [
    "cloudflare",
    2,
    "${v.geo.city}",
    "São Paulo",
    { "cf-ipcity": Buffer.from("São Paulo").toString("latin1") },
  ],
  ["vercel", 1, "${v.geo.city}", "São Paulo", { "x-vercel-ip-city": "S%C3%A3o%20Paulo" }],
])("behind %s and %s proxies, %s is %s", async (proxy, trustProxy, value, expected, headers) => {
  const agents = [{ code: "a", choices: EVEN, conds: [[value, "is", expected]] }];
  const { admin } = await collector({ agents, geo: { proxy } }, { trustProxy });
  const { data } = await admin(
    "POST /default/v3/agent-api?apikey=key&session=1",
    { commands: [{ a: "a" }] },
    headers,
  );
  expect(data.items).toMatchObject([{ p: "r" }]);
});
