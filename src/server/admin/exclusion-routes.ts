import { Hono } from "hono";
import { z } from "zod";
import { describeExclusion, readExclusion } from "../../results/exclusions/exclude.ts";
import { oneOfKnown } from "../../results/stats/query.ts";
import type { Env } from "../access/authorize.ts";
import { limitBody } from "../http/body-limit.ts";
import { Refused, success } from "../http/failure.ts";
import { jsonBody } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import { longJob } from "./long-job.ts";

const text = z.string().optional();
const written = z.strictObject({
  visitor: text,
  from: text,
  thru: text,
  arrived: z.boolean().optional(),
  agent: text,
  goal: text,
  reason: text,
});

/** Finding bad data, taking it out of the counts, and counting again. */
export const exclusionRoutes = ({ live, store, workshop, log }: Services) =>
  new Hono<Env>()
    .post("/recount", longJob, async (c) =>
      success(c, { visitors: await workshop.run("recount", live.current.project, undefined) }),
    )

    .get("/exclusions", async (c) => {
      const listed = (await store.exclusions()).map((exclusion) => {
        // Only the admin key sees visitors' ids.
        const shown =
          c.get("role") === "admin" || !exclusion.visitor ? exclusion : { ...exclusion, visitor: "…" };
        return { ...shown, covers: describeExclusion(shown, live.current.project.settings.timezone) };
      });
      return success(c, listed);
    })

    .post("/exclusions", longJob, limitBody(), jsonBody(written), async (c) => {
      const { project } = live.current;
      const outcome = await workshop.run("exclude", project, readExclusion(project, c.req.valid("json")));
      log.info({ exclusion: outcome.exclusion.id, visitors: outcome.visitors }, "Added an exclusion.");
      return success(c, outcome);
    })

    .delete("/exclusions/:id", longJob, async (c) => {
      const id = c.req.param("id");
      if (!(await store.exclusions()).some((each) => each.id === id))
        throw new Refused(404, "There is no such exclusion");
      const outcome = await workshop.run("undoExclusion", live.current.project, id);
      log.info({ exclusion: id, visitors: outcome.visitors }, "Removed an exclusion.");
      return success(c, outcome);
    })

    .get("/suspects/:agent", longJob, async (c) => {
      const { project } = live.current;
      const agent = oneOfKnown(
        "agent",
        c.req.param("agent"),
        project.agents.map(({ code }) => code),
      );
      return success(c, await workshop.run("findSuspects", project, agent));
    });
