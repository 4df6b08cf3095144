// Simulated visitors, as batches of events.

export const batch = (vid, events, fields = {}) => ({
  v: 1,
  vid,
  sent: Date.now(),
  events: events.map((event, index) => ({ id: `e${index}`, ts: Date.now() - 1000 + index, ...event })),
  ...fields,
});

export const selection = (c) => ({ a: "a-test", c, p: "r" });

export const dayAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);

let crowds = 0;

/**
 * Sends `size` visitors of one choice, of whom the first `converted` reach the goal, or each of a list of goals, after
 * `delayDays`. They take turns over `days` days, the last of which is `daysAgo`. With `error`, each meets that error. Returns their ids.
 */
export async function crowd(
  { post },
  choice,
  size,
  converted,
  { daysAgo = 0, days = 1, delayDays = 0, goal = { g: "once" }, event, error, ...fields } = {},
) {
  const now = Date.now();
  const name = `crowd${crowds++}`;
  const batches = Array.from({ length: size }, (_, index) => {
    const ts = now - (daysAgo + (index % days)) * 86_400_000;
    const reachedAt = ts + delayDays * 86_400_000;
    const goals = index < converted && reachedAt <= now ? [goal].flat() : [];
    const events = goals.map((each, position) => ({ ...each, ts: reachedAt + 1 + position }));
    if (error) events.push({ ...selection(choice), ts, err: error });
    return batch(`${name}-${index}`, [{ ...selection(choice), ts, ...event }, ...events], fields);
  });
  const vids = batches.map(({ vid }) => vid);
  while (batches.length) await post(batches.splice(0, 500));
  return vids;
}

/** For `crowd`: the fourteen days that ended yesterday. */
export const TWO_WEEKS = { daysAgo: 1, days: 14 };
