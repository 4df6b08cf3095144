import { settingsSchema } from "../project/schema/settings.ts";
import { bundle } from "./bundle/bundle.ts";
import { call } from "./emit.ts";
import { constantsOf } from "./entry.ts";
import { Program } from "./program.ts";

async function build() {
  const program = new Program();
  for (const feature of [
    "watch",
    "placing",
    "selfEffects",
    "attributes",
    "moving",
    "mask",
    "positional",
    "shadow",
    "css",
  ] as const)
    program.features.add(feature);
  program.observe(undefined);
  const source = program.source(
    `${call(program.import("snippet/tools/editor/start", "startEditor")).source};`,
  );
  const constants = constantsOf(program, { settings: settingsSchema.parse({ endpoint: "/", prehideMs: 0 }) });
  return (await bundle({ source, functions: [], constants }, { quick: true })).code;
}

let built: Promise<string> | undefined;

/** The visual editor, with every visual action. It holds nothing of any project, so it is built once. */
export function compileEditor() {
  built ??= build();
  return built;
}
