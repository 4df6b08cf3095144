import { formatNumber, formatTable } from "../base/format.ts";
import type { Project } from "../project/project.ts";
import {
  exclude as add,
  describeExclusion,
  readExclusion,
  undoExclusion,
  type WrittenExclusion,
} from "../results/exclusions/exclude.ts";
import { findSuspects } from "../results/exclusions/suspects.ts";
import { oneOfKnown } from "../results/stats/query.ts";
import type { Store } from "../results/store/store.ts";
import { withStore } from "./with-store.ts";

interface Options extends WrittenExclusion {
  db?: string;
  list?: boolean;
  undo?: string;
}

async function list({ settings }: Project, store: Store) {
  const lines = (await store.exclusions()).map(
    (each) =>
      `${each.id}  ${describeExclusion(each, settings.timezone)}${each.reason ? `: ${each.reason}` : ""}`,
  );
  return lines.join("\n") || "Nothing is excluded.";
}

export const exclude = (dir: string, options: Options) =>
  withStore(dir, { db: options.db, create: !options.list && !options.db }, async (project, store) => {
    if (options.list) return console.log(await list(project, store));
    if (options.undo) return console.log((await undoExclusion(project, store, options.undo)).message);
    const { message, exclusion } = await add(project, store, readExclusion(project, options));
    console.log(`${message}\nTo undo it, run this command with only: --undo ${exclusion.id}`);
  });

export const suspects = (dir: string, { agent, db }: { agent: string; db?: string }) =>
  withStore(dir, { db }, async (project, store) => {
    oneOfKnown(
      "agent",
      agent,
      project.agents.map(({ code }) => code),
    );
    const { values, minutes, usualPerMinute } = await findSuspects(project, store, agent);
    if (!minutes.length) return console.log(`No events of ${agent} are stored.`);
    const busiest = minutes.map(({ minute, selections, choices }) => [
      minute,
      formatNumber(selections),
      Object.entries(choices)
        .map(([code, count]) => `${code}: ${formatNumber(count)}`)
        .join(", "),
    ]);
    const largest = values.map(({ visitor, goal, value, time }) => [
      visitor,
      goal,
      formatNumber(value, 2),
      time,
    ]);
    console.log(
      `The busiest minutes (${project.settings.timezone}). A usual one has ${formatNumber(usualPerMinute)}.`,
    );
    console.log(formatTable([["Arrived", "Selections", "By variation"], ...busiest]).join("\n"));
    console.log(
      `To take one out: waxwing exclude --arrived --from "${minutes[0]?.minute}" --thru "${minutes[0]?.minute}"`,
    );
    if (largest.length)
      console.log(
        ["", "The largest values.", ...formatTable([["Visitor", "Goal", "Value", "Time"], ...largest])].join(
          "\n",
        ),
      );
  });
