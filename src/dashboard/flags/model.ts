import type { z } from "zod";
import type { flagSchema } from "../../project/schema/flag.ts";
import type { Overview } from "../api/project.ts";

/** A flag as its file has it. */
export type FlagFile = z.input<typeof flagSchema>;

export type FlagSummary = Overview["flags"][number];
