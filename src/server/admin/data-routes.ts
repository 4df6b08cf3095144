import { Hono } from "hono";
import { isId } from "../../core/identifiers.ts";
import { DEFAULT_SOURCE } from "../../project/schema/sources.ts";
import { originOf } from "../../results/import/download.ts";
import { fetchSource, importCounts } from "../../results/import/import.ts";
import { MAX_CSV_BYTES } from "../../results/import/table.ts";
import { flagOption } from "../../results/reporting/request.ts";
import { buildBreakdown } from "../../results/stats/breakdown.ts";
import { learn } from "../../results/stats/learn.ts";
import { planSampleSize } from "../../results/stats/planner.ts";
import { oneOfKnown, readQuery } from "../../results/stats/query.ts";
import { buildReport } from "../../results/stats/report.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { limitBody } from "../http/body-limit.ts";
import { Refused, success } from "../http/failure.ts";
import { optionsOf, writtenQuery } from "../report-routes.ts";
import type { Services } from "../services.ts";

/** The admin routes that concern observations, not definitions. */
export function dataRoutes({ live, store, meters }: Services) {
  return new Hono<Env>()
    .get("/results/:agent?", async (c) => {
      const { project } = live.current;
      const agent = project.agents.find(({ code }) => code === c.req.param("agent"));
      if (c.req.param("agent") && !agent) throw new Refused(404, "There is no such agent");
      const query = await readQuery(project, store, { ...writtenQuery(optionsOf(c)), agent: agent?.code });
      const report = await buildReport(project, store, query);
      const result = agent && report.agents[agent.code];
      return success(
        c,
        result ? { ...result, ...(await buildBreakdown(agent, store, query, result.goal)) } : report,
      );
    })

    .get("/plan", (c) => {
      const numbers = Object.fromEntries(
        Object.entries(c.req.query()).map(([name, text]) => [name, Number(text)]),
      );
      return success(c, planSampleSize({ baseline: 0, lift: 0, ...numbers }));
    })

    .post("/learn", async (c) => {
      demandAdmin(c);
      const learned = await learn(live.current.project, store);
      await store.setNote("learned", JSON.stringify({ at: Date.now(), learned }));
      await live.setLearned(learned);
      return success(c, learned);
    })

    .get("/sources", async (c) => {
      const { sources } = live.current.project.settings;
      const fetches = await store.fetches();
      const codes = new Set([
        DEFAULT_SOURCE,
        ...sources.map(({ code }) => code),
        ...fetches.map(({ source }) => source),
      ]);
      const describe = (code: string) => {
        const source = sources.find((candidate) => candidate.code === code);
        const origin = source && originOf(source);
        return {
          code,
          name: source?.name,
          origin,
          schedule: origin && source?.schedule,
          history: fetches.filter((fetch) => fetch.source === code),
        };
      };
      return success(c, [...codes].map(describe));
    })

    .post("/sources/:source/fetch", async (c) => {
      demandAdmin(c);
      return success(c, await fetchSource(live.current.project, store, c.req.param("source")));
    })

    .post("/sources/:source/import", limitBody(MAX_CSV_BYTES), async (c) => {
      demandAdmin(c);
      const option = optionsOf(c);
      const word = <Word extends string>(name: string, words: Word[]) =>
        option(name) ? (oneOfKnown(name, option(name) as string, words) as Word) : undefined;
      const form = c.req.header("content-type")?.startsWith("multipart/")
        ? await c.req.parseBody().catch(() => ({}))
        : undefined;
      const upload = form && Object.values(form).find((field) => field instanceof File);
      if (form && !upload) throw new Refused(400, "The form holds no file");
      const imported = await importCounts(live.current.project, store, {
        source: c.req.param("source"),
        origin: (upload?.name || option("name") || "upload").slice(0, 200).replace(/[\p{Cc}\p{Cs}]/gu, ""),
        read: async () => new Uint8Array(await (upload ?? c.req).arrayBuffer()),
        dateOrder: word("date-order", ["dmy", "mdy", "ymd"]),
        decimal: word("decimal", ["point", "comma"]),
        skipUnknown: option("skip-unknown") ? flagOption(option, "skip-unknown", false) : undefined,
      });
      return success(c, imported);
    })

    .delete("/visitors/:vid", async (c) => {
      demandAdmin(c);
      const vid = c.req.param("vid");
      if (!isId(vid)) throw new Refused(400, "This is not a visitor id");
      meters.call("expires");
      return success(c, { events: await store.erase(vid) });
    });
}
