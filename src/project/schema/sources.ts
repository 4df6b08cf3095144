import { z } from "zod";
import { OWN_DATASETS } from "../../base/defaults.ts";
import { code, oneOf, record } from "./fields.ts";

/** The data set of an import that names no source. */
export const DEFAULT_SOURCE = "first-party";

export const isLoopback = (host: string) => /^(localhost|127(\.\d+){3}|\[?::1\]?)$/.test(host);

/** Counts in the clear could be changed on the way, so only this machine may skip TLS. */
export function isSecureAddress(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback(url.hostname));
}

const secureAddress = z.string().refine(isSecureAddress, 'Expected a URL that starts with "https://".');

/** What settles a file that can be read in two ways. */
export const readingOptions = {
  dateOrder: oneOf("dmy", "mdy", "ymd").optional().describe("How to read a date such as 03/04/2026."),
  decimal: oneOf("point", "comma").optional().describe("How to read a number such as 1,234."),
  skipUnknown: z
    .boolean()
    .optional()
    .describe("Leave out agents, variations and goals that the project lacks."),
};

export const sourceSchema = record({
  code: code.refine(
    (value) => !OWN_DATASETS.includes(value),
    "This is the name of one of Waxwing's own data sets.",
  ),
  name: z.string().optional(),
  file: z.string().min(1).optional().describe("A CSV file, relative to the project."),
  url: secureAddress.optional(),
  s3: record({
    region: z.string().regex(/^[a-z\d-]+$/, 'Expected a region, such as "us-east-1".'),
    bucket: z
      .string()
      .regex(/^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/, "Expected the bucket's name, not its ARN or URL."),
    key: z.string().min(1),
    owner: z
      .string()
      .regex(/^\d{12}$/, "Expected the 12 digits of the AWS account that owns the bucket.")
      .optional(),
    endpoint: secureAddress.optional().describe("For a store that speaks S3 and is not AWS."),
  })
    .refine(({ owner, endpoint }) => owner || endpoint, {
      path: ["owner"],
      error: '"owner" is missing. On AWS it keeps a stranger\'s bucket of the same name from being read.',
    })
    .optional(),
  schedule: oneOf("daily", "manual").default("daily"),
  hour: z.int().min(0).max(23).default(9).describe("When the daily fetch runs, in the project's time zone."),
  ...readingOptions,
}).refine(
  ({ file, url, s3 }) => [file, url, s3].filter(Boolean).length < 2,
  'A source has one of "file", "url" and "s3".',
);

export type Source = z.output<typeof sourceSchema>;

export type ReadingOptions = Pick<Source, keyof typeof readingOptions>;
