import type { Agent, Branch, DiagramNode } from "../types.ts";

export const walk = <Context>(node: DiagramNode<Context>, context: Context) => node._handler(node, context);

/** Handles `root`, `entry` and `wa-start`, which only lead on to their items. */
export const branch = (node: Branch, agent: Agent) => {
  for (const item of node._items) walk(item, agent);
};
