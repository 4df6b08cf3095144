import { readFileSync } from "node:fs";
import { packagePath } from "../../base/package-root.ts";

/**
 * The JSON Schemas that let editors complete project files, by file name. The build has written them already,
 * which spares the caller from loading zod and every parser that the schemas use.
 *
 * @example
 * const agentSchema = jsonSchemas()["agent.schema.json"];
 */
export const jsonSchemas = (): Record<string, object> =>
  JSON.parse(readFileSync(packagePath("dist/schemas.json"), "utf8"));
