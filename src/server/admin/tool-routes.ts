import { Hono } from "hono";
import { z } from "zod";
import { generateTypes } from "../../compile/types.ts";
import { attemptUrl } from "../../core/attempt-url.ts";
import { toTest } from "../../core/conditions/evaluate.ts";
import { parseCondition } from "../../core/conditions/parse.ts";
import { comparisonsIn } from "../../core/conditions/tree.ts";
import { canExplode } from "../../project/checks/regex-safety.ts";
import { runtimeIn, tryFlag } from "../../project/checks/run-tests.ts";
import { testVisitor } from "../../project/schema/tests.ts";
import { flagOption } from "../../results/reporting/request.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { limitBody } from "../http/body-limit.ts";
import { success } from "../http/failure.ts";
import { jsonBody, optionsOf } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import { overviewOf } from "./overview.ts";

const flagTrial = z.object({ ...testVisitor, asEnabled: z.boolean().optional() });
const matchQuestion = z.object({ ...testVisitor, conds: z.unknown() });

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

    .post("/flags/flag/:key/try", limitBody(), jsonBody(flagTrial), (c) => {
      const { project, runtime } = live.current;
      const { asEnabled, ...visitor } = c.req.valid("json");
      return success(c, tryFlag(asEnabled ? runtimeIn(project) : runtime, c.req.param("key"), visitor));
    })

    .post("/match", limitBody(), jsonBody(matchQuestion), async (c) => {
      const { conds, url, inputs, traits = [] } = c.req.valid("json");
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
      let isUnsafe = false;
      for (const pattern of patterns) isUnsafe ||= await canExplode(pattern);
      if (isUnsafe)
        mistakes.push("A regular expression here could hang the page. Avoid nested and overlapping repeats.");
      const conditions = "all" in tree ? tree.all : [tree];
      const visitor = { id: "", inputs, traits, seen: {}, url: attemptUrl(url) };
      const holds = mistakes.length ? [] : conditions.map((condition) => toTest(condition)(visitor));
      return success(c, { matches: !mistakes.length && holds.every(Boolean), holds, mistakes });
    });
}
