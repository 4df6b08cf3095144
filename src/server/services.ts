import type { GuessGuard } from "./access/guesses.ts";
import type { Keys } from "./access/keys.ts";
import type { SessionKeeper } from "./access/session-keeper.ts";
import type { Hold } from "./collector/hold.ts";
import type { Relay } from "./editor/relay.ts";
import type { LiveProject } from "./live/live-project.ts";
import type { LiveStore } from "./live/live-store.ts";
import type { Log } from "./monitoring/log.ts";
import type { Meters } from "./monitoring/meters.ts";
import type { Vitals } from "./monitoring/vitals.ts";
import type { Workshop } from "./tasks/workshop.ts";

export interface Limits {
  /** POSTs a minute from one client to the public routes; 0 or none is no limit. */
  rateLimit?: number;
  /** Events a minute from one client; 0 or none is no limit. */
  eventLimit?: number;
  /** How many proxies stand in front, each adding to X-Forwarded-For. */
  trustProxy?: number;
  /** The sites whose pages may send. Default: all. */
  allowOrigin?: string[];
}

/** What the routes of one server share. */
export interface Services {
  live: LiveProject;
  store: LiveStore;
  vitals: Vitals;
  hold: Hold;
  guesses: GuessGuard;
  workshop: Workshop;
  sessions: SessionKeeper;
  relay: Relay;
  keys: Keys;
  log: Log;
  meters: Meters;
  limits: Limits;
}
