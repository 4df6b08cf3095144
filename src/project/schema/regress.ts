import { z } from "zod";
import { isWebAddress } from "../../core/web-address.ts";
import { address, code, record } from "./fields.ts";

const locator = z.string().min(1);

const step = z.union(
  [
    record({ click: locator }),
    record({ hover: locator }),
    record({ fill: locator, value: z.string() }),
    record({ press: z.string().min(1) }),
    record({ waitFor: locator }),
    record({ goto: address }),
    record({ push: z.record(z.string(), z.unknown()) }),
  ],
  { error: "A step is {click}, {hover}, {fill, value}, {press}, {waitFor}, {goto} or {push}." },
);

const pixels = z.int().min(100).max(5000);

export const regressSettings = record({
  baseUrl: z
    .string()
    .refine(isWebAddress, 'Expected a URL that starts with "https://" or "http://".')
    .optional()
    .describe("Replaces the origin of each _ipe_url."),
  viewports: z
    .record(code, record({ width: pixels, height: pixels, mobile: z.boolean().default(false) }))
    .refine((viewports) => Object.keys(viewports).length > 0, "Name at least one viewport.")
    .default({
      desktop: { width: 1280, height: 800, mobile: false },
      phone: { width: 390, height: 844, mobile: true },
    }),
  masks: z.array(locator).default([]).describe("What changes by itself, and is painted over in screenshots."),
  threshold: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe("The share of pixels that may differ from a baseline."),
  storageState: z
    .string()
    .optional()
    .describe("A Playwright storage state, relative to the project, for pages behind a sign-in."),
  steps: z
    .record(code, z.array(step))
    .default({})
    .describe("What to do after opening the page, by view state or agent."),
  goals: z
    .record(
      code,
      z.union([z.literal(false), record({ url: address, steps: z.array(step).default([]) })], {
        error: "Expected {url, steps}, or false to skip the goal.",
      }),
    )
    .default({})
    .describe("Where to find the element of a goal that is on none of its agents' pages."),
  allowUnchanged: z
    .array(code)
    .default([])
    .describe("Agents whose variations may change nothing, such as A/A tests."),
  timeoutMs: z.int().min(100).max(120_000).default(5000).describe("How long to wait for a selector."),
}).describe("Settings of waxwing regress.");

export type RegressSettings = z.output<typeof regressSettings>;
export type Step = z.output<typeof step>;
