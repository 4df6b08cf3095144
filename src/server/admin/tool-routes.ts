import { type Context, Hono } from "hono";
import { z } from "zod";
import { generateTypes } from "../../compile/types.ts";
import { attemptUrl } from "../../core/attempt-url.ts";
import { toTest } from "../../core/conditions/evaluate.ts";
import { parseCondition } from "../../core/conditions/parse.ts";
import { comparisonsIn } from "../../core/conditions/tree.ts";
import { canExplode } from "../../project/checks/regex-safety.ts";
import { runtimeIn, tryFlag } from "../../project/checks/run-tests.ts";
import { isEnabled, valueTypeOf } from "../../project/flags.ts";
import { declaredTraits } from "../../project/project.ts";
import { testVisitor } from "../../project/schema/tests.ts";
import { flagOption } from "../../results/reporting/request.ts";
import { datasetsOf } from "../../results/stats/query.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { limitBody, parseBody } from "../http/body-limit.ts";
import { Refused, success } from "../http/failure.ts";
import { optionsOf } from "../report-routes.ts";
import type { Services } from "../services.ts";
import { prepareAction } from "./editor-actions.ts";

async function bodyOf<Schema extends z.ZodType>(c: Context, schema: Schema): Promise<z.output<Schema>> {
  try {
    return schema.parse(parseBody(await c.req.text()));
  } catch (error) {
    if (!(error instanceof z.ZodError || error instanceof SyntaxError)) throw error;
    throw new Refused(400, error instanceof SyntaxError ? error.message : z.prettifyError(error));
  }
}

export async function overviewOf({ live, store }: Services) {
  const { project, prehide, dayOf } = live.current;
  const { settings, env } = project;
  const datasets = await datasetsOf(project, store);
  return {
    env,
    prehide,
    datasets,
    today: dayOf(Date.now()),
    endpoint: settings.endpoint,
    timezone: settings.timezone,
    previewToken: settings.previewToken,
    notice: settings.notice,
    failure: live.failure,
    hasReported: (await store.datasets()).some((name) => name === "production" || name === "qa"),
    traits: declaredTraits(settings) ?? [],
    audiences: settings.audiences.map(({ code }) => code),
    goals: settings.goals,
    agents: project.agents.map(
      ({ code, name, status, tags, choices, pausedAt, diagram, flag, adaptive, learned }) => ({
        code,
        name,
        status,
        pausedAt,
        flag,
        learned,
        isQa: tags.includes("c-qa"),
        isExpress: !!diagram,
        isAdaptive: !!adaptive,
        choices: choices.map((choice) => ({ code: choice.code, name: choice.name })),
      }),
    ),
    flags: project.flags.map((flag) => ({
      key: flag.key,
      description: flag.description,
      tags: flag.tags,
      serverOnly: flag.serverOnly,
      type: valueTypeOf(flag),
      enabled: isEnabled(flag, env),
    })),
  };
}

export type Overview = Awaited<ReturnType<typeof overviewOf>>;

/** What the dashboard and other tools ask about a project. None of it changes anything. */
export function toolRoutes(services: Services) {
  const { live } = services;
  return new Hono<Env>()
    .get("/overview", async (c) => success(c, await overviewOf(services)))
    .get("/types", async (c) =>
      c.text(
        await generateTypes(live.current.project, { keysOnly: flagOption(optionsOf(c), "keys-only", false) }),
      ),
    )

    .post("/flags/flag/:key/try", limitBody(), async (c) => {
      const { project, runtime } = live.current;
      const { asEnabled, ...visitor } = await bodyOf(
        c,
        z.object({ ...testVisitor, asEnabled: z.boolean().optional() }),
      );
      return success(c, tryFlag(asEnabled ? runtimeIn(project) : runtime, c.req.param("key"), visitor));
    })

    .post("/match", limitBody(), async (c) => {
      const {
        conds,
        url,
        inputs,
        traits = [],
      } = await bodyOf(c, z.object({ ...testVisitor, conds: z.unknown() }));
      const mistakes: string[] = [];
      const tree = parseCondition(
        conds,
        (_, message) => mistakes.push(message),
        live.current.project.vocabulary,
      );
      const patterns = comparisonsIn(tree).flatMap(({ expected }) =>
        expected instanceof RegExp ? expected : [],
      );
      // Judging a pattern can take seconds.
      if (patterns.length) demandAdmin(c);
      if (patterns.some(canExplode))
        mistakes.push("A regular expression here could hang the page. Avoid nested and overlapping repeats.");
      const holds = mistakes.length
        ? []
        : ("all" in tree ? tree.all : [tree]).map((item) =>
            toTest(item)({ id: "", inputs, traits, seen: {}, url: attemptUrl(url) }),
          );
      return success(c, { matches: !mistakes.length && holds.every(Boolean), holds, mistakes });
    })

    .post("/editor/actions", limitBody(), async (c) =>
      success(c, (await bodyOf(c, z.array(z.unknown()).max(500))).map(prepareAction)),
    );
}
