import { bundle } from "./bundle/bundle.ts";
import { call } from "./emit.ts";
import { Program } from "./program.ts";

async function build() {
  const program = new Program();
  const source = program.source(
    call(program.import("snippet/report/outbox-database", "offerDatabase")).source,
  );
  return (await bundle({ source, functions: [] }, { quick: true })).code;
}

let built: Promise<string> | undefined;

/** The outbox's lazy file. It holds nothing of any project, so it is built once. */
export function compileOutbox() {
  built ??= build();
  return built;
}
