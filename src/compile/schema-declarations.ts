import { compile, type JSONSchema } from "json-schema-to-typescript";

/** TypeScript declarations for a JSON Schema, whose root gets this name. It reads no file and fetches nothing. */
export const declarationsOf = (schema: JSONSchema, name: string) =>
  compile(schema, name, {
    bannerComment: "",
    // Formatting takes prettier, which the build leaves out.
    format: false,
    enableConstEnums: false,
    $refOptions: { resolve: { external: false } },
  });
