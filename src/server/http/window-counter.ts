/** Past this many clients in a window, the rest share one count, so that memory stays bounded. */
const MAX_CLIENTS = 200_000;
const OTHER_CLIENTS = "";

/** Counts by client, and forgets everything when each window ends. */
export function windowCounter(windowMs: number) {
  const counts = new Map<string, number>();
  let ends = 0;
  function keyOf(client: string) {
    // A clock that is set back must not make a window last until it has caught up.
    if (Date.now() >= ends || ends - Date.now() > windowMs) {
      counts.clear();
      ends = Date.now() + windowMs;
    }
    return counts.size < MAX_CLIENTS || counts.has(client) ? client : OTHER_CLIENTS;
  }
  return {
    count: (client: string) => counts.get(keyOf(client)) ?? 0,
    add(client: string, amount = 1): number {
      const key = keyOf(client);
      const count = (counts.get(key) ?? 0) + amount;
      counts.set(key, count);
      return count;
    },
    secondsLeft: () => String(Math.max(1, Math.ceil((ends - Date.now()) / 1000))),
  };
}
