import { execFileSync } from "node:child_process";
import type { Diagnostics } from "recheck";
import { packagePath } from "../../base/package-root.ts";

/** Patterns such as `.*a.*b` reach degree 3, and still end in time on a URL. */
const MAX_DEGREE = 3;
const TIMEOUT_MS = 10_000;

const verdicts = new Map<string, boolean>();

function analyse(pattern: RegExp, structure: string): boolean {
  // In a process of its own, as the analyser never gives its memory back.
  const answer = execFileSync(process.execPath, [packagePath("dist/regex-analyser.js")], {
    input: JSON.stringify([pattern.source, pattern.flags, { timeout: TIMEOUT_MS }]),
    maxBuffer: 2 ** 26,
  });
  const result: Diagnostics = JSON.parse(answer.toString());
  if (result.status !== "vulnerable") return result.status !== "safe";
  // The analyser reads a counted group, as in (.*a){12}, as if it stood once.
  const isCounted = /\)\{/.test(structure);
  return result.complexity.type !== "polynomial" || result.complexity.degree > MAX_DEGREE || isCounted;
}

/** Whether some text would make this pattern backtrack for so long that a tab or a server hangs. */
export function canExplode(pattern: RegExp): boolean {
  const structure = pattern.source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "x");
  const repeatsGroup = /\)[*+{]/.test(structure);
  if (!repeatsGroup && (structure.match(/[*+{]/g)?.length ?? 0) < MAX_DEGREE) return false;
  const verdict = verdicts.get(String(pattern)) ?? analyse(pattern, structure);
  verdicts.set(String(pattern), verdict);
  return verdict;
}
