import type { BrowserContext, Page } from "playwright/test";
import { QA_FILE_PREFIX, SCRIPT_FILE } from "../../compile/compile.ts";
import {
  type AgentState,
  QA_COOKIE,
  type QaEvent,
  type QaGlobals,
  type TestOptions,
} from "../../core/qa-state.ts";

export interface SessionOptions {
  /** Served in place of the site's own script and lazy files. */
  files?: Record<string, string>;
  /** The images of those files, as in a `Build`. */
  uploads?: Record<string, string>;
  previewToken?: string;
  /** How long those files take to arrive. */
  latencyMs?: number;
  /** Agents that are not forced do not run. */
  only?: boolean;
}

/** Makes a browser context a QA visitor whose events go to the test, and never to an endpoint. */
export class QaSession {
  readonly events: QaEvent[] = [];
  readonly #context: BrowserContext;
  readonly #options: TestOptions;
  #revision = 0;

  private constructor(context: BrowserContext, only?: boolean) {
    this.#context = context;
    this.#options = { forced: {}, only };
  }

  static async start(
    context: BrowserContext,
    { files, uploads = {}, previewToken, latencyMs = 0, only }: SessionOptions,
  ) {
    const session = new QaSession(context, only);
    await context.exposeFunction("waxwingTestEvent", (event: QaEvent) => session.events.push(event));
    // The cookie turns any published script that we do not replace into its QA build.
    await context.addInitScript(
      `try { document.cookie = ${JSON.stringify(`${QA_COOKIE}=${previewToken ?? 1};path=/`)} } catch {}`,
    );
    await session.#publish();
    if (files) {
      await context.route(/\/waxwing[\w-]*\.js(\?|$)/, async (route) => {
        const name = new URL(route.request().url()).pathname.split("/").pop() as string;
        const body = files[name.startsWith(QA_FILE_PREFIX) ? SCRIPT_FILE : name];
        if (body === undefined) return route.fallback();
        await new Promise((resolve) => setTimeout(resolve, latencyMs));
        await route.fulfill({
          body,
          contentType: "text/javascript",
          headers: { "access-control-allow-origin": "*" },
        });
      });
    }
    for (const [address, path] of Object.entries(uploads)) {
      await context.route(
        ({ pathname }) => pathname.endsWith(`/${address}`),
        (route) => route.fulfill({ path, headers: { "access-control-allow-origin": "*" } }),
      );
    }
    return session;
  }

  /** Takes effect from the next page load. `null` switches the agent off. */
  async force(agent: string, choice: string | null) {
    this.#options.forced[agent] = choice;
    await this.#publish();
  }

  /**
   * Every earlier init script still runs, in an order that Playwright leaves undefined, so each yields to a higher
   * revision: https://playwright.dev/docs/api/class-browsercontext#browser-context-add-init-script
   */
  #publish() {
    this.#revision++;
    const options = JSON.stringify({ ...this.#options, revision: this.#revision });
    return this.#context.addInitScript(
      `if (!(globalThis.waxwingTest?.revision > ${this.#revision})) globalThis.waxwingTest = ${options}`,
    );
  }
}

/** `undefined` while the page has no QA build running, or is between documents. */
export const agentStates = (page: Page): Promise<AgentState[] | undefined> =>
  page.evaluate(() => (globalThis as QaGlobals).waxwingQa?.state()).catch(() => undefined);

export const unfinished = ({ reasons, actions }: AgentState["changeSets"][number]) => [
  ...reasons,
  ...actions.flatMap(({ module, waiting }) => (waiting ? `${module}: ${waiting}` : [])),
];
