import { suggest } from "../../core/nearest.ts";
import type { Cursor } from "../files/cursor.ts";

/** Two agents whose ranges overlap would not exclude each other. */
export function checkNamespaces(agents: Cursor[]) {
  const earlier: { agent: Cursor; name: unknown; from: number; to: number }[] = [];
  for (const agent of agents) {
    const field = agent.get("namespace");
    const [name, from, to] = field.items.map(({ value }) => value);
    if (
      typeof from !== "number" ||
      typeof to !== "number" ||
      agent.get("status").code?.toLowerCase() === "stopped"
    )
      continue;
    if (from >= to) field.complain("A namespace is [name, from, to], with from below to.");
    const other = earlier.find((range) => range.name === name && range.from < to && from < range.to);
    if (other)
      field.complain(
        `This range of "${name}" overlaps that of ${other.agent.get("code").code}, so a visitor could be in both.`,
      );
    earlier.push({ agent, name, from, to });
  }
}

export function checkFlowletCalls(flowlets: Cursor[]) {
  const calls = new Map(
    flowlets.map((flowlet) => [
      flowlet.get("code").code,
      flowlet
        .get("commands")
        .items.map((command) => command.get("t"))
        .filter(({ code }) => code),
    ]),
  );
  const finished = new Set<string | undefined>();
  const follow = (code: string | undefined, trail: (string | undefined)[]) => {
    if (finished.has(code)) return;
    for (const call of calls.get(code) ?? []) {
      if (!calls.has(call.code))
        call.complain(
          `There is no flowlet "${call.code}". ${suggest(call.code as string, [...calls.keys()].map(String))}`,
        );
      else if (trail.includes(call.code))
        call.complain(`Flowlets call each other in a circle: ${[...trail, call.code].join(" → ")}.`);
      else follow(call.code, [...trail, call.code]);
    }
    finished.add(code);
  };
  for (const code of calls.keys()) follow(code, [code]);
}
