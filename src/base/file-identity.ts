import { statSync } from "node:fs";

/** Tells a file or folder from another that took its place. `undefined` if there is none that can be reached. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
