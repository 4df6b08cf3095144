import { Hono } from "hono";
import { z } from "zod";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { limitBody } from "../http/body-limit.ts";
import { Refused } from "../http/failure.ts";
import { jsonBody } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import { checkCode, fileResource, type Resource, settingsResource, tagOfResource } from "./resources.ts";
import { type Edit, save } from "./save.ts";
import { MAX_DEFINITION_BYTES } from "./view-routes.ts";
import { checkPrecondition, type Precondition } from "./views.ts";
import { commentParameter, noteOf } from "./write-definition.ts";

const etag = z.string().optional();

const agentWithGoals = z.strictObject({
  agent: z.strictObject({
    code: z.string(),
    /** `null` deletes it. */
    value: z.record(z.string(), z.unknown()).nullable(),
    etag,
    isNew: z.boolean().optional(),
  }),
  goals: z.strictObject({ value: z.array(z.unknown()), etag }),
});

const tagOf = (resource: Resource) => tagOfResource(resource, resource.value);

const replacing = (open: Edit["open"], part: Precondition & { value: unknown }): Edit => ({
  open,
  async change(resource) {
    checkPrecondition(part, resource.value === undefined && !resource.mistakes ? undefined : tagOf(resource));
    return { value: part.value ?? undefined };
  },
});

/** An agent and the goals name each other, so some changes are sound only if both are made. */
export const changeRoutes = ({ live, log }: Services) =>
  new Hono<Env>().post(
    "/",
    limitBody(MAX_DEFINITION_BYTES),
    commentParameter,
    jsonBody(agentWithGoals),
    async (c) => {
      demandAdmin(c);
      const { agent, goals } = c.req.valid("json");
      const code = checkCode(agent.code);
      if (agent.value && agent.value.code !== code)
        throw new Refused(400, `The agent's "value" has another code than "${code}"`);
      const edits = [
        replacing(() => fileResource(live.loaded, "agent", code), agent),
        replacing(() => settingsResource(live.loaded, "goals", []), goals),
      ];
      const { saved, warnings } = await save(live, edits, noteOf(c, c.req.valid("query").comment));
      for (const { after, revision } of saved)
        log.info({ resource: after.id, revision }, `Saved ${after.id}.`);
      const [agentTag, goalsTag] = saved.map(({ after }) => tagOf(after));
      return c.json({ status: 200, etags: { agent: agentTag, goals: goalsTag }, warnings }, 200);
    },
  );
