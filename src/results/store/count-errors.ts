import { adding, type Database, type Db } from "./database.ts";
import type { ErrorEvent } from "./events.ts";
import { inKeyOrder } from "./sums.ts";
import type { Tables } from "./tables.ts";

/** Anyone can send an error, so the distinct messages of a variation and day are bounded. */
const MAX_MESSAGES = 20;
const OTHER_MESSAGES = "(other errors)";

type ErrorRow = Tables["errors"];

/** An error to add, or to take back. */
export type SignedError = [ErrorEvent, 1 | -1];

async function storedMessages(db: Db, group: Omit<ErrorRow, "message" | "count">) {
  const rows = await db
    .selectFrom("errors")
    .select("message")
    .where((row) => row.and(group))
    .execute();
  return new Set(rows.map(({ message }) => message));
}

/** Moves the counts of these errors' messages. Call it in a transaction. */
export async function countErrors(database: Database, db: Db, errors: SignedError[]) {
  const messagesByGroup = new Map<string, Set<string>>();
  const rows = new Map<string, ErrorRow>();
  for (const [event, sign] of errors) {
    const { dataset, agent, day, choice } = event;
    const group = { dataset, agent, day, choice };
    const groupKey = Object.values(group).join(" ");
    const messages = messagesByGroup.get(groupKey) ?? (await storedMessages(db, group));
    messagesByGroup.set(groupKey, messages);
    if (messages.size < MAX_MESSAGES) messages.add(event.message);
    const message = messages.has(event.message) ? event.message : OTHER_MESSAGES;
    const rowKey = `${groupKey} ${message}`;
    rows.set(rowKey, { ...group, message, count: (rows.get(rowKey)?.count ?? 0) + sign });
  }
  const changes = inKeyOrder(rows).filter(({ count }) => count);
  await database.insert(db, "errors", changes, adding("errors"));
}
