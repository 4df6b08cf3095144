import { test as base, expect } from "@playwright/test";
import { AppProxy } from "./proxy.ts";
import { startApp } from "./start-app.ts";

export { expect };

/** Adds to `complaints` whatever a visitor's console would show in red or yellow, and requests that leave the machine. */
export function collectComplaints(context, complaints) {
  context.on("weberror", (error) => complaints.push(error.error().message));
  context.on("console", (message) => {
    if (["error", "warning"].includes(message.type()))
      complaints.push(`${message.text()} (${message.location().url})`);
  });
  context.on("request", (request) => {
    if (!/^(data:|http:\/\/127\.0\.0\.1:)/.test(request.url())) complaints.push(`Requested ${request.url()}`);
  });
}

export const test = base.extend({
  appName: ["", { option: true, scope: "worker" }],

  app: [
    async ({ appName }, use) => {
      const app = await startApp(appName);
      await use(app);
      await app.stop();
    },
    { scope: "worker" },
  ],

  site: async ({ app }, use) => {
    const site = await new AppProxy(app.url).start();
    await use(site);
    await site.stop();
  },

  /** Every test also checks that there were none. One that expects some empties this list. */
  complaints: [
    // It needs the site so as to end before the site does, whose closing fails the page's open requests.
    async ({ context, site: _site }, use) => {
      const complaints = [];
      collectComplaints(context, complaints);
      await use(complaints);
      expect(complaints, "errors and warnings in the page").toEqual([]);
    },
    { auto: true },
  ],
});
