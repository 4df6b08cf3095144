import { demand } from "../../core/runtime/commands.ts";

const MAX_FLAGS = 1000;

type Fallbacks = [key: string, fallback: unknown][];

const withoutFallbacks = (keys: string[]): Fallbacks => keys.map((key) => [key, undefined]);

/** `flags` is a list of keys, or fallbacks by key. Without it, all are evaluated. */
export function readFlagRequest(
  { flags, forcedVariations, track, qaMode }: Record<string, unknown>,
  all: string[],
) {
  const isList = Array.isArray(flags);
  demand(
    isList ? flags.every((key) => typeof key === "string") : flags == null || typeof flags === "object",
    '"flags" must be a list of keys, or an object of fallbacks',
  );
  demand(
    forcedVariations == null || typeof forcedVariations === "object",
    '"forcedVariations" must be an object',
  );
  let fallbacks = withoutFallbacks(all);
  if (flags) {
    fallbacks = isList ? withoutFallbacks(flags) : Object.entries(flags);
    demand(fallbacks.length <= MAX_FLAGS, `"flags" names more than ${MAX_FLAGS}`);
  }
  return {
    fallbacks,
    track: track !== false,
    qaMode: qaMode === true,
    forcedVariations: forcedVariations as Record<string, number> | undefined,
  };
}
