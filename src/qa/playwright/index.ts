import { dirname, resolve } from "node:path";
import { test as base, expect, type Page } from "playwright/test";
import { compileStandIn } from "../../compile/stand-in.ts";
import { uploadsOf } from "../../compile/uploads.ts";
import { loadProject } from "../../project/load.ts";
import type { Project } from "../../project/project.ts";
import { agentStates, QaSession, unfinished } from "./session.ts";
import { waitOut } from "./wait.ts";

export { expect };

export interface WaxwingOptions {
  /**
   * A project's folder, relative to the Playwright config. Its build then answers the site's tag, so a
   * change can be tested before it is published. Without it, the published script is tested.
   */
  waxwingProject: string | undefined;
  /** For a published script whose project has a preview token. */
  waxwingToken: string | undefined;
}

export interface Goal {
  goal: string;
  value?: number;
  /** The selections that it credited, by agent. */
  sels: Record<string, string>;
}

export interface Waxwing {
  /** Gives this test a variation from the next page load on, even of a stopped or QA-only agent. `null` switches the agent off. */
  force(agent: string, choice: string | null): Promise<void>;
  /** Waits until the agent's actions have run on the page, and returns its choice. Throws with the gate that it did not pass. */
  applied(agent: string, options?: { page?: Page; timeout?: number }): Promise<string>;
  /** The latest selection of each agent, over all pages of this test. */
  selections(): Record<string, string>;
  /** The goals that were credited, in order. */
  goals(): Goal[];
  errors(): { agent: string; choice: string; message: string }[];
}

const builds = new Map<string, Promise<{ project: Project; files: Record<string, string> }>>();

function buildOnce(dir: string) {
  const build =
    builds.get(dir) ??
    loadProject(dir).then(async (project) => ({ project, files: await compileStandIn(project) }));
  builds.set(dir, build);
  return build;
}

/**
 * Playwright's `test` with a `waxwing` fixture. Visits of a test that uses it are never counted.
 *
 * @example
 * test("the new headline", async ({ page, waxwing }) => {
 *   await waxwing.force("a-hero", "B");
 *   await page.goto("/");
 *   await waxwing.applied("a-hero");
 * });
 */
export const test = base.extend<WaxwingOptions & { waxwing: Waxwing }>({
  waxwingProject: [undefined, { option: true }],
  waxwingToken: [undefined, { option: true }],

  waxwing: async ({ context, page: firstPage, waxwingProject, waxwingToken }, use, { config }) => {
    const root = config.configFile ? dirname(config.configFile) : ".";
    const local = waxwingProject === undefined ? undefined : await buildOnce(resolve(root, waxwingProject));
    const session = await QaSession.start(context, {
      files: local?.files,
      uploads: local && uploadsOf(local.project),
      previewToken: waxwingToken ?? local?.project.settings.previewToken,
    });
    const forced = new Map<string, string | null>();
    const errors = () =>
      session.events.flatMap((event) =>
        event.type === "error" ? { agent: event.agent, choice: event.choice, message: event.message } : [],
      );

    await use({
      async force(agent, choice) {
        forced.set(agent, choice);
        await session.force(agent, choice);
      },

      async applied(agent, { page = firstPage, timeout = 5000 } = {}) {
        let choice = "";
        const left = await waitOut(timeout, async () => {
          const states = await agentStates(page);
          const state = states?.find(({ code }) => code === agent);
          if (!state)
            return [
              states ? "There is no such agent" : "The page has no Waxwing tag, or its QA file did not load",
            ];
          if (forced.get(agent) && forced.get(agent) !== state.choice)
            return [`It has no choice "${forced.get(agent)}", or the page loaded before it was forced`];
          choice = state.choice as string;
          const open = state.changeSets.filter((changeSet) => changeSet.open);
          return (open.length ? open : state.changeSets).flatMap(unfinished);
        });
        left.push(...errors().flatMap((error) => (error.agent === agent ? error.message : [])));
        if (left.length) throw new Error(`${agent} was not applied on ${page.url()}:\n${left.join("\n")}`);
        return choice;
      },

      selections: () =>
        Object.fromEntries(
          session.events.flatMap((event) =>
            event.type === "selection" ? [[event.agent, event.choice]] : [],
          ),
        ),
      goals: () =>
        session.events.flatMap((event) =>
          event.type === "goal" && !event.ignored
            ? { goal: event.goal, value: event.value, sels: event.sels }
            : [],
        ),
      errors,
    });
  },
});

/**
 * Declares the tests in `declare` once for each variation of an agent, with that variation forced.
 *
 * @example
 * eachVariation(await loadProject("ab"), "a-hero", (choice) => {
 *   test("checkout works", async ({ page }) => {});
 * });
 */
export function eachVariation(source: Project | string[], agent: string, declare: (choice: string) => void) {
  const choices = Array.isArray(source)
    ? source
    : source.agents.find(({ code }) => code === agent)?.choices.map(({ code }) => code);
  if (!choices?.length) throw new Error(`There is no agent "${agent}" with choices.`);
  for (const choice of choices) {
    test.describe(`${agent}:${choice}`, () => {
      test.beforeEach(({ waxwing }) => waxwing.force(agent, choice));
      declare(choice);
    });
  }
}
