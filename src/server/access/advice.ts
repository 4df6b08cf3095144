import { isLoopback } from "../../project/schema/sources.ts";
import type { Log } from "../monitoring/log.ts";
import type { Limits } from "../services.ts";
import { isShort, KEY_NAMES, type Keys, MIN_KEY_LENGTH, type Role } from "./keys.ts";

/** Says at the start what leaves a server open to strangers. */
export function adviseOnAccess(log: Log, keys: Keys, endpoint: string, limits: Limits & { host: string }) {
  for (const [role, name] of Object.entries(KEY_NAMES))
    if (isShort(keys[role as Role]))
      log.warn({}, `${name} is short enough to be guessed. Use ${MIN_KEY_LENGTH} or more random characters.`);
  // Behind a proxy it listens on loopback, and only its settings show that it is public.
  const isPublic =
    !isLoopback(limits.host) ||
    limits.trustProxy ||
    (URL.canParse(endpoint) && !isLoopback(new URL(endpoint).hostname));
  if (isPublic && !limits.eventLimit)
    log.warn(
      {},
      "This server is public and has no limit on events, so one sender can add any number of made-up visitors. Set --event-limit.",
    );
}
