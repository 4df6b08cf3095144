import { z } from "zod";
import { suggest } from "../../core/nearest.ts";
import { oneOf, record } from "./fields.ts";

const variable = z.string().regex(/^[A-Za-z_$][\w$]*$/, "Expected the name of a JavaScript variable.");

const layerName = variable
  .optional()
  .describe('The name of Google\'s data layer. Default: the "dataLayer" setting, or "dataLayer".');

type Tool = z.ZodObject<{ name: z.ZodLiteral<string> }>;

/** A tool's name alone, or an object with its name and options. Either is read as the object. */
function named<const Tools extends [Tool, ...Tool[]]>(kind: string, tools: Tools) {
  const names = tools.map((tool) => tool.shape.name.value) as [z.output<Tools[number]>["name"]];
  const withOptions = z.discriminatedUnion("name", tools, {
    error: ({ input }) => {
      const name = (input as { name?: unknown } | null)?.name;
      return name === undefined
        ? `Expected the name of ${kind}, or an object with "name". Known: ${names.join(", ")}.`
        : `${JSON.stringify(name)} is not ${kind} that Waxwing knows. ${suggest(String(name), names)}`;
    },
  });
  const toObject = (written: z.input<typeof withOptions> | (typeof names)[number]) => {
    const tool = typeof written === "string" ? { name: written } : written;
    return typeof tool?.name === "string" ? { ...tool, name: tool.name.trim().toLowerCase() } : tool;
  };
  // A union of both forms could not say which option is misspelt. So only editors are told of two forms.
  const objects = z.toJSONSchema(withOptions, { io: "input", target: "draft-7" }).oneOf ?? [];
  return z.preprocess(toObject, withOptions).meta({ oneOf: [{ enum: names }, ...objects] });
}

const consentPlatform = named("a consent platform", [
  record({
    name: z.literal("google"),
    type: z
      .string()
      .regex(/^[a-z_]+$/, 'Expected a type of consent, such as "analytics_storage".')
      .default("analytics_storage")
      .describe("The type of consent to follow."),
    dataLayer: layerName,
  }),
  record({
    name: z.literal("tcf"),
    purposes: z
      .array(z.int().min(1).max(24))
      .min(1)
      .default([1, 8])
      .describe("The purposes, all of which need consent."),
  }),
  record({
    name: z.literal("onetrust"),
    group: z
      .string()
      .trim()
      .regex(/^[\w-]+$/, 'Expected the id of one group, such as "C0002".')
      .default("C0002")
      .describe("The id of the cookie category."),
  }),
  record({
    name: z.literal("cookiebot"),
    category: oneOf("statistics", "preferences", "marketing").default("statistics"),
  }),
  record({
    name: z.literal("shopify"),
    category: oneOf("analytics", "preferences", "marketing").default("analytics"),
  }),
]);

const globalOf = (usual: string) => variable.default(usual).describe("The tool's global variable.");

const analyticsTool = named("an analytics tool", [
  record({
    name: z.literal("ga4"),
    via: oneOf("gtag", "tag-manager")
      .optional()
      .describe("How the site loads Google Analytics. Default: found out on each page."),
    dataLayer: layerName,
  }),
  record({ name: z.literal("segment"), global: globalOf("analytics") }),
  record({ name: z.literal("mixpanel"), global: globalOf("mixpanel") }),
  record({ name: z.literal("matomo"), global: globalOf("_paq") }),
  record({ name: z.literal("plausible"), global: globalOf("plausible") }),
]);

/** The settings that name a site's other tools. */
export const integrationSettings = {
  consentPlatform: consentPlatform
    .optional()
    .describe('Take the visitor\'s consent from this platform. Implies "consent": "required".'),
  analytics: z
    .array(analyticsTool)
    .max(10)
    .optional()
    .describe("Tell these tools which variation a visitor sees."),
};

export type ConsentPlatform = z.output<typeof consentPlatform>;
export type AnalyticsTool = z.output<typeof analyticsTool>;
