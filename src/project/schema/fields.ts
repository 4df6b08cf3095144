import { z } from "zod";
import { cleanCode, IDENTIFIER, IDENTIFIER_RULE } from "../../core/identifiers.ts";
import { suggest } from "../../core/nearest.ts";
import { SelectorError } from "../../core/selector-steps.ts";
import { isWebAddress } from "../../core/web-address.ts";
import { findCodeMistake } from "../syntax/javascript.ts";
import { parseHtml } from "../syntax/markup.ts";
import { parseSelector } from "../syntax/selector.ts";

// The kinds of value that project files share.

/** An object whose unknown keys are mistakes. The message carries the known keys, for suggestions. */
export const record = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined),
  });

export const code = z
  .string()
  .overwrite(cleanCode)
  .regex(IDENTIFIER, { error: (issue) => `"${issue.input}" is not a valid code: use ${IDENTIFIER_RULE}.` })
  .refine((value) => value !== "__proto__", '"__proto__" cannot be a code.');

/** One of a few words, in any letter case. */
export const oneOf = <const Word extends string>(...words: [Word, ...Word[]]) =>
  z.preprocess(
    (value) => (typeof value === "string" ? value.trim().toLowerCase() : value),
    z.enum(words, {
      error: ({ input }) =>
        input === undefined
          ? undefined
          : `Unknown value ${JSON.stringify(input)}. ${suggest(String(input), words)}`,
    }),
  );

function checkSelector(value: string, context: z.RefinementCtx) {
  try {
    parseSelector(value);
  } catch (error) {
    if (!(error instanceof SelectorError)) throw error;
    context.addIssue({
      code: "custom",
      message: `Invalid selector "${value.slice(0, 80)}": ${error.message}.`.replace("?.", "?"),
    });
  }
}

export const selector = z.string().superRefine(checkSelector);

/** Exports from other tools write "" for a selector that is not set. */
export const optionalSelector = z
  .string()
  .trim()
  .superRefine((value, context) => {
    if (value) checkSelector(value, context);
  })
  .optional();

export const javascript = (options?: { async: boolean }) =>
  z.string().superRefine((value, context) => {
    const mistake = findCodeMistake(value, options);
    if (mistake)
      context.addIssue({ code: "custom", message: mistake.message, params: { offset: mistake.offset } });
  });

export const html = z
  .string()
  .max(100_000, { abort: true })
  .superRefine((value, context) => {
    for (const { offset, message } of parseHtml(value).mistakes)
      context.addIssue({ code: "custom", message, params: { offset } });
  });

/** Checked later, when the audiences that they may name are known. */
export const conditions = z.unknown().meta({ examples: [[["${v.loc.path}", "is", "/pricing"]]] });

export const formatVersion = z
  .literal(1, {
    error: "This file is in a newer format than this release of Waxwing reads. Upgrade Waxwing.",
  })
  .optional()
  .describe("The version of the file format. Default: 1.");

/** Starts with "?" or with one slash. Browsers read "//" and "/\" as the start of another host. */
const ON_SAME_SITE = /^(\/(?![/\\])|\?)/;

/** A whole http(s) URL, or a path on the visitor's site. */
export const address = z
  .string()
  .trim()
  .refine(
    (value) => isWebAddress(value) || ON_SAME_SITE.test(value),
    'Expected a URL that starts with "https://" or "http://", or a path that starts with "/".',
  );
