import type { Browser, BrowserContext, Page } from "playwright/test";
import { SCRIPT_FILE } from "../../compile/compile.ts";
import type { Step } from "../../project/schema/regress.ts";
import { injectTags, isHtml } from "../dev/inject.ts";
import { agentStates, QaSession } from "../playwright/session.ts";
import { waitUntil } from "../playwright/wait.ts";
import type { Destination, Plan } from "./plan.ts";

/** A local file arrives before any paint, which would hide the flicker that a network shows. */
const LATENCY_MS = 200;
const NAVIGATION_MS = 30_000;
const TAG_MS = 2000;

/** A reason why a page could not be checked, fit to show as it is. */
export class Obstacle extends Error {}

export interface Visit {
  context: BrowserContext;
  page: Page;
  session: QaSession;
  pageErrors: string[];
  /** The status of the last page loaded. */
  status?: number;
  /** The page had no tag, so we added one. */
  injected: boolean;
}

export interface VisitOptions {
  viewport: string;
  agent?: string;
  choice?: string;
  initScript?: string;
}

/** The pages that turned out to have no tag. They are opened again, and from then on, with one added. */
const untagged = new Set<string>();

const firstLine = (error: unknown) => (error as Error).message.split("\n")[0];

async function perform(page: Page, step: Step, global: string) {
  if ("click" in step) await page.locator(step.click).first().click();
  else if ("hover" in step) await page.locator(step.hover).first().hover();
  else if ("fill" in step) await page.locator(step.fill).first().fill(step.value);
  else if ("press" in step) await page.keyboard.press(step.press);
  else if ("waitFor" in step) await page.locator(step.waitFor).first().waitFor();
  else if ("goto" in step) await page.goto(new URL(step.goto, page.url()).href);
  else await page.evaluate(`(window.${global} ||= []).push(${JSON.stringify(step.push)})`);
}

async function addTag(context: BrowserContext) {
  await context.route("**/*", async (route) => {
    if (!route.request().isNavigationRequest()) return route.fallback();
    const response = await route.fetch({ maxRedirects: 0 });
    if (!isHtml(response.headers()["content-type"])) return route.fulfill({ response });
    await route.fulfill({
      response,
      body: injectTags(await response.body(), `<script src="/${SCRIPT_FILE}"></script>`),
    });
  });
}

async function open(browser: Browser, plan: Plan, url: string, options: VisitOptions): Promise<Visit> {
  const { width, height, mobile } = plan.settings.viewports[
    options.viewport
  ] as Plan["settings"]["viewports"][string];
  const injected = untagged.has(url);
  const context = await browser.newContext({
    viewport: { width, height },
    isMobile: mobile,
    hasTouch: mobile,
    storageState: plan.settings.storageState,
    bypassCSP: injected,
    // A service worker could answer for the script, out of our reach.
    serviceWorkers: "block",
  });
  context.setDefaultTimeout(plan.settings.timeoutMs);
  context.setDefaultNavigationTimeout(NAVIGATION_MS);
  if (injected) await addTag(context);
  const session = await QaSession.start(context, {
    files: plan.files,
    uploads: plan.uploads,
    previewToken: plan.previewToken,
    latencyMs: LATENCY_MS,
    only: true,
  });
  if (options.agent && options.choice) await session.force(options.agent, options.choice);
  if (options.initScript) await context.addInitScript(options.initScript);

  const page = await context.newPage();
  const visit: Visit = { context, page, session, pageErrors: [], injected };
  page.on("pageerror", ({ message }) => visit.pageErrors.push(message));
  page.on("response", (response) => {
    if (response.request().isNavigationRequest() && response.frame() === page.mainFrame())
      visit.status = response.status();
  });
  return visit;
}

/** Opens a page as a QA visitor for whom only the given variation runs, hands it to `inspect`, and closes it. */
export async function withVisit<Result>(
  browser: Browser,
  plan: Plan,
  { url, steps }: Destination,
  options: VisitOptions,
  inspect: (visit: Visit) => Promise<Result>,
): Promise<Result> {
  if (!url)
    throw new Obstacle(
      'There is no page to open: set "_ipe_url" to a whole URL, or to a path and pass --base-url',
    );
  const visit = await open(browser, plan, url, options);
  const { page, context, session } = visit;
  try {
    try {
      await page.goto(url, { waitUntil: "commit" });
      await page.waitForLoadState();
    } catch (error) {
      throw new Obstacle(`Cannot open ${url}: ${firstLine(error)}`);
    }
    if ((visit.status ?? 0) >= 400) throw new Obstacle(`${page.url()} answers with status ${visit.status}`);
    const hasTag = await waitUntil(
      TAG_MS,
      async () => session.events.length > 0 || (await agentStates(page)) !== undefined,
    );
    if (!hasTag) {
      if (visit.injected) throw new Obstacle(`The script does not run on ${page.url()}`);
      untagged.add(url);
      return await withVisit(browser, plan, { url, steps }, options, inspect);
    }
    for (const step of steps) {
      await perform(page, step, plan.global).catch((error) => {
        throw new Obstacle(`The step ${JSON.stringify(step)} failed: ${firstLine(error)}`);
      });
    }
    // A pointer left on what it clicked shows a hover style in some screenshots and not in others.
    if (steps.length && !steps.some((step) => "hover" in step)) await page.mouse.move(-1, -1);
    return await inspect(visit);
  } finally {
    await context.unrouteAll({ behavior: "ignoreErrors" });
    await context.close();
  }
}
