import { pino } from "pino";

export type Log = Record<"info" | "warn" | "error", (fields: object, message: string) => void>;

export type LogFormat = "json" | "text";

/** A database that is down fails every request in the same words, so an error is not repeated for this long. */
const QUIET_MS = 10_000;

/** Writes to standard error. Nothing passed to it may hold a key, a query string or an address. */
export function createLog(format: LogFormat = process.stderr.isTTY ? "text" : "json"): Log {
  const write = (line: string) =>
    process.stderr.write(format === "json" ? line : `${JSON.parse(line).msg}\n`);
  const logger = pino(
    {
      base: { pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    { write },
  );
  const loggedAt = new Map<string, number>();
  return {
    info: (fields, message) => logger.info(fields, message),
    warn: (fields, message) => logger.warn(fields, message),
    error(fields, message) {
      for (const [earlier, time] of loggedAt)
        if (performance.now() > time + QUIET_MS) loggedAt.delete(earlier);
      if (loggedAt.has(message)) return;
      loggedAt.set(message, performance.now());
      logger.error(fields, message);
    },
  };
}
