import { readFileSync } from "node:fs";
import { type TestInfo, test } from "playwright/test";
import { checkGoal, checkVariation, type Findings } from "./checks.ts";
import type { Plan } from "./plan.ts";
import { Obstacle } from "./visit.ts";

/** What a test attaches as "outcome", for the report. */
export interface Outcome {
  /** An index into the plan's cases; absent for a goal. */
  case?: number;
  viewport?: string;
  problems: string[];
  notes: string[];
}

async function conclude(
  info: TestInfo,
  subject: Pick<Outcome, "case" | "viewport">,
  check: Promise<Findings>,
) {
  const { problems, notes, screenshot } = await check.catch((error): Findings => {
    if (error instanceof Obstacle) return { problems: [error.message], notes: [] };
    throw error;
  });
  await info.attach("outcome", {
    body: JSON.stringify({ ...subject, problems, notes } satisfies Outcome),
    contentType: "application/json",
  });
  if (screenshot) await info.attach("page", { body: screenshot, contentType: "image/png" });
  if (problems.length)
    throw Object.assign(new Error(problems.map((problem) => `${info.title}: ${problem}`).join("\n")), {
      stack: "",
    });
}

/** Declares a plan's checks as Playwright tests. */
export function declareChecks(planFile: string) {
  const plan: Plan = JSON.parse(readFileSync(planFile, "utf8"));
  plan.cases.forEach((item, index) => {
    for (const viewport of Object.keys(plan.settings.viewports)) {
      test(`${item.agent}:${item.choice}, change set ${item.changeSet + 1}, ${viewport}`, ({
        browser,
      }, info) => conclude(info, { case: index, viewport }, checkVariation(browser, plan, item, viewport)));
    }
  });
  // Playwright refuses two tests with one title, as a goal with the same selector in two triggers would give.
  const goalsByTitle = new Map(plan.goals.map((goal) => [`Goal ${goal.goal}, ${goal.selector}`, goal]));
  for (const [title, goal] of goalsByTitle) {
    test(title, ({ browser }, info) => {
      info.setTimeout(info.timeout * goal.places.length);
      return conclude(info, {}, checkGoal(browser, plan, goal));
    });
  }
}
