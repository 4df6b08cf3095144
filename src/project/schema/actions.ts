import { z } from "zod";
import { suggest } from "../../core/nearest.ts";
import { ATTRIBUTE_NAME, isHandlerName } from "../syntax/markup.ts";
import { address, html, javascript, oneOf, optionalSelector, record, selector } from "./fields.ts";

const action = <Module extends string, Shape extends z.ZodRawShape>(
  module: Module,
  description: string,
  shape: Shape,
) => record({ module: z.literal(module), ...shape }).describe(description);

const flag = (description: string) => z.boolean().optional().describe(description);

const position = oneOf("before", "after", "prepend", "append");

const classNames = z
  .union([z.string(), z.array(z.string())], { error: "Expected class names, as text or as a list." })
  .transform((names) =>
    [names]
      .flat()
      .flatMap((name) => name.split(/\s+/))
      .map((name) => name.replace(/^\./, ""))
      .filter(Boolean),
  )
  .default([]);

const attributeName = z
  .string()
  .trim()
  .regex(ATTRIBUTE_NAME, "This is not a valid attribute name.")
  .refine((name) => !isHandlerName(name), "An event handler is code: add it in a wa-script action.");

const ACTIONS = [
  action("wa-script", "Runs JavaScript.", {
    name: z.string().optional(),
    js: javascript({ async: true }).optional().describe("The code. It sees element, md and cleanup(fn)."),
    file: z.string().min(1).optional().describe("A JS or TS file to run instead, relative to this file."),
    selector: optionalSelector.describe("Wait for this element. Default: the change set's selector."),
    prehide: flag("Hide the element until the code has run."),
    watch: flag("Run again when the page replaces or changes the element."),
    watch_sel: optionalSelector.describe("Watch these elements instead."),
    confirm: flag("Count the visitor only once the code calls confirm()."),
    ext: flag("Keep the code in a file that only this variation's visitors load."),
    ctx: flag("Give the code the visitor's traits."),
  }),
  action("wa-set-text", "Replaces text.", { selector, text: z.string() }),
  action("wa-set-html", "Replaces content with HTML.", { selector, html }),
  action("wa-set-attr", "Sets an attribute; null removes it.", {
    selector,
    name: attributeName,
    value: z.union([z.string(), z.number(), z.boolean(), z.null()], {
      error: "Expected text, or null to remove the attribute.",
    }),
  }),
  action("wa-set-class", "Adds and removes classes.", { selector, add: classNames, remove: classNames }),
  action("wa-set-style", "Sets CSS properties.", {
    selector,
    style: z.record(z.string(), z.union([z.string(), z.number()], { error: "Expected a CSS value." })),
  }),
  action("wa-show", "Shows hidden elements.", { selector }),
  action("wa-hide", "Hides elements.", { selector }),
  action("wa-insert", "Inserts HTML.", { selector, html, position: position.default("after") }),
  action("wa-move", "Moves elements.", { selector, target: selector, position: position.default("after") }),
  action("wa-css", "Adds a style sheet.", {
    css: z
      .string()
      .refine(
        (css) => !/@import\b/i.test(css),
        "Browsers ignore @import here. Insert a <link> with wa-insert.",
      ),
  }),
  action("wa-redirect", "Sends the visitor to another URL.", { url: address }),
] as const;

const MODULES = ACTIONS.map((schema) => schema.shape.module.value);

export const actionSchema = z.discriminatedUnion("module", ACTIONS, {
  error: (issue) => {
    if (issue.code !== "invalid_union") return undefined;
    const { module } = issue.input as { module?: unknown };
    return module === undefined
      ? '"module" is missing.'
      : `Unknown action ${JSON.stringify(module)}. ${suggest(String(module), MODULES)}`;
  },
});

export type Action = z.output<typeof actionSchema>;

export type ActionOf<Module> = Extract<Action, { module: Module }>;
