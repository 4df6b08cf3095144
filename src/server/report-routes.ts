import { type Context, Hono } from "hono";
import { EXPORT_FORMATS, EXPORT_KINDS, type ExportRequest, exportData } from "../results/export/export.ts";
import { decisionScorecard, targetingFeatures } from "../results/reporting/audiences.ts";
import { confidence } from "../results/reporting/confidence.ts";
import { learning } from "../results/reporting/learning.ts";
import { NONE, numberOption, type Option, POINT, type ReportRequest } from "../results/reporting/request.ts";
import { status } from "../results/reporting/status.ts";
import { systemUsage } from "../results/reporting/system-usage.ts";
import { mainGoal, oneOfKnown, readQuery, type WrittenQuery } from "../results/stats/query.ts";
import { demandAdmin, type Env, forReaders } from "./access/authorize.ts";
import { Refused } from "./http/failure.ts";
import type { Services } from "./services.ts";

const REPORTS = new Map<string, (request: ReportRequest) => Promise<unknown>>([
  ["confidence", confidence],
  ["targeting-features", targetingFeatures],
  ["decision-scorecard", decisionScorecard],
  ["learning", learning],
]);

export const optionsOf =
  ({ req }: Context): Option =>
  (name) =>
    req.query(name) ?? req.header(`x-mpath-${name}`);

export function writtenQuery(option: Option): WrittenQuery {
  const names = ["dataset", "agent", "from", "thru", "traits", "segment", "policy", "goal"];
  return Object.fromEntries(
    names.flatMap((name) => (option(name) && option(name) !== NONE ? [[name, option(name)]] : [])),
  );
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
    .get("/:account/report/status", forReaders(services), async (c) => {
      const { project } = live.current;
      const option = optionsOf(c);
      const days = numberOption(
        option,
        "days",
        14,
        "a whole number from 1 to 1000",
        (value) => Number.isInteger(value) && value >= 1 && value <= 1000,
      );
      const codes = option("codes")
        ?.split(",")
        .map((code) => code.trim())
        .filter(Boolean);
      const agents = codes?.length ? codes.map(agentNamed) : project.agents;
      return c.json({
        data: await status(
          project,
          store,
          agents,
          await readQuery(project, store, writtenQuery(option)),
          days,
        ),
      });
    })

    .get("/:account/:agent/report/:name/:from/:thru?", forReaders(services), async (c) => {
      const { project, dayOf } = live.current;
      const { agent: code, name, from, thru = from } = c.req.param();
      const option = optionsOf(c);
      const report = REPORTS.get(name);
      if (!report && name !== "system-usage")
        throw new Refused(
          404,
          `There is no report "${name}". There are ${[...REPORTS.keys()].join(", ")} and system-usage`,
        );
      const agent = report || code !== "-" ? agentNamed(code) : undefined;
      oneOfKnown("point", option("point") || POINT, [POINT]);
      const query = (await readQuery(project, store, {
        ...writtenQuery(option),
        agent: agent?.code,
        from,
        thru,
      })) as ReportRequest["query"];
      const range = { agent: code, dateFrom: query.from, dateThru: query.thru };
      if (report && agent)
        return c.json({
          ...range,
          data: await report({
            project,
            store,
            agent,
            query,
            option,
            goal: query.goal ?? mainGoal(project, agent),
          }),
        });
      await meters.saveCalls(store, dayOf(Date.now()));
      return c.json({ ...range, data: await systemUsage(store, query) });
    })

    .get("/:account/export/:kind", forReaders(services, { signed: true }), async (c) => {
      const kind = oneOfKnown("export", c.req.param("kind"), [...EXPORT_KINDS]) as ExportRequest["kind"];
      // Events name visitors; aggregates do not.
      if (kind === "events") demandAdmin(c);
      const format = oneOfKnown(
        "format",
        c.req.query("format") ?? "csv",
        Object.keys(EXPORT_FORMATS),
      ) as ExportRequest["format"];
      const { dataset, agent, from, thru } = await readQuery(
        live.current.project,
        store,
        writtenQuery((name) => c.req.query(name)),
      );
      const pages = (await exportData(store, { kind, format, dataset, agent, from, thru }))[
        Symbol.asyncIterator
      ]();
      // Pulled only as fast as the client reads. A failure breaks the connection, so a part cannot pass for the whole.
      const body = new ReadableStream({
        async pull(controller) {
          const page = await pages.next();
          if (page.done) controller.close();
          else controller.enqueue(Buffer.from(page.value));
        },
      });
      return c.body(body, 200, {
        "Content-Type": `${EXPORT_FORMATS[format]}; charset=utf-8`,
        "Content-Disposition": `attachment; filename="${agent ?? "waxwing"}-${kind}.${format}"`,
        "Transfer-Encoding": "chunked",
      });
    });
}
