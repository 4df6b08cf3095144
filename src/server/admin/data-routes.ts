import { Hono } from "hono";
import { isId } from "../../core/identifiers.ts";
import { DEFAULT_SOURCE } from "../../project/schema/sources.ts";
import { originOf } from "../../results/import/download.ts";
import { MAX_CSV_BYTES } from "../../results/import/table.ts";
import { flagOption } from "../../results/reporting/request.ts";
import { buildBreakdown } from "../../results/stats/breakdown.ts";
import { readSegmentKinds, splitBySegment } from "../../results/stats/by-segment.ts";
import { planSampleSize } from "../../results/stats/design/planner.ts";
import { learn } from "../../results/stats/learn.ts";
import { oneOfKnown, readQuery } from "../../results/stats/query.ts";
import { assessAgents } from "../../results/stats/report.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { Refused, success } from "../http/failure.ts";
import { optionsOf, queryOptions, queryParameters } from "../http/inputs.ts";
import { withBodyInFile } from "../http/spool.ts";
import { activeFilters, REPORT_FILTERS } from "../report-filters.ts";
import type { Services } from "../services.ts";
import { longJob } from "./long-job.ts";

const planParameters = queryParameters([
  "baseline",
  "lift",
  "deviation",
  "choices",
  "power",
  "daily",
  "holdback",
]);
const importOptions = queryOptions(["name", "date-order", "decimal", "skip-unknown"]);

function optionalWord<Word extends string>(name: string, given: string | undefined, words: Word[]) {
  return given ? (oneOfKnown(name, given, words) as Word) : undefined;
}

/** The admin routes that concern observations, not definitions. */
export function dataRoutes({ live, store, meters, workshop }: Services) {
  return new Hono<Env>()
    .get("/results/:agent?", queryOptions([...REPORT_FILTERS, "by"]), async (c) => {
      const { project } = live.current;
      const agent = project.agents.find(({ code }) => code === c.req.param("agent"));
      if (c.req.param("agent") && !agent) throw new Refused(404, "There is no such agent");
      const filters = activeFilters(c.req.valid("query"));
      const query = await readQuery(project, store, { ...filters, agent: agent?.code });
      const kinds = readSegmentKinds(c.req.valid("query").by);
      const assessments = await assessAgents(project, store, query);
      const report = await splitBySegment(store, query, assessments, kinds);
      const result = agent && report.agents[agent.code];
      if (!result || !assessments[0]) return success(c, report);
      const breakdown = await buildBreakdown(assessments[0], store);
      return success(c, { ...result, ...breakdown });
    })

    .get("/plan", planParameters, (c) => {
      const numbers = Object.fromEntries(
        Object.entries(c.req.valid("query")).map(([name, text]) => [name, Number(text)]),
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

    .post("/sources/:source/fetch", longJob, async (c) =>
      success(c, await workshop.run("fetchSource", live.current.project, c.req.param("source"))),
    )

    .post("/sources/:source/import", longJob, importOptions, async (c) => {
      const options = c.req.valid("query");
      const request = {
        source: c.req.param("source"),
        origin: options.name || "upload",
        contentType: c.req.header("content-type"),
        dateOrder: optionalWord("date-order", options["date-order"], ["dmy", "mdy", "ymd"]),
        decimal: optionalWord("decimal", options.decimal, ["point", "comma"]),
        skipUnknown: options["skip-unknown"] ? flagOption(optionsOf(c), "skip-unknown", false) : undefined,
      };
      const imported = await withBodyInFile(c.env.incoming, MAX_CSV_BYTES, (path) =>
        workshop.run("importUpload", live.current.project, { ...request, path }),
      );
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
