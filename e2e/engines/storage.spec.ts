import { agent, setText } from "../../test/projects.ts";
import { expect, flicker, html, STEADY, TAG, test } from "./fixtures.ts";

const PROJECT = { goals: [{ code: "g" }], agents: [agent(setText("h1", "Variation"))] };

async function expectShownAndCounted(visitor, site) {
  site.status = 503;
  await visitor.visit(site.url);
  await visitor.expectText("h1").toBe("Variation");
  expect(await flicker(visitor)).toEqual(STEADY);
  await visitor.evaluate("window.waxwing.push({ g: 'g' })");
  await expect.poll(() => site.attempts.length).toBeGreaterThan(0);
  site.status = 200;
  await expect.poll(() => [site.selections, site.goals.length]).toEqual([["a-test:B"], 1]);
  await visitor.evaluate("window.waxwing.push({ consent: false })");
}

test("the variation shows and is counted when the browser denies all storage", async ({ visitor, site }) => {
  await site.publish(PROJECT);
  // A sandboxed page has no origin, so each engine refuses it storage in its own way.
  site.headers["content-security-policy"] = "sandbox allow-scripts";
  site.routes["/"] = html("<h1>Original</h1>");
  await expectShownAndCounted(visitor, site);
  await expect(visitor.evaluate("localStorage.length")).rejects.toThrow();
});

test("the variation shows and is counted when storage is full", async ({ visitor, site }) => {
  const fill = () => {
    for (let size = 2 ** 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  };
  await site.publish(PROJECT);
  site.routes["/"] = html("<h1>Original</h1>", `<script>(${fill})()</script>${TAG}`);
  await expectShownAndCounted(visitor, site);
});
