import { z } from "zod";
import { code, conditions, formatVersion, oneOf, record } from "./fields.ts";
import { namespace } from "./targeting.ts";
import { testVisitor } from "./tests.ts";

const FLAG_KEY = /^[a-z0-9]+(?:-[a-z0-9]+)*$/;
/** Variations without a code are named from A to Z. */
const MAX_VARIATIONS = 26;

const key = code.regex(FLAG_KEY, 'A flag\'s key is in kebab case, such as "dark-mode".');

const present = (name: string) => z.unknown().refine((value) => value !== undefined, `"${name}" is missing.`);

const share = z.number().min(0).max(1, "Coverage is a share from 0 to 1: write 50% as 0.5.");

const prerequisites = z
  .array(
    z.preprocess(
      (item) => (typeof item === "string" ? { id: item } : item),
      record({
        id: key,
        condition: conditions
          .optional()
          .describe('On its value, such as {"value": "blue"}. Default: it is on.'),
        gate: z.boolean().optional().describe("In a rule: failing it ends the whole flag."),
      }),
    ),
  )
  .max(100)
  .optional();

const ruleFields = {
  id: z.string().optional(),
  name: z.string().optional(),
  description: z.string().optional(),
  condition: conditions.optional(),
  parentConditions: prerequisites.describe("Other flags that must have some value for this rule."),
  force: z.unknown().optional().describe("The value to give."),
  variant: code.optional().describe("Or the name of one."),
  coverage: share.optional().describe("The share of visitors to whom the rule applies."),
  hashAttribute: z
    .string()
    .min(1)
    .optional()
    .describe("Bucket by this input. Default: id, or else the visitor id."),
  seed: z.string().min(1).optional().describe("Hashed with the id. Default: the key."),
  variations: z
    .array(z.unknown())
    .min(2)
    .max(MAX_VARIATIONS)
    .optional()
    .describe("Run an experiment between these values."),
  key: code.optional().describe("The experiment's code in reports. Default: the flag's key."),
  weights: z.array(z.number().min(0).max(1e9)).optional(),
  meta: z
    .array(record({ key: code.optional(), name: z.string().optional() }))
    .optional()
    .describe("The code and name of each variation."),
  namespace: namespace.optional(),
};

export type RuleDefinition = z.output<z.ZodObject<typeof ruleFields>> & { rules?: RuleDefinition[] };

const rule: z.ZodType<RuleDefinition> = z.lazy(() =>
  record({ ...ruleFields, rules: z.array(rule).max(1000).optional() }),
);

export const flagSchema = record({
  $schema: z.string().optional(),
  version: formatVersion,
  key,
  description: z.string().default(""),
  tags: z.array(z.string()).default([]),
  valueType: oneOf("boolean", "string", "number", "json")
    .optional()
    .describe("Default: that of defaultValue."),
  defaultValue: present("defaultValue"),
  variants: z.record(code, z.unknown()).optional().describe("Names for values."),
  schema: z.record(z.string(), z.unknown()).optional().describe("A JSON Schema that every value must fit."),
  enabled: z.boolean().default(true).describe("A disabled flag gives its default."),
  environments: z
    .record(
      code,
      z.preprocess(
        (item) => (typeof item === "boolean" ? { enabled: item } : item),
        record({ enabled: z.boolean() }),
      ),
    )
    .default({})
    .describe('Overrides "enabled", such as {"production": false}.'),
  serverOnly: z.boolean().default(false).describe("Keep it out of the script."),
  prerequisites: prerequisites.describe("Other flags that must be on, or have some value."),
  rules: z.array(rule).max(1000).default([]),
  tests: z
    .array(
      record({
        ...testVisitor,
        value: present("value"),
        path: z.array(z.int().min(0)).optional(),
        env: code.optional().describe("Default: as if every flag were enabled."),
      }),
    )
    .max(1000)
    .default([]),
}).meta({ title: "Waxwing flag" });

export type FlagDefinition = z.output<typeof flagSchema>;
