import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Browser, expect, type Page } from "playwright/test";
import { agentStates, unfinished, waitOut } from "../playwright/session.ts";
import { differingPixels } from "./images.ts";
import { isPresent, probe, type Snapshot, snapshot } from "./in-page.ts";
import { baselinePath, type Case, type GoalCase, type Plan } from "./plan.ts";
import { type Visit, withVisit } from "./visit.ts";

export interface Findings {
  problems: string[];
  notes: string[];
  screenshot?: Buffer;
}

interface Capture extends Snapshot {
  screenshot: Buffer;
  url: string;
  pageErrors: string[];
}

/** Time for code in short timers to act or throw. */
const SETTLE_MS = 250;

const shotOptions = (page: Page, { settings }: Plan) =>
  ({
    fullPage: true,
    animations: "disabled",
    scale: "css",
    mask: settings.masks.map((mask) => page.locator(mask)),
  }) as const;

async function capture({ page, pageErrors }: Visit, plan: Plan, item: Case): Promise<Capture> {
  await page.waitForTimeout(SETTLE_MS);
  const state: Snapshot = await page.evaluate(snapshot(item.targets, item.goals));
  const screenshot = await page.screenshot({ ...shotOptions(page, plan), timeout: 30_000 });
  return { ...state, screenshot, url: page.url(), pageErrors };
}

/** Messages differ from load to load by their ids and times. */
const kindOf = (message: string) => message.replace(/[\w-]*\d[\w-]*/g, "#");

async function awaitVariation(visit: Visit, plan: Plan, item: Case, original: Capture) {
  const { page, session } = visit;
  const stateOf = async () => (await agentStates(page))?.find(({ code }) => code === item.agent);
  const left = await waitOut(plan.settings.timeoutMs, async () => {
    if (item.redirects && page.url() !== original.url) return [];
    const changeSet = (await stateOf())?.changeSets[item.changeSet];
    if (!changeSet) return ["The script is not running on the page"];
    if (item.redirects && changeSet.applied) return ["The redirect did not happen"];
    return changeSet.applied && session.events.some(({ type }) => type === "error")
      ? []
      : unfinished(changeSet);
  });
  await page.waitForLoadState();
  const problems = left.map((reason) =>
    reason.replace(/Waiting for the selector (.*)/, "The selector $1 matches nothing"),
  );
  if (item.redirects && (visit.status ?? 0) >= 400)
    problems.push(`The redirect leads to ${page.url()}, which answers with status ${visit.status}`);
  return { problems, edits: (await stateOf())?.edits ?? 0 };
}

function flickers(item: Case, original: Capture, varied: Capture): string[] {
  return item.targets.flatMap(({ selector }, index) => {
    const { early = 0, looks = [] } = varied.sightings?.[index] ?? {};
    const before = original.looks[index];
    const showedOriginal = before !== undefined && before !== varied.looks[index] && looks.includes(before);
    return early || showedOriginal ? `The original of ${selector} shows before the variation (flicker)` : [];
  });
}

function lostGoals(item: Case, original: Capture, varied: Capture): string[] {
  return item.goals.flatMap(({ goal, selector }, index) => {
    const [before, after] = [original.goals[index], varied.goals[index]];
    const isLost = (before?.present && !after?.present) || (before?.shown && !after?.shown);
    return isLost ? `The variation removes or hides ${selector}, the element of the goal ${goal}` : [];
  });
}

async function compareWithBaseline(page: Page, plan: Plan, path: string[], { problems, notes }: Findings) {
  if (!plan.update && !existsSync(join(plan.baselines, ...path))) {
    if (existsSync(plan.baselines)) problems.push("The screenshot has no baseline: record one with --update");
    else notes.push("Screenshots are not compared until baselines are recorded with --update");
    return;
  }
  try {
    await expect(page).toHaveScreenshot(path, {
      ...shotOptions(page, plan),
      maxDiffPixelRatio: plan.settings.threshold,
      // Playwright's default lets a pale background turn white unnoticed.
      threshold: 0.05,
      timeout: 15_000,
    });
  } catch (error) {
    const { message } = error as Error;
    if (message.includes("two consecutive stable"))
      problems.push("The page keeps moving, so no screenshot can be compared: mask what moves");
    else
      problems.push(
        `The screenshot differs from its baseline (${/\d+ pixels/.exec(message)?.[0] ?? /Expected an image.*?\./.exec(message)?.[0] ?? "see the report"})`,
      );
  }
}

/** The page with no agent running is the same for every variation, so each worker loads it once. */
const originals = new Map<string, Capture>();

async function originalOf(browser: Browser, plan: Plan, item: Case, viewport: string): Promise<Capture> {
  const key = JSON.stringify([item.url, item.steps, item.targets, item.goals, viewport]);
  const original =
    originals.get(key) ??
    (await withVisit(browser, plan, item, { viewport }, async (visit) => {
      // As long as the variation would wait, so that both are captured at the same stage.
      const present = (path: string[]) => visit.page.evaluate(isPresent(path));
      await waitOut(plan.settings.timeoutMs, async () =>
        !item.targets[0] || (await present(item.targets[0].path)) ? [] : ["absent"],
      );
      return capture(visit, plan, item);
    }));
  originals.set(key, original);
  return original;
}

export async function checkVariation(
  browser: Browser,
  plan: Plan,
  item: Case,
  viewport: string,
): Promise<Findings> {
  const original = await originalOf(browser, plan, item, viewport);
  const initScript = probe(item.targets, item.agent, item.changeSet, item.needsView);
  return withVisit(
    browser,
    plan,
    item,
    { viewport, agent: item.agent, choice: item.choice, initScript },
    async (visit) => {
      const { problems, edits } = await awaitVariation(visit, plan, item, original);
      const varied = await capture(visit, plan, item);
      const findings = {
        problems,
        notes: visit.injected ? ["The page has no Waxwing tag, so one was added for this run"] : [],
        screenshot: varied.screenshot,
      };
      const where = item.targets.length
        ? ` (${item.targets.map(({ selector }) => selector).join(", ")})`
        : "";

      for (const event of visit.session.events)
        if (event.type === "error") problems.push(`The variation${where} fails: ${event.message}`);
      const known = new Set(original.pageErrors.map(kindOf));
      for (const message of new Set(varied.pageErrors)) {
        if (item.targets.length && !known.has(kindOf(message)))
          problems.push(`The variation${where} adds a page error: ${message}`);
      }
      if (!problems.length && !item.redirects) {
        // Markup may differ between any two loads, so that alone proves a change only if the agent could have made it.
        const changed =
          (varied.html !== original.html && (edits > 0 || item.hasScript)) ||
          differingPixels(original.screenshot, varied.screenshot) > 0;
        if (item.mustChange && !changed) problems.push(`The variation${where} changes nothing`);
        if (changed) problems.push(...flickers(item, original, varied));
        problems.push(...lostGoals(item, original, varied));
      }
      // A broken page must not become a baseline.
      if (!problems.length)
        await compareWithBaseline(visit.page, plan, baselinePath(item, viewport), findings);
      return findings;
    },
  );
}

/** A goal's element must be on some page of its agents, in some variation and viewport. */
export async function checkGoal(
  browser: Browser,
  plan: Plan,
  { goal, selector, path, places }: GoalCase,
): Promise<Findings> {
  // A quick round first: most elements are there at once, on one of several pages.
  for (const timeoutMs of [0, plan.settings.timeoutMs]) {
    for (const viewport of timeoutMs
      ? Object.keys(plan.settings.viewports).slice(0, 1)
      : Object.keys(plan.settings.viewports)) {
      for (const place of places) {
        const absent = await withVisit(browser, plan, place, { viewport, ...place }, ({ page }) =>
          waitOut(timeoutMs, async () =>
            (await page.evaluate(isPresent(path)).catch(() => false)) ? [] : ["absent"],
          ),
        );
        if (!absent.length) return { problems: [], notes: [] };
      }
    }
  }
  const pages = [...new Set(places.map(({ url }) => url))].join(", ");
  const agents = [
    ...new Set(places.flatMap(({ agent, choice }) => (agent ? `${agent}:${choice}` : []))),
  ].join(", ");
  const advice = agents && ` in ${agents}. If it is on another page, name that page in regress.goals`;
  return {
    problems: [`The selector ${selector} of the goal ${goal} matches nothing on ${pages}${advice}`],
    notes: [],
  };
}
