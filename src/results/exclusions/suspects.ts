import { MINUTE_MS } from "../../base/time.ts";
import type { Project } from "../../project/project.ts";
import { arrivalOf } from "../store/events.ts";
import { withoutExcluded } from "../store/exclusions.ts";
import type { Store } from "../store/store.ts";
import { formatInZone } from "./read-time.ts";

const LISTED = 5;

/** What in an agent's stored events stands out most. Times are in the project's zone, as an exclusion takes them. */
export interface Suspects {
  values: { visitor: string; goal: string; value: number; time: string }[];
  /** By when the server heard of them, with their selections by choice. */
  minutes: { minute: string; selections: number; choices: Record<string, number> }[];
  /** The median among minutes that had any. */
  usualPerMinute: number;
}

/** Reads every stored event, so it takes as long as an export. */
export async function findSuspects({ settings }: Project, store: Store, agent: string): Promise<Suspects> {
  const valued = new Set(settings.goals.filter(({ value }) => value).map(({ code }) => code));
  const byMinute = new Map<number, Map<string, number>>();
  let largest: { vid: string; goal: string; value: number; ts: number }[] = [];
  for await (const page of store.eventPages({ dataset: "production", agent })) {
    for (const event of withoutExcluded(page)) {
      if (event.kind === "goal" && valued.has(event.goal) && event.agents.includes(agent))
        largest.push(event);
      if (event.kind !== "selection") continue;
      const minute = Math.floor(arrivalOf(event) / MINUTE_MS) * MINUTE_MS;
      const choices = byMinute.get(minute) ?? new Map<string, number>();
      byMinute.set(minute, choices.set(event.choice, (choices.get(event.choice) ?? 0) + 1));
    }
    largest = largest.sort((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, LISTED);
  }
  const minutes = [...byMinute]
    .map(([minute, choices]) => ({
      minute,
      choices,
      selections: [...choices.values()].reduce((a, b) => a + b),
    }))
    .sort((a, b) => b.selections - a.selections);
  // Made-up visitors tend to be all in one variation.
  const peakOf = (choices: Map<string, number>) => Math.max(...choices.values());
  const shown = (time: number) => formatInZone(time, settings.timezone);
  return {
    values: largest.map(({ vid, goal, value, ts }) => ({ visitor: vid, goal, value, time: shown(ts) })),
    minutes: minutes
      .toSorted((a, b) => peakOf(b.choices) - peakOf(a.choices))
      .slice(0, LISTED)
      .map(({ minute, selections, choices }) => ({
        minute: shown(minute).slice(0, -":00".length),
        selections,
        choices: Object.fromEntries([...choices].sort()),
      })),
    usualPerMinute: minutes[minutes.length >> 1]?.selections ?? 0,
  };
}
