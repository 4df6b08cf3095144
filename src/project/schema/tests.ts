import { z } from "zod";
import { isWebAddress } from "../../core/web-address.ts";

/** Who a test in a definition is about. */
export const testVisitor = {
  name: z.string().optional(),
  url: z
    .string()
    .refine(isWebAddress, 'Expected a whole URL, which starts with "https://" or "http://".')
    .optional(),
  inputs: z.record(z.string(), z.unknown()).default({}),
  traits: z.array(z.string()).optional(),
  cookies: z.string().optional(),
  referrer: z.string().optional(),
  userAgent: z.string().optional(),
};

export type TestVisitor = z.output<z.ZodObject<typeof testVisitor>>;
