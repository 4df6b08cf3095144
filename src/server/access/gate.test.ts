import { expect, test } from "vitest";
import { createGate } from "./gate.ts";

const gate = createGate({ allowOrigin: ["https://shop.example", "https://*.shop.example"] });

test.each([
  ["null", "/events?origin=https%3A%2F%2Fshop.example", undefined],
  ["null", "/events/?site=1&origin=https://de.shop.example", undefined],
  ["null", "/events", 403],
  ["null", "/events?origin=", 403],
  ["null", "/events?origin=https://copy.example", 403],
  ["null", "/events?origin=https://copy.example/.shop.example", 403],
  ["null", "/default/v3/agent-api/js/f-1?origin=https://shop.example", 403],
  ["https://copy.example", "/events?origin=https://shop.example", 403],
])("only a sandboxed frame may name its site, and only to the collector: %s, %s", (origin, url, status) => {
  expect(gate({ method: "POST", url, headers: { origin } })?.body.status).toBe(status);
});
