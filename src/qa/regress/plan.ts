import { join, resolve } from "node:path";
import { selectorOf } from "../../compile/actions.ts";
import { compileStandIn } from "../../compile/stand-in.ts";
import { uploadsOf } from "../../compile/uploads.ts";
import type { Step as SelectorStep } from "../../core/selector-steps.ts";
import { isWebAddress } from "../../core/web-address.ts";
import { type Agent, actionsFor, changeSetsOf, credits, type Project } from "../../project/project.ts";
import type { ChangeSet } from "../../project/schema/agent.ts";
import type { RegressSettings, Step } from "../../project/schema/regress.ts";
import type { Goal, Settings } from "../../project/schema/settings.ts";
import { parseSelector } from "../../project/syntax/selector.ts";

/** A selector as written, and the selectors that lead to its matches through shadow roots. */
export interface Target {
  selector: string;
  path: string[];
  /** For a selector with our own pseudo-classes, which the QA build matches. */
  selectorSteps?: SelectorStep[][];
}

export interface Destination {
  /** Missing if the change set names no page that we can open. */
  url?: string;
  steps: Step[];
}

/** One variation of one change set. It is checked once per viewport. */
export interface Case extends Destination {
  agent: string;
  choice: string;
  control: string;
  changeSet: number;
  changeSetName: string;
  /** The page is as it was until a view state is entered, which is no flicker. */
  needsView: boolean;
  targets: Target[];
  mustChange: boolean;
  hasScript: boolean;
  redirects: boolean;
  goals: (Target & { goal: string })[];
}

export interface GoalCase extends Target {
  goal: string;
  places: (Destination & { agent?: string; choice?: string })[];
}

/** All that the test workers need. They get it as JSON. */
export interface Plan {
  settings: RegressSettings;
  global: string;
  previewToken?: string;
  files: Record<string, string>;
  uploads: Record<string, string>;
  baselines: string;
  update: boolean;
  cases: Case[];
  goals: GoalCase[];
}

function toTarget(selector: string): Target {
  const { hosts, css, steps } = parseSelector(selector);
  return { selector, path: [...hosts, css], selectorSteps: steps };
}

function locate(written: string | undefined, baseUrl: string | undefined): string | undefined {
  if (!written) return undefined;
  if (!baseUrl) return isWebAddress(written) ? written : undefined;
  const { pathname, search, hash } = new URL(written, "http://site");
  return baseUrl.replace(/\/$/, "") + pathname + search + hash;
}

/** The agent's own steps, then those of a view state. If neither has any, the first view state is pushed. */
function stepsFor({ steps }: RegressSettings, agent: Agent, { vstates }: ChangeSet): Step[] {
  const stepsOf = (code: string) => (Object.hasOwn(steps, code) ? steps[code] : undefined);
  const ofAgent = stepsOf(agent.code);
  const ofView = vstates.map(stepsOf).find(Boolean);
  if (ofAgent || ofView) return [...(ofAgent ?? []), ...(ofView ?? [])];
  return vstates[0] ? [{ push: { view: vstates[0] } }] : [];
}

/** An element that triggers a goal. */
type GoalElement = Target & { goal: Goal };

const goalElementsOf = ({ goals, regress }: Settings): GoalElement[] =>
  goals
    .filter(({ code }) => regress.goals[code] !== false)
    .flatMap((goal) =>
      [goal.on?.click, goal.on?.submit, goal.on?.visible].flatMap((selector) =>
        selector ? { ...toTarget(selector), goal } : [],
      ),
    );

function casesOf(
  agent: Agent,
  goals: GoalElement[],
  settings: RegressSettings,
  baseUrl: string | undefined,
): Case[] {
  return changeSetsOf(agent).flatMap((changeSet, index, all) =>
    agent.choices.map(({ code: choice }, position): Case => {
      const actions = actionsFor(changeSet, choice);
      // A variation may leave one page alone, as long as it changes another.
      const actsElsewhere = !actions.length && all.some((other) => actionsFor(other, choice).length);
      const selectors = actions.flatMap(
        (action) => selectorOf(action, changeSet) ?? (action.module === "wa-script" ? "body" : []),
      );
      return {
        agent: agent.code,
        choice,
        control: agent.choices[0]?.code as string,
        changeSet: index,
        changeSetName: changeSet.name ?? `Change set ${index + 1}`,
        url: locate(changeSet._ipe_url, baseUrl),
        steps: stepsFor(settings, agent, changeSet),
        needsView: changeSet.vstates.length > 0,
        targets: [...new Set(selectors)].map(toTarget),
        mustChange: position > 0 && !actsElsewhere && !settings.allowUnchanged.includes(agent.code),
        hasScript: actions.some(({ module }) => module === "wa-script"),
        redirects: actions.some(({ module }) => module === "wa-redirect"),
        goals: goals
          .filter(({ goal }) => credits(goal, agent))
          .map((item) => ({ ...item, goal: item.goal.code })),
      };
    }),
  );
}

export const baselinePath = (item: Case, viewport: string) => [
  item.agent,
  `${item.changeSet + 1}-${item.choice}-${viewport}.png`,
];

export async function makePlan(
  project: Project,
  { baseUrl = project.settings.regress.baseUrl, update = false, only = [] as string[] },
): Promise<Plan> {
  const settings = project.settings.regress;
  const agents = project.agents.filter(({ code, status }) => only.includes(code) || status !== "stopped");
  const isChosen = ({ agent }: Case) => !only.length || only.includes(agent);
  const goals = goalElementsOf(project.settings);
  const cases = agents.flatMap((agent) => casesOf(agent, goals, settings, baseUrl));

  const goalCases = goals.flatMap(({ goal: { code }, ...element }): GoalCase[] => {
    const own = cases.filter((item) => item.url && item.goals.some(({ goal }) => goal === code));
    const page = settings.goals[code];
    const places = page
      ? [{ url: locate(page.url, baseUrl), steps: page.steps }]
      : own.map(({ url, steps, agent, choice }) => ({ url, steps, agent, choice }));
    // Its element may be on the page of an agent that is not being checked.
    return own.some(isChosen) ? [{ ...element, goal: code, places }] : [];
  });

  return {
    settings: {
      ...settings,
      storageState: settings.storageState && resolve(project.dir, settings.storageState),
    },
    global: project.settings.global,
    previewToken: project.settings.previewToken,
    files: await compileStandIn(project),
    uploads: uploadsOf(project),
    baselines: join(project.dir, "baselines"),
    update,
    cases: cases.filter(isChosen),
    goals: goalCases,
  };
}
