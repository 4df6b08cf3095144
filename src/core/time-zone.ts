const known = new Set<string>();

export function isTimeZone(timeZone: string): boolean {
  if (known.has(timeZone)) return true;
  try {
    // Only the canonical spelling is kept, so that callers cannot grow the set.
    known.add(new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone);
    return true;
  } catch {
    return false;
  }
}
