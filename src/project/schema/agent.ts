import { z } from "zod";
import { cleanTag } from "../../base/tags.ts";
import { cleanCode } from "../../core/identifiers.ts";
import { actionSchema } from "./actions.ts";
import { code, conditions, formatVersion, javascript, oneOf, optionalSelector, record } from "./fields.ts";
import { namespace } from "./targeting.ts";
import { testVisitor } from "./tests.ts";

const HOLDBACK = 0.2;

const metadata = z
  .record(
    z.string().regex(/^[\w-]{1,100}$/),
    z.union([z.string().max(100, "Text in md has at most 100 characters."), z.number(), z.boolean()], {
      error: "A value in md is text of at most 100 characters, a number, true or false.",
    }),
  )
  .refine((md) => Object.keys(md).length <= 100, "md has at most 100 keys.");

const plan = record({
  lift: z
    .number()
    .min(1e-4, "The lift is a share above 0: write 10% as 0.1, also for a goal where less is better.")
    .max(5, "The lift is a share: write 10% as 0.1.")
    .describe("The smallest gain that matters: 0.1 for 10%."),
  visitors: z
    .int()
    .min(200)
    .max(1e12)
    .describe("The most visitors, in all variations together, that it will take."),
});

const choice = record({
  code,
  name: z.string().optional(),
  weight: z
    .number()
    .min(0)
    .max(1e9)
    .default(1)
    .describe("This choice's share, as a ratio to the others. 0 is allowed."),
  md: metadata.optional().describe("Values that scripts see as md."),
});

/** A node at the wrong level gets one clear message, not a complaint about each of its keys. */
const node = <Module extends string, Shape extends z.ZodRawShape>(module: Module, shape: Shape) =>
  z.discriminatedUnion(
    "module",
    [record({ module: z.literal(module), name: z.string().optional(), ...shape })],
    {
      error: (issue) =>
        issue.code === "invalid_union"
          ? `Expected a "${module}" node here but found ${JSON.stringify((issue.input as { module?: unknown }).module) ?? "no module"}. A diagram is root → entry → wa-start → wa-decision.`
          : undefined,
    },
  );

const items = <Item extends z.ZodType>(item: Item, module: string) => {
  const error = `A "${module}" node is missing: put it in "items".`;
  return z.array(item, { error }).min(1, error);
};

const changeSet = node("wa-decision", {
  agent: code.optional().describe("The code of this agent."),
  conds: conditions.default([]).describe("URL conditions, all of which must hold."),
  vstates: z.array(code).default([]).describe("Run in any of these view states. Empty: always."),
  selector: optionalSelector.describe("Wait for this element before selecting."),
  js: javascript().optional().describe("Select only if this code returns true."),
  actions: z
    .record(z.string(), z.array(actionSchema))
    .transform((actions) =>
      Object.fromEntries(Object.entries(actions).map(([key, list]) => [cleanCode(key), list])),
    )
    .describe("The actions of each choice, by its code."),
  confined: z
    .boolean()
    .optional()
    .describe(
      "Set by the visual editor. Actions reach a script or a frame only if their selector names its tag.",
    ),
  _ipe_url: z.string().optional().describe("A page on which this change set runs."),
});

const start = node("wa-start", { items: z.array(changeSet) });
const entry = node("entry", { entry: z.string().optional(), items: items(start, "wa-start") });
const root = node("root", { items: items(entry, "entry") });

export const agentSchema = record({
  $schema: z.string().optional(),
  version: formatVersion,
  code: code.describe("Names this agent in events and reports."),
  name: z.string().optional(),
  description: z.string().optional(),
  status: oneOf("running", "paused", "stopped").default("running"),
  pausedAt: code.optional().describe("The choice that everyone sees while paused. Default: the control."),
  choices: z
    .array(choice)
    .min(1, "An agent needs at least one choice.")
    .max(100)
    .describe("The first is the control."),
  tags: z
    .array(z.string().overwrite(cleanTag))
    .default([])
    .describe('"c-wa": an Express agent. "c-qa": for QA only.'),
  conds: conditions.default([]).describe("Visitor conditions, all of which must hold."),
  condsAt: oneOf("page", "entry")
    .optional()
    .describe(
      '"entry": the visitor conditions decide only who enters. Default: "page", asked on every page.',
    ),
  coverage: z
    .number()
    .min(0)
    .max(1, "Coverage is a share from 0 to 1: write 50% as 0.5.")
    .default(1)
    .describe("The share of visitors who take part."),
  salt: z.string().min(1).optional().describe("Hashed with the visitor id. Default: the agent's code."),
  fixed: z
    .array(
      record({
        conds: conditions.refine((conds) => conds !== undefined, '"conds" is missing.'),
        choice: code,
      }),
    )
    .default([])
    .describe("The first rule that holds gives its choice. Those visitors are left out of the comparison."),
  namespace: namespace.optional().describe("Agents with different ranges of one namespace share no visitor."),
  hashAttribute: z.string().min(1).optional().describe("Bucket by this input, such as a company id."),
  goal: code.optional().describe("The goal of the verdict. Default: the first that credits this agent."),
  plan: plan.optional().describe('With a plan, the verdict comes sooner. "waxwing plan" works one out.'),
  adaptive: z
    .union([z.boolean(), record({ holdback: z.number().min(0.01).max(1).default(HOLDBACK) })], {
      error: 'Expected true, or the share that stays random, such as {"holdback": 0.2}.',
    })
    .transform((value) => (value === true ? { holdback: HOLDBACK } : value || undefined))
    .optional()
    .describe("Give better variations more visitors. A share stays random, so that lift can be measured."),
  tests: z
    .array(record({ ...testVisitor, qualifies: z.boolean() }))
    .max(1000)
    .default([])
    .describe("Visitors who must, or must not, pass the URL and visitor conditions."),
  diagram: root.optional(),
}).meta({ title: "Waxwing agent" });

export type AgentDefinition = z.output<typeof agentSchema>;
export type TestPlan = z.output<typeof plan>;
export type ChangeSet = z.output<typeof changeSet>;
export type Diagram = z.output<typeof root>;
