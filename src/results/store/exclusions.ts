import { randomUUID } from "node:crypto";
import { UserError } from "../../base/user-error.ts";
import type { Database, Db } from "./database.ts";
import { arrivalOf, EVERY_AGENT, type StoredEvent } from "./events.ts";
import type { Exclusion, Store } from "./store.ts";
import type { Tables } from "./tables.ts";

/** Every commit reads the ranges. */
const MAX_RANGES = 100;
const MAX_EXCLUSIONS = 10_000;
const FEW = 20;
/** In visitors. */
const LARGE_COMMIT = 200;

const fromRow = ({ vid, id, rule }: Tables["exclusions"]): Exclusion => ({
  id,
  ...(vid && { visitor: vid }),
  ...JSON.parse(rule),
});

/** Those that can bear on these visitors. Call it in a transaction. */
export async function exclusionsFor(database: Database, db: Db, vids: string[]): Promise<Exclusion[]> {
  // There are few as a rule, and reading them all is cheaper than looking up each visitor of a large commit.
  const first =
    vids.length > LARGE_COMMIT && (await db.selectFrom("exclusions").selectAll().limit(FEW).execute());
  const rows = first && first.length < FEW ? first : await database.rowsOf(db, "exclusions", ["", ...vids]);
  return rows.filter(({ vid }) => !vid || vids.includes(vid)).map(fromRow);
}

function covers(
  { visitor, from = -Infinity, thru = Infinity, arrived, agent, goal }: Exclusion,
  event: StoredEvent,
) {
  if (visitor && visitor !== event.vid) return false;
  const isGoal = "agents" in event;
  if (goal && !(isGoal && event.goal === goal)) return false;
  if (agent && !(isGoal ? event.agents.includes(agent) : event.agent === agent)) return false;
  const time = arrived ? arrivalOf(event) : event.ts;
  return time >= from && time <= thru;
}

/** The event with the marks that these exclusions give it, and no others. */
export function marked(event: StoredEvent, exclusions: Exclusion[]): StoredEvent {
  const agents = exclusions.filter((each) => covers(each, event)).map(({ agent = EVERY_AGENT }) => agent);
  if (!agents.length && !event.excluded) return event;
  return { ...event, excluded: agents.length ? [...new Set(agents)].sort() : undefined };
}

/** What is left of a visitor's events to count. */
export function withoutExcluded(events: StoredEvent[]): StoredEvent[] {
  if (!events.some(({ excluded }) => excluded)) return events;
  return events.flatMap((event) => {
    const { excluded } = event;
    if (!excluded) return event;
    if (!("agents" in event) || excluded.includes(EVERY_AGENT)) return [];
    return { ...event, agents: event.agents.filter((agent) => !excluded.includes(agent)) };
  });
}

export function exclusionRows(database: Database) {
  const list = async (db: Db) => (await db.selectFrom("exclusions").selectAll().execute()).map(fromRow);
  /** Once it resolves, every commit that knew the earlier rules has ended, so a recount finds all of their events. */
  const change = <Result>(work: (db: Db) => Promise<Result>) =>
    database.transact(async (db) => {
      await database.lockAllVisitors(db);
      return work(db);
    });

  return {
    exclusions: async () => (await list(database.db)).sort((a, b) => b.at - a.at),

    addExclusion: ({ visitor = "", ...rule }) =>
      change(async (db) => {
        const others = await list(db);
        const ranges = others.filter((other) => !other.visitor).length;
        if (others.length >= MAX_EXCLUSIONS || (!visitor && ranges >= MAX_RANGES))
          throw new UserError(
            `There can be ${MAX_EXCLUSIONS} exclusions, and ${MAX_RANGES} of them time ranges.`,
          );
        const row = {
          vid: visitor,
          id: randomUUID().slice(0, 8),
          rule: JSON.stringify({ ...rule, at: Date.now() }),
        };
        await database.insert(db, "exclusions", [row]);
        return fromRow(row);
      }),

    removeExclusion: (id) =>
      change(async (db) => {
        const found = (await list(db)).find((exclusion) => exclusion.id === id);
        await db.deleteFrom("exclusions").where("id", "=", id).execute();
        return found;
      }),
  } satisfies Partial<Store>;
}
