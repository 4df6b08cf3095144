import { existsSync } from "node:fs";
import { join } from "node:path";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../base/time.ts";
import { GOOD_FILES } from "../project/good-files.ts";
import { fetchableSources } from "../results/import/import.ts";
import { learn } from "../results/stats/learn.ts";
import { KEYS_FILE, keepKeys } from "./access/keys.ts";
import { advanceExpiryClock } from "./expiry.ts";
import type { Services } from "./services.ts";

const TICK_MS = 2000;

/** The server's timed work. Where several processes share a database, each round of a job falls to one of them. */
export function createJobs(
  { live, store, meters, log, keys, sessions, hold, workshop }: Services,
  signal?: AbortSignal,
) {
  const lastRoundTried = new Map<string, number>();
  const started = Date.now();
  const hadKeys = existsSync(join(live.current.project.dir, KEYS_FILE));
  let hadFiles = false;

  /** Tries, once in each period, to be the process that runs the job. Returns whether it is. */
  async function claimRound(job: string, periodMs: number) {
    const round = Math.floor(Date.now() / periodMs);
    if (lastRoundTried.get(job) === round) return false;
    // The claim outlasts its round, so that a process whose clock is behind cannot win the round again.
    const won = await store.claim(`job ${job} ${round}`, (round + 2) * periodMs);
    lastRoundTried.set(job, round);
    return won;
  }

  return {
    async records() {
      // Until the database has been opened, it is not known which records are news.
      await store.ping();
      await sessions.saveAll();
      await live.history.save(store);
      await live.states.save(store);
      await meters.saveCalls(store, live.current.dayOf(Date.now()));
    },

    held: hold.settle,

    /** `git clean -fdx` deletes .waxwing. Deleting the keys alone is how one gets new ones. */
    async files() {
      const { dir } = live.current.project;
      const isThere = () => existsSync(join(dir, GOOD_FILES));
      if (hadFiles && !isThere()) {
        await live.keepFiles();
        if (hadKeys) await keepKeys(dir, keys);
        log.error(
          {},
          ".waxwing was deleted. All is written again but the history of changes, which is lost.",
        );
      }
      hadFiles = isThere();
    },

    async learning() {
      const { project } = live.current;
      if (!project.agents.some(({ adaptive }) => adaptive)) return;
      if (await claimRound("learn", project.settings.learnMinutes * MINUTE_MS)) {
        const note = { at: Date.now(), learned: await learn(project, store) };
        await store.setNote("learned", JSON.stringify(note));
      }
      const note = JSON.parse((await store.getNote("learned")) ?? "{}");
      // This process learned for itself when it started, so an earlier note would take it back to older weights.
      const isCurrent = note.at >= started;
      if (!isCurrent) return;
      const changed = await live.setLearned(note.learned);
      if (changed) log.info({}, "Rebuilt the script with new weights.");
    },

    /** A fetch that fails is tried again each hour of that day. */
    async sources() {
      const { project, dayOf } = live.current;
      const sources = fetchableSources(project).filter(({ schedule }) => schedule === "daily");
      if (!sources.length) return;
      const clock = new Intl.DateTimeFormat("en", {
        timeZone: project.settings.timezone,
        hour: "numeric",
        hourCycle: "h23",
      });
      for (const { code, hour } of sources) {
        const isAfterHour = (time: number) =>
          dayOf(time) === dayOf(Date.now()) && Number(clock.format(time)) >= hour;
        if (!isAfterHour(Date.now())) continue;
        if (!(await claimRound(`fetch ${code}`, HOUR_MS))) continue;
        const fetches = await store.fetches();
        const isDoneToday = fetches.some(({ source, ok, at }) => source === code && ok && isAfterHour(at));
        if (isDoneToday) continue;
        const { message } = await workshop.run("fetchSource", project, code);
        log.info({ source: code }, message);
      }
    },

    async expiry() {
      if (!(await claimRound("expire", DAY_MS))) return;
      const removed = await store.expire(
        (await advanceExpiryClock(store, log)) - live.current.project.settings.retentionDays * DAY_MS,
        signal,
      );
      if (removed) log.info({ removed }, `Deleted ${removed} events of visitors who have not come back.`);
    },
  };
}

/** Returns a function that stops the jobs, after a last save of what is held in memory. */
export function startJobs(services: Services) {
  const stopping = new AbortController();
  const jobs = createJobs(services, stopping.signal);
  const running = new Map<string, Promise<unknown>>();
  const run = (name: string, job: () => Promise<void>) =>
    job().catch((error: Error) => {
      services.meters.failed("job");
      services.log.error({ job: name }, `The ${name} job failed: ${error.message}`);
    });
  const tick = () => {
    for (const [name, job] of Object.entries(jobs)) {
      if (running.has(name)) continue;
      const finished = run(name, job).finally(() => running.delete(name));
      running.set(name, finished);
    }
  };
  const timer = setInterval(tick, TICK_MS);
  tick();
  return async () => {
    clearInterval(timer);
    stopping.abort();
    await Promise.all(running.values());
    await run("records", jobs.records);
  };
}
