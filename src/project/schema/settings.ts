import { z } from "zod";
import { isTimeZone } from "../../core/time-zone.ts";
import { isWebAddress } from "../../core/web-address.ts";
import { address, code, conditions, formatVersion, oneOf, record, selector } from "./fields.ts";
import { integrationSettings } from "./integrations.ts";
import { regressSettings } from "./regress.ts";
import { sourceSchema } from "./sources.ts";
import { currency, targetingSettings } from "./targeting.ts";

const trigger = record({
  click: selector.optional().describe("A click on a match."),
  submit: selector.optional().describe("A matching form is submitted."),
  visible: selector
    .optional()
    .describe("For a goal, a match scrolls into view; for a view state, one is rendered."),
  url: conditions.optional().describe("The URL meets these conditions."),
  event: z.string().min(1).optional().describe("This event is pushed to the data layer."),
}).refine((on) => Object.keys(on).length > 0, "Name one of click, submit, visible, url or event.");

const goal = record({
  code,
  name: z.string().optional(),
  agents: z.array(code).optional().describe("The agents to credit. Default: all."),
  on: trigger.optional().describe("Without this, the page pushes the goal."),
  clickPages: conditions
    .optional()
    .describe('Where the click of "on" counts: URL conditions, or "tested" for the pages of its agents.'),
  limit: z.int().min(1).max(1000).default(1).describe("How many are accepted per visitor and agent."),
  better: oneOf("more", "less")
    .optional()
    .describe('Default: "more". Say "less" of a goal such as unsubscribing.'),
  windowDays: z
    .int()
    .min(1)
    .max(365)
    .optional()
    .describe(
      "Count it only within this many days of the selection, and compare visitors once they have passed.",
    ),
  value: record({
    min: z.number().optional(),
    max: z
      .number()
      .optional()
      .describe("A larger amount is left out, with its conversion. To keep it, use cap."),
    cap: z.number().positive().optional().describe("A larger amount counts as this much."),
    currency: currency.optional(),
    from: selector.optional().describe("The element that shows the amount."),
  })
    .refine(({ min = -Infinity, max = Infinity }) => min <= max, "min is greater than max.")
    .refine(({ min = -Infinity, cap = Infinity }) => min <= cap, "min is greater than cap.")
    .optional()
    .describe("Accept a value, such as an order's total. Without this, each goal is worth 1."),
});

const globalName = z.string().regex(/^[A-Za-z_$][\w$]*$/, "Expected the name of a JavaScript variable.");

const domain = z
  .string()
  .trim()
  .regex(
    /^\.?[a-z\d-]+(\.[a-z\d-]+)*$/i,
    'Expected a domain, such as "example.com", without "https://" or a port.',
  );

export const settingsSchema = record({
  $schema: z.string().optional(),
  version: formatVersion,
  endpoint: address.describe("Where the script sends events."),
  goals: z.array(goal).default([]),
  viewStates: z.array(record({ code, name: z.string().optional(), on: trigger.optional() })).default([]),
  traits: z.record(code, z.array(code)).optional().describe("The values of each type of trait."),
  ...targetingSettings,
  consent: oneOf("required", "not-required")
    .default("not-required")
    .describe('"required": store and send nothing before {consent: true}.'),
  doNotTrack: z.boolean().default(true).describe("Whether to honour the browser's Do Not Track setting."),
  globalPrivacyControl: oneOf("forwarding", "tracking")
    .optional()
    .describe('What that signal stops. Default: "forwarding", to analytics tools and the data layer.'),
  ...integrationSettings,
  hydration: oneOf("off", "react")
    .optional()
    .describe(
      'Visual changes are kept from hydration by default. "off" stops that; "react" extends it to scripts.',
    ),
  prehideMs: z.int().min(0).max(30_000).default(1500).describe("The longest that an element stays hidden."),
  cookieDomain: domain.optional().describe("Share visitors between the subdomains of this domain."),
  linkDomains: z
    .array(domain.toLowerCase().transform((name) => name.replace(/^\./, "")))
    .max(100)
    .optional()
    .describe("Carry visitors to these domains and their subdomains, by links, forms and redirects."),
  dataLayer: globalName.optional().describe("Push selections to the data layer of this name."),
  global: globalName.default("waxwing").describe("The name of the page API."),
  previewToken: z
    .string()
    .regex(/^[\w-]{16,100}$/, "A preview token is 16 to 100 random letters, digits, dashes or underscores.")
    .optional()
    .describe("Previews, and reading drafts, need this secret."),
  regress: regressSettings.prefault({}),
  sources: z.array(sourceSchema).default([]).describe("Where first-party counts come from."),
  learnMinutes: z
    .number()
    .min(0.05)
    .max(1440)
    .default(5)
    .describe("How often adaptive agents get new weights."),
  retentionDays: z
    .int()
    .min(1)
    .max(10_000)
    .default(400)
    .describe("How long after a visitor's last event their events are deleted."),
  cacheSeconds: z
    .int()
    .min(0)
    .max(86_400)
    .optional()
    .describe("How long the script may be cached. Default: 60, or 0 if it has flags."),
  inlineExperiments: z
    .boolean()
    .optional()
    .describe("Whether the page's run() reads conditions. Default: if the script has flags."),
  hooks: record({
    memoryMb: z.int().min(10).max(1024).default(32),
    cpuMs: z.int().min(1).max(600_000).default(100),
    wallMs: z.int().min(1).max(600_000).default(5000),
    fetchKb: z.int().min(1).max(102_400).default(500),
    hosts: z
      .array(
        z
          .string()
          .toLowerCase()
          .regex(
            /^([a-z\d.-]+|\[[\da-f:]+\])(:\d+)?$/,
            'Expected a host, with its port if that is not the usual one: "api.example.com".',
          ),
      )
      .default([])
      .describe("Where a hook's fetch may go."),
  }).prefault({}),
  dashboardUrl: z
    .string()
    .refine(isWebAddress, "Expected a whole URL.")
    .optional()
    .describe("Where the dashboard is, if the script is not served from there."),
  notice: z.string().max(300).optional().describe("A line on top of every page of the dashboard."),
  account: code.default("default"),
  timezone: z
    .string()
    .refine(isTimeZone, 'Expected a time zone, such as "Europe/Berlin" or "UTC".')
    .default("UTC")
    .describe("Where a report's days begin."),
}).meta({ title: "Waxwing project" });

export type Settings = z.output<typeof settingsSchema>;
export type Goal = z.output<typeof goal>;
export type Trigger = z.output<typeof trigger>;
