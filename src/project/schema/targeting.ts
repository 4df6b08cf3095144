import { z } from "zod";
import { MAX_COMMANDS } from "../../core/runtime/commands.ts";
import { withType } from "../../core/runtime/rules.ts";
import { code, conditions, oneOf, record } from "./fields.ts";

// The settings of targeting and of the Runtime API.

export const currency = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z]{3}$/, 'Expected a three-letter currency code, such as "USD".');

export const namespace = z.tuple([code, z.number().min(0).max(1), z.number().min(0).max(1)], {
  error: 'A namespace is [name, from, to], such as ["pricing", 0, 0.5].',
});

const audience = record({
  code,
  name: z.string().optional(),
  conds: conditions.optional(),
  ids: z.array(z.union([z.string(), z.number()], { error: "An id is text or a number." })).optional(),
  file: z.string().min(1).optional().describe("A CSV file of ids, of up to 1 MB."),
  column: z
    .string()
    .optional()
    .describe("The heading of the ids in the file. Default: the attribute's name."),
  attribute: z
    .string()
    .min(1)
    .optional()
    .describe("The input that holds the id. Default: id, or else the visitor id."),
  secure: z.boolean().optional().describe("Hash the ids in the script."),
});

const feature = z
  .string()
  .trim()
  .regex(
    /^([\w-]{1,100}:)?[\w-]{1,100}$/,
    'A feature is "type:value", each of letters, digits, dashes or underscores.',
  )
  .transform(withType);

const rule = record({
  name: z.string().optional(),
  agents: z.array(code).optional().describe("Default: all."),
  conds: conditions.default([]),
  features: z.array(feature).default([]).describe("Traits to add."),
  segment: code.optional().describe("The first rule that holds sets it."),
}).refine(({ features, segment }) => features.length || segment, 'A rule needs "features" or a "segment".');

const codes = z.array(code).optional();

const command = record({
  a: code.optional(),
  c: codes,
  x: codes,
  n: z.int().min(1).optional(),
  s: z.enum(["p", "ok"]).optional(),
  g: code.optional(),
  v: z.number().optional(),
  vc: currency.optional(),
  to: codes,
  t: code.optional(),
  conds: conditions.optional(),
}).refine(({ a, g, t }) => [a, g, t].filter(Boolean).length === 1, 'A command has one of "a", "g" and "t".');

const header = z
  .string()
  .regex(/^[\w-]+$/, "Expected the name of a header.")
  .optional();

export const targetingSettings = {
  audiences: z
    .array(audience)
    .default([])
    .describe("Named conditions and id lists, which conditions can refer to."),
  secureAttributes: z.array(z.string()).default([]).describe("Inputs whose values are hashed in the script."),
  rules: z.array(rule).default([]).describe("Tag visitors with features and a segment."),
  flowlets: z
    .array(record({ code, name: z.string().optional(), commands: z.array(command).max(MAX_COMMANDS) }))
    .max(200)
    .default([]),
  rates: z
    .record(currency, z.number().positive())
    .default({})
    .describe("The worth of one unit of each currency, in your own."),
  geo: record({
    inputs: z.boolean().optional().describe("Callers pass ip, country, region, city and dma as inputs."),
    proxy: z
      .union(
        [
          oneOf("cloudflare", "cloudfront", "vercel"),
          record({ ip: header, country: header, region: header, city: header, dma: header }),
        ],
        {
          error:
            'Expected "cloudflare", "cloudfront", "vercel", or the headers that hold ip, country, region, city and dma.',
        },
      )
      .optional()
      .describe("Trust this proxy's headers."),
    database: z.string().min(1).optional().describe("A MaxMind-format file, relative to the project."),
  }).default({}),
  clientApi: z
    .boolean()
    .optional()
    .describe(
      "Put exec, ClientApi and the API agents in the script. Default: if there are API agents or flowlets.",
    ),
};
