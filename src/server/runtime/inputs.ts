import { toTree } from "../../core/conditions/parse.ts";
import { comparisonsIn } from "../../core/conditions/tree.ts";
import { demand } from "../../core/runtime/commands.ts";
import type { Definitions } from "../../core/runtime/definitions.ts";

const MAX_INPUTS = 200;
const MAX_TEXT_LENGTH = 2000;
const MAX_NESTING = 8;

function checkSize(value: unknown, depth: number) {
  demand(depth <= MAX_NESTING, `"inputs" nest deeper than ${MAX_NESTING} levels`);
  demand(
    typeof value !== "string" || value.length <= MAX_TEXT_LENGTH,
    `An input is longer than ${MAX_TEXT_LENGTH} characters`,
  );
  if (value && typeof value === "object") for (const item of Object.values(value)) checkSize(item, depth + 1);
}

/** The names of the inputs that the project's conditions compare with numbers, and with booleans. */
function typedInputs(definitions: Definitions) {
  const { agents, rules, flowlets } = definitions;
  const owners = [
    ...agents,
    ...agents.flatMap(({ fixed }) => fixed),
    ...rules,
    ...flowlets.flatMap(({ commands }) => commands),
  ];
  const comparisons = owners.flatMap(({ conds = [] }) => comparisonsIn(toTree(conds, definitions)));
  const numbers = new Set<string | undefined>();
  const booleans = new Set<string | undefined>();
  for (const { source, key, expected, via } of comparisons) {
    if (source !== "input" || via) continue;
    for (const item of expected instanceof Set ? expected : [expected]) {
      if (typeof item === "number") numbers.add(key);
      if (typeof item === "boolean") booleans.add(key);
    }
  }
  return { numbers, booleans };
}

/**
 * Makes the reader of a request's inputs. Some clients send every value as text, so an input that the
 * project compares with numbers or booleans is read as one. Others stay as they are: "1.10" may be a version.
 */
export function inputReader(definitions: Definitions) {
  const { numbers, booleans } = typedInputs(definitions);

  function convert(name: string, value: unknown): unknown {
    if (typeof value !== "string") return value;
    if (booleans.has(name) && /^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
    if (numbers.has(name) && value.trim() && Number.isFinite(Number(value))) return Number(value);
    return value;
  }

  return (entries: [string, unknown][]): Record<string, unknown> => {
    demand(entries.length <= MAX_INPUTS, `There are more than ${MAX_INPUTS} inputs`);
    for (const [, value] of entries) checkSize(value, 1);
    return Object.fromEntries(
      entries.map(([key, value]) => {
        // In a query string, an input's name starts with "@".
        const name = key.replace(/^@/, "");
        return [name, convert(name, value)];
      }),
    );
  };
}
