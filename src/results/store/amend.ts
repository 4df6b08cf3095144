import type { Database } from "./database.ts";
import type { StoredEvent } from "./events.ts";
import { rewrite } from "./rewrite.ts";

const keyOf = ({ dataset, vid, id }: StoredEvent) => JSON.stringify([dataset, vid, id]);

function amended(stored: StoredEvent, fresh: StoredEvent | undefined): StoredEvent {
  if (stored.kind === "selection" && fresh?.kind === "selection")
    return stored.agent === fresh.agent && stored.split && fresh.split
      ? { ...stored, split: fresh.split }
      : stored;
  // An agent that has ended since keeps the goal that it was given.
  if ("agents" in stored && fresh && "agents" in fresh && stored.goal === fresh.goal)
    return { ...stored, agents: [...new Set([...stored.agents, ...fresh.agents])] };
  return stored;
}

export async function amend(database: Database, events: StoredEvent[]) {
  const fresh = new Map(events.map((event) => [keyOf(event), event]));
  const vids = [...new Set(events.map(({ vid }) => vid))];
  await database.transact(async (db) => {
    await database.lockVisitors(db, vids);
    await rewrite(database, db, vids, (own) => own.map((event) => amended(event, fresh.get(keyOf(event)))));
  });
}
