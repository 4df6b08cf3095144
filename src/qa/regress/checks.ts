import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Browser, expect, type Page } from "playwright/test";
import { agentStates, unfinished } from "../playwright/session.ts";
import { waitOut, waitUntil } from "../playwright/wait.ts";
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
    return early > 0 || showedOriginal
      ? `The original of ${selector} shows before the variation (flicker)`
      : [];
  });
}

function lostGoals(item: Case, original: Capture, varied: Capture): string[] {
  return item.goals.flatMap(({ goal, selector }, index) => {
    const before = original.goals[index];
    const after = varied.goals[index];
    const isLost = (before?.present && !after?.present) || (before?.shown && !after?.shown);
    return isLost ? `The variation removes or hides ${selector}, the element of the goal ${goal}` : [];
  });
}

/** `toHaveScreenshot` throws one kind of error for every failure, and only its message tells them apart. */
function explainScreenshotError({ message }: Error): string {
  if (message.includes("two consecutive stable"))
    return "The page keeps moving, so no screenshot can be compared: mask what moves";
  const pixels = /\d+ pixels/.exec(message)?.[0];
  const otherSize = /Expected an image.*?\./.exec(message)?.[0];
  return `The screenshot differs from its baseline (${pixels ?? otherSize ?? "see the report"})`;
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
    problems.push(explainScreenshotError(error as Error));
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
      const [first] = item.targets;
      if (first)
        await waitUntil(plan.settings.timeoutMs, () => visit.page.evaluate<boolean>(isPresent(first)));
      return capture(visit, plan, item);
    }));
  originals.set(key, original);
  return original;
}

function subjectOf({ targets }: Case): string {
  const selectors = targets.map(({ selector }) => selector);
  return selectors.length ? `The variation (${selectors.join(", ")})` : "The variation";
}

/** The errors that the script reported, and those of the page that it does not have without the variation. */
function errorsOf(item: Case, { session }: Visit, original: Capture, varied: Capture): string[] {
  const problems: string[] = [];
  for (const event of session.events)
    if (event.type === "error") problems.push(`${subjectOf(item)} fails: ${event.message}`);
  const known = new Set(original.pageErrors.map(kindOf));
  for (const message of new Set(varied.pageErrors)) {
    if (item.targets.length && !known.has(kindOf(message)))
      problems.push(`${subjectOf(item)} adds a page error: ${message}`);
  }
  return problems;
}

/** What is wrong with how the variation changed the page, in `edits` edits. */
function faultsInChange(item: Case, edits: number, original: Capture, varied: Capture): string[] {
  // Markup may differ between any two loads, so that alone proves a change only if the agent could have made it.
  const changed =
    (varied.html !== original.html && (edits > 0 || item.hasScript)) ||
    differingPixels(original.screenshot, varied.screenshot) > 0;
  const problems: string[] = [];
  if (changed) problems.push(...flickers(item, original, varied));
  else if (item.mustChange) problems.push(`${subjectOf(item)} changes nothing`);
  return [...problems, ...lostGoals(item, original, varied)];
}

export async function checkVariation(
  browser: Browser,
  plan: Plan,
  item: Case,
  viewport: string,
): Promise<Findings> {
  const original = await originalOf(browser, plan, item, viewport);
  const initScript = probe(item.targets, item.agent, item.changeSet, item.needsView);
  const options = { viewport, agent: item.agent, choice: item.choice, initScript };
  return withVisit(browser, plan, item, options, async (visit) => {
    const { problems, edits } = await awaitVariation(visit, plan, item, original);
    const varied = await capture(visit, plan, item);
    const notes = visit.injected ? ["The page has no Waxwing tag, so one was added for this run"] : [];
    const findings = { problems, notes, screenshot: varied.screenshot };
    problems.push(...errorsOf(item, visit, original, varied));
    if (!problems.length && !item.redirects) problems.push(...faultsInChange(item, edits, original, varied));
    // A broken page must not become a baseline.
    if (!problems.length) await compareWithBaseline(visit.page, plan, baselinePath(item, viewport), findings);
    return findings;
  });
}

/** A goal's element must be on some page of its agents, in some variation and viewport. */
export async function checkGoal(
  browser: Browser,
  plan: Plan,
  { goal, places, ...target }: GoalCase,
): Promise<Findings> {
  // Most elements are there at once, so every viewport is tried without waiting before the first is tried patiently.
  const viewports = Object.keys(plan.settings.viewports);
  const attempts = [
    ...viewports.map((viewport) => ({ viewport, timeoutMs: 0 })),
    { viewport: viewports[0] as string, timeoutMs: plan.settings.timeoutMs },
  ];
  for (const { viewport, timeoutMs } of attempts) {
    for (const place of places) {
      const isFound = await withVisit(browser, plan, place, { viewport, ...place }, ({ page }) =>
        waitUntil(timeoutMs, () => page.evaluate<boolean>(isPresent(target)).catch(() => false)),
      );
      if (isFound) return { problems: [], notes: [] };
    }
  }
  const pages = [...new Set(places.map(({ url }) => url))].join(", ");
  const agents = [
    ...new Set(places.flatMap(({ agent, choice }) => (agent ? `${agent}:${choice}` : []))),
  ].join(", ");
  const advice = agents ? ` in ${agents}. If it is on another page, name that page in regress.goals` : "";
  return {
    problems: [`The selector ${target.selector} of the goal ${goal} matches nothing on ${pages}${advice}`],
    notes: [],
  };
}
