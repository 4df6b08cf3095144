import { z } from "zod";
import { agentSchema } from "./agent.ts";
import { flagSchema } from "./flag.ts";
import { settingsSchema } from "./settings.ts";

const convert = (schema: z.ZodType) => ({
  ...z.toJSONSchema(schema, { io: "input", target: "draft-7" }),
  // Read by Visual Studio Code's JSON support.
  allowComments: true,
  allowTrailingCommas: true,
});

/** The JSON Schemas that let editors complete project files, by file name. */
export const jsonSchemas = (): Record<string, object> => ({
  "waxwing.schema.json": convert(settingsSchema),
  "agent.schema.json": convert(agentSchema),
  "flag.schema.json": convert(flagSchema),
});
