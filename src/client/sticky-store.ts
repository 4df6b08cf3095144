import type { Seen } from "../core/conditions/visit.ts";

/** Keeps what each visitor was given. A `Map` will do; the values are flat JSON. */
export interface StickyStore {
  get(key: string): Seen | null | undefined | Promise<Seen | null | undefined>;
  set(key: string, seen: Seen): unknown;
}

const MAX_REMEMBERED = 100_000;

/**
 * Remembers the latest visitors. When `recent` is full it becomes `older`, and the former `older` is dropped whole,
 * so no call has to look for the oldest visitor.
 */
export function memoryStore(): StickyStore {
  let recent = new Map<string, Seen>();
  let older = new Map<string, Seen>();

  function set(key: string, seen: Seen) {
    if (recent.size >= MAX_REMEMBERED) {
      older = recent;
      recent = new Map();
    }
    recent.set(key, seen);
  }

  function get(key: string) {
    const seen = recent.get(key);
    if (seen) return seen;
    const returning = older.get(key);
    if (returning) set(key, returning);
    return returning;
  }

  return { get, set };
}
