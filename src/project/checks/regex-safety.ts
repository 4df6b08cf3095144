import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Diagnostics } from "recheck";
import { packagePath } from "../../base/package-root.ts";

/** Patterns such as `.*a.*b` reach degree 3, and still end in time on a URL. */
const MAX_DEGREE = 3;
const TIMEOUT_MS = 10_000;

const verdicts = new Map<string, boolean>();

async function diagnose({ source, flags }: RegExp): Promise<Diagnostics> {
  // In a process of its own, as the analyser takes seconds and never gives its memory back.
  const running = promisify(execFile)(process.execPath, [packagePath("dist/regex-analyser.js")], {
    maxBuffer: 2 ** 26,
  });
  running.child.stdin?.end(JSON.stringify([source, flags, { timeout: TIMEOUT_MS }]));
  return JSON.parse((await running).stdout);
}

/** The pattern with a letter for each escape and character class, so that any bracket or star left is syntax. */
const structureOf = ({ source }: RegExp) => source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "x");

/** Most patterns have too few repetitions to be slow, and are spared the analyser's start-up. */
function needsAnalysis(pattern: RegExp) {
  const structure = structureOf(pattern);
  const repeatsGroup = /\)[*+{]/.test(structure);
  const repetitions = structure.match(/[*+{]/g)?.length ?? 0;
  return repeatsGroup || repetitions >= MAX_DEGREE;
}

async function analyse(pattern: RegExp): Promise<boolean> {
  const result = await diagnose(pattern);
  if (result.status === "safe") return false;
  // It ran out of time or could not read the pattern, so nothing shows that it is safe.
  if (result.status === "unknown") return true;
  // The analyser reads a counted group, as in (.*a){12}, as if it stood once.
  const hasCountedGroup = structureOf(pattern).includes("){");
  return result.complexity.type !== "polynomial" || result.complexity.degree > MAX_DEGREE || hasCountedGroup;
}

/** Whether some text would make this pattern backtrack for so long that a tab or a server hangs. */
export async function canExplode(pattern: RegExp): Promise<boolean> {
  // Only `like` makes a pattern with this flag, and builds it so that it cannot backtrack.
  if (pattern.dotAll || !needsAnalysis(pattern)) return false;
  const verdict = verdicts.get(String(pattern)) ?? (await analyse(pattern));
  verdicts.set(String(pattern), verdict);
  return verdict;
}
