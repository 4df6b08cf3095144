import type { Seen } from "../core/conditions/visit.ts";

/** Keeps what each visitor was given. A `Map` will do; the values are flat JSON. */
export interface StickyStore {
  get(key: string): Seen | null | undefined | Promise<Seen | null | undefined>;
  set(key: string, seen: Seen): unknown;
}

const MAX_REMEMBERED = 100_000;

/** Two generations make forgetting the oldest visitors cost nothing per call. */
export function memoryStore(): StickyStore {
  let [recent, older] = [new Map<string, Seen>(), new Map<string, Seen>()];
  const set = (key: string, seen: Seen) => {
    if (recent.size >= MAX_REMEMBERED) [recent, older] = [new Map(), recent];
    recent.set(key, seen);
    return seen;
  };
  return {
    set,
    get: (key) => recent.get(key) ?? (older.has(key) ? set(key, older.get(key) as Seen) : undefined),
  };
}
