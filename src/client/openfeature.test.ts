import { OpenFeature, ProviderEvents } from "@openfeature/server-sdk";
import { afterEach, expect, test } from "vitest";
import { collector, KEYS } from "../../test/collector.ts";
import { freePort } from "../../test/postgres.ts";
import { EVEN } from "../../test/projects.ts";
import { WaxwingProvider } from "./openfeature.ts";

afterEach(() => OpenFeature.clearProviders());

const SHOP = {
  rates: { EUR: 1.5 },
  goals: [{ code: "buy", limit: 9, value: { currency: "USD" } }],
  agents: [{ code: "a", choices: EVEN }],
  files: {
    "flags/size.json": { key: "size", defaultValue: 1 },
    "flags/tone.json": { key: "tone", defaultValue: 1, rules: [{ variations: [1, 2] }] },
  },
};

test("a provider that starts before its server becomes ready, and announces changes", async () => {
  const port = await freePort();
  const provider = new WaxwingProvider({
    url: `http://127.0.0.1:${port}`,
    apiKey: KEYS.api,
    refreshMs: 20,
    onError() {},
  });
  await expect(OpenFeature.setProviderAndWait(provider)).rejects.toThrow();
  const [flags, changes] = [OpenFeature.getClient(), []];
  flags.addHandler(ProviderEvents.ConfigurationChanged, ({ flagsChanged }) => changes.push(flagsChanged));
  const server = await collector(SHOP, { port });
  await expect.poll(() => flags.providerStatus, { timeout: 20_000 }).toBe("READY");
  expect([await flags.getNumberValue("size", 0), changes]).toEqual([1, []]);

  await server.admin("PATCH flags/flag/size", { defaultValue: 2 });
  await expect.poll(() => changes).toEqual([expect.arrayContaining(["size"])]);
  expect(await flags.getNumberValue("size", 0)).toBe(2);
});

test("track converts a currency, and names each call that it cannot count", async () => {
  const [server, errors] = [await collector(SHOP), []];
  const onError = ({ message }) => errors.push(message);
  await OpenFeature.setProviderAndWait(new WaxwingProvider({ url: server.url, apiKey: KEYS.api, onError }));
  const [flags, visitor] = [OpenFeature.getClient(), { targetingKey: "u" }];
  const choice = (await flags.getNumberValue("tone", 0, visitor)) === 1 ? "A" : "B";
  flags.track("buy", visitor, { value: 10, currencyCode: "EUR" });
  flags.track("buy", visitor, { value: 10, currency: "GBP" });
  flags.track("buy", {}, { value: 10 });
  flags.track("byu", visitor);
  flags.track("byu", visitor);
  await expect.poll(() => errors.join()).toMatch(/no targetingKey.*no rate for GBP.*"byu".*no such goal/);
  await OpenFeature.close();
  expect([errors.length, (await server.report()).tone.choices[choice].goals.buy.value]).toEqual([3, 15]);
});
