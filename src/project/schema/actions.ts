import { z } from "zod";
import { suggest } from "../../core/nearest.ts";
import { ATTRIBUTE_NAME, isHandlerName } from "../syntax/markup.ts";
import { address, html, javascript, oneOf, optionalSelector, record, selector } from "./fields.ts";

const action = <Module extends string, Shape extends z.ZodRawShape>(
  module: Module,
  description: string,
  shape: Shape,
) => record({ module: z.literal(module), ...shape }).describe(description);

/** An action on the elements that a selector finds. */
const visual = <Module extends string, Shape extends z.ZodRawShape>(
  module: Module,
  description: string,
  shape: Shape,
) =>
  action(module, description, {
    selector,
    ...shape,
    widths: z
      .array(oneOf("phone", "tablet", "desktop"))
      .min(1, 'Name at least one of "phone", "tablet" and "desktop", or leave "widths" out.')
      .optional()
      .describe("Only in windows of these widths: under 768 px, under 1,024 px, and wider."),
    label: z
      .string()
      .max(200)
      .optional()
      .describe('What lists of changes call the element, such as "Headline".'),
  });

const summary = (description: string) => z.string().max(1000).optional().describe(description);

const was = summary("The text that it had, for lists of changes.");

const textEdit = record({
  find: z
    .string()
    .min(1)
    .max(10_000)
    .optional()
    .describe('Whole words within one text node, or "\\n" for a <br>.'),
  skip: z.int().min(0).optional().describe("Pass over this many earlier occurrences."),
  at: oneOf("start", "end").optional().describe('Instead of "find": add to this end of the text.'),
  node: z
    .int()
    .min(1)
    .optional()
    .describe('With "at": that end of this text node, counting those that have words from 1.'),
  text: z.string().optional(),
  html: html.optional(),
})
  .refine(({ find, at }) => !find !== !at, 'An edit needs either "find" or "at".')
  .refine(
    (edit) => (edit.text === undefined) !== (edit.html === undefined),
    'An edit needs either "text" or "html".',
  );

const pixels = z.number().positive().max(100_000);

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
  visual("wa-set-text", "Replaces text.", { text: z.string(), was }),
  visual("wa-edit-text", "Changes some words, and keeps the rest of the text and its markup.", {
    edits: z.array(textEdit).min(1).max(500),
    was,
    now: summary("The text that it gets, for lists of changes."),
  }),
  visual("wa-set-html", "Replaces content with HTML.", { html }),
  visual("wa-set-image", "Replaces an image.", {
    src: z.string().trim().min(1),
    alt: z.string().optional(),
    size: z.tuple([pixels, pixels]).optional().describe("The old image's width and height, to keep its box."),
    fit: oneOf("cover", "contain")
      .optional()
      .describe('In that box: "cover" (the default) crops, "contain" does not.'),
  }),
  visual("wa-set-attr", "Sets an attribute; null removes it.", {
    name: attributeName,
    value: z.union([z.string(), z.number(), z.boolean(), z.null()], {
      error: "Expected text, or null to remove the attribute.",
    }),
  }),
  visual("wa-set-class", "Adds and removes classes.", { add: classNames, remove: classNames }),
  visual("wa-set-style", "Sets CSS properties.", {
    style: z.record(z.string(), z.union([z.string(), z.number()], { error: "Expected a CSS value." })),
  }),
  visual("wa-show", "Shows hidden elements.", {}),
  visual("wa-hide", "Hides elements.", {}),
  visual("wa-insert", "Inserts HTML.", { html, position: position.default("after") }),
  visual("wa-move", "Moves elements.", {
    target: selector,
    position: position.default("after"),
    targetLabel: summary("What lists of changes call the target."),
  }),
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
