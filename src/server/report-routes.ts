import { Hono } from "hono";
import { EXPORT_FORMATS, EXPORT_KINDS, type ExportRequest, exportData } from "../results/export/export.ts";
import { decisionScorecard, targetingFeatures } from "../results/reporting/audiences.ts";
import { confidence } from "../results/reporting/confidence.ts";
import { learning } from "../results/reporting/learning.ts";
import { flagOption, numberOption, POINT, type ReportRequest } from "../results/reporting/request.ts";
import { status } from "../results/reporting/status.ts";
import { systemUsage } from "../results/reporting/system-usage.ts";
import { mainGoal, oneOfKnown, readQuery } from "../results/stats/query.ts";
import { demandAdmin, type Env, forReaders } from "./access/authorize.ts";
import { Refused } from "./http/failure.ts";
import { optionsOf, queryOptions, queryParameters } from "./http/inputs.ts";
import { activeFilters, REPORT_FILTERS } from "./report-filters.ts";
import type { Services } from "./services.ts";

const REPORTS = new Map<string, (request: ReportRequest) => Promise<unknown>>([
  ["confidence", confidence],
  ["targeting-features", targetingFeatures],
  ["decision-scorecard", decisionScorecard],
  ["learning", learning],
]);

const DEFAULT_STATUS_DAYS = 14;
const MAX_STATUS_DAYS = 1000;

const reportFilters = queryOptions(REPORT_FILTERS);
const exportParameters = queryParameters([...REPORT_FILTERS, "format", "segments"]);

/** Pulled only as fast as the client reads. A failure breaks the connection, so a part cannot pass for the whole. */
function streamOf(texts: AsyncIterable<string>) {
  const pages = texts[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const page = await pages.next();
      if (page.done) controller.close();
      else controller.enqueue(Buffer.from(page.value));
    },
  });
}

/** The Reporting API, and exports. */
export function reportRoutes(services: Services) {
  const { live, store, meters } = services;
  const agentNamed = (code: string) => {
    const agent = live.current.project.agents.find((candidate) => candidate.code === code);
    if (!agent) throw new Refused(404, `There is no agent "${code}"`);
    return agent;
  };

  return new Hono<Env>()
    .get("/:account/report/status", forReaders(services), reportFilters, async (c) => {
      const { project } = live.current;
      const option = optionsOf(c);
      const days = numberOption(
        option,
        "days",
        DEFAULT_STATUS_DAYS,
        `a whole number from 1 to ${MAX_STATUS_DAYS}`,
        (value) => Number.isInteger(value) && value >= 1 && value <= MAX_STATUS_DAYS,
      );
      const codes = option("codes")
        ?.split(",")
        .map((code) => code.trim())
        .filter(Boolean);
      const agents = codes?.length ? codes.map(agentNamed) : project.agents;
      const query = await readQuery(project, store, activeFilters(c.req.valid("query")));
      return c.json({ data: await status(project, store, agents, query, days) }, 200);
    })

    .get("/:account/:agent/report/:name/:from/:thru?", forReaders(services), reportFilters, async (c) => {
      const { project, dayOf } = live.current;
      const { agent: code, name, from, thru = from } = c.req.param();
      const option = optionsOf(c);
      const report = REPORTS.get(name);
      if (!report && name !== "system-usage")
        throw new Refused(
          404,
          `There is no report "${name}". There are ${[...REPORTS.keys()].join(", ")} and system-usage`,
        );
      // Only system-usage can be asked about all agents, as "-".
      const agent = report || code !== "-" ? agentNamed(code) : undefined;
      oneOfKnown("point", option("point") || POINT, [POINT]);
      const query = (await readQuery(project, store, {
        ...activeFilters(c.req.valid("query")),
        agent: agent?.code,
        from,
        thru,
      })) as ReportRequest["query"];
      const range = { agent: code, dateFrom: query.from, dateThru: query.thru };
      if (report && agent) {
        const goal = query.goal ?? mainGoal(project, agent);
        return c.json({ ...range, data: await report({ project, store, agent, query, option, goal }) });
      }
      await meters.saveCalls(store, dayOf(Date.now()));
      return c.json({ ...range, data: await systemUsage(store, query) });
    })

    .get("/:account/export/:kind", forReaders(services, { signed: true }), exportParameters, async (c) => {
      const kind = oneOfKnown("export", c.req.param("kind"), [...EXPORT_KINDS]) as ExportRequest["kind"];
      // Events name visitors; the others do not.
      if (kind === "events") demandAdmin(c);
      const { format: givenFormat = "csv", segments: givenSegments, ...filters } = c.req.valid("query");
      const segments = flagOption(() => givenSegments, "segments", false);
      const format = oneOfKnown(
        "format",
        givenFormat,
        Object.keys(EXPORT_FORMATS),
      ) as ExportRequest["format"];
      const { project } = live.current;
      const query = await readQuery(project, store, activeFilters(filters));
      const pages = await exportData(project, store, { kind, format, segments, query });
      return c.body(streamOf(pages), 200, {
        "Content-Type": `${EXPORT_FORMATS[format]}; charset=utf-8`,
        "Content-Disposition": `attachment; filename="${query.agent ?? "waxwing"}-${kind}.${format}"`,
        "Transfer-Encoding": "chunked",
      });
    });
}
