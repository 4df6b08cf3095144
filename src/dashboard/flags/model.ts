import type { z } from "zod";
import type { flagSchema } from "../../project/schema/flag.ts";
import type { Overview } from "../../server/admin/overview.ts";

/** A flag as its file has it. */
export type FlagFile = z.input<typeof flagSchema>;

export const flagPath = (key: string) => `flags/flag/${key}`;

export type FlagSummary = Overview["flags"][number];
