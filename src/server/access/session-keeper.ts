import type { Store } from "../../results/store/store.ts";
import { promptly } from "../monitoring/vitals.ts";

export const SESSION_SECONDS = 12 * 3600;

interface Known {
  /** 0 once it is signed out. */
  expires: number;
  isSaved: boolean;
}

/**
 * Sessions live in the database, so that servers share them. Each server also remembers those that it has seen,
 * since a test must be stoppable from the dashboard while the database is down.
 */
export function createSessionKeeper(store: Store) {
  const known = new Map<string, Known>();

  async function save(note: string, session: Known) {
    await store.setNote(note, "alive", session.expires);
    session.isSaved = true;
  }

  async function set(note: string, expires: number) {
    for (const [other, session] of known)
      if (session.isSaved && session.expires < Date.now()) known.delete(other);
    const session = { expires, isSaved: false };
    known.set(note, session);
    await promptly(save(note, session)).catch(() => {});
  }

  async function askDatabase(note: string) {
    const isAlive = !!(await store.getNote(note));
    if (!isAlive && known.get(note)?.isSaved) known.delete(note);
    if (isAlive && !known.has(note))
      known.set(note, { expires: Date.now() + SESSION_SECONDS * 1000, isSaved: true });
    return isAlive;
  }

  return {
    start: (note: string) => set(note, Date.now() + SESSION_SECONDS * 1000),
    end: (note: string) => set(note, 0),
    async isAlive(note: string) {
      const session = known.get(note);
      if (!session) return askDatabase(note).catch(() => false);
      const isRemembered = session.expires > Date.now();
      return session.isSaved ? promptly(askDatabase(note)).catch(() => isRemembered) : isRemembered;
    },
    /** Stores the sign-ins and sign-outs that the database has missed. */
    async saveAll() {
      for (const [note, session] of known) if (!session.isSaved) await save(note, session);
    },
  };
}

export type SessionKeeper = ReturnType<typeof createSessionKeeper>;
