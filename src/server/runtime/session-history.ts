import { FIRST_SEEN, reachedKey, type Seen } from "../../core/conditions/visit.ts";
import { noteOrder } from "../../core/runtime/credit.ts";
import { provisionalKey } from "../../core/runtime/select.ts";
import { choicesIn } from "../../results/stats/splits.ts";
import { PROVISIONAL, type StoredEvent } from "../../results/store/events.ts";
import { inOrder, isCounted, tally } from "../../results/store/tally.ts";

/** What the Runtime API must remember of a visitor, from their events, whether a page or a server sent them. */
export function seenIn(history: StoredEvent[]): Seen {
  const seen: Seen = {};
  const remember = (key: string, value: string | number) => {
    seen[key] = value;
  };
  for (const event of history.toSorted(inOrder)) {
    if ("agents" in event)
      noteOrder(
        event.goal,
        { order: event.order, v: event.problem ? undefined : event.value },
        seen,
        remember,
      );
    // A goal that was left out changes no decision.
    if (event.kind === "left-out") continue;
    seen[FIRST_SEEN] ??= event.ts;
    if (event.kind === "goal") seen[reachedKey(event.goal)] = 1;
    if (event.kind !== "selection") continue;
    if (isCounted(event)) seen[event.agent] = event.choice;
    else if (event.policy.startsWith(PROVISIONAL))
      seen[provisionalKey(event.agent)] = [
        event.choice,
        event.policy.slice(PROVISIONAL.length),
        ...choicesIn(event.split),
      ].join(" ");
  }
  for (const { agent, metric, count } of tally(history)) seen[`${agent} ${metric}`] = count;
  return seen;
}
