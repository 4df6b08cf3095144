import { OWN_DATASETS } from "../../base/defaults.ts";
import { addDays } from "../../base/time.ts";
import { type Agent, credits, type Project } from "../../project/project.ts";
import type { Goal } from "../../project/schema/settings.ts";
import type { Counts } from "./counts.ts";
import type { Evidence } from "./evidence.ts";
import { goalNamed, isNarrowed, mainGoal, type ReportQuery } from "./query.ts";

/** The moment at which a test is judged. */
export interface Moment {
  day: string;
  /** The last day that was over by then: `day` itself, or the one before. */
  lastFullDay: string;
  /** More can still arrive for `day`. */
  isOpen: boolean;
}

/** One agent under one query: who is compared, by what, and when. */
export interface Trial extends Evidence {
  agent: Agent;
  query: ReportQuery;
  control: string;
  /** The other choices. */
  variations: string[];
  /** Those that have lost their weight while others run on. */
  withdrawn: string[];
  /** The goal of the verdict. */
  goal?: Goal;
  /** All that count for the agent. */
  goals: Goal[];
  /** A plan is made for the agent's own goal and all of its visitors. */
  followsPlan: boolean;
  now: Moment;
  /** The day on which it was shipped, paused or stopped, if that is no later than `now`. */
  endedOn?: string;
  /** For sentences: "New headline (B)". */
  nameOf(choice: string): string;
}

export const goalName = ({ name, code }: Goal) => name || code;

/** The last day whose visitors have had all of a goal's window. */
export const closedThru = ({ windowDays }: Goal, { day, lastFullDay }: Moment) =>
  windowDays ? addDays(lastFullDay, -windowDays) : day;

/** Of rows that were read by day, the visitors who can be compared on a goal. */
export const withClosedWindow = (counts: Counts, goal: Goal | undefined, now: Moment) => {
  if (!goal?.windowDays) return counts;
  const last = closedThru(goal, now);
  return counts.where(({ day = "" }) => day <= last);
};

/** An imported data set may lack the agent's main goal. It is then judged by the first goal that it has. */
function defaultGoal(main: string | undefined, goals: Goal[], all: Counts, dataset: string) {
  if (OWN_DATASETS.includes(dataset)) return main;
  const codes = [main, ...goals.map(({ code }) => code)];
  return codes.find((code) => all.rows.some(({ metric }) => metric === code)) ?? main;
}

function momentOf({ all, today }: Evidence, thru: string | undefined, endedOn: string | undefined): Moment {
  // Imported days follow their source's clock, which may be ahead of the project's.
  const latest = all.rows.reduce((last, { day = "" }) => (day > last ? day : last), today);
  const stop = endedOn ?? latest;
  if (thru && thru < stop) return { day: thru, lastFullDay: thru, isOpen: false };
  return { day: stop, lastFullDay: addDays(stop, -1), isOpen: !endedOn };
}

export function toTrial(project: Project, agent: Agent, evidence: Evidence, query: ReportQuery): Trial {
  const [control = "", ...variations] = agent.choices.map(({ code }) => code);
  const weightless = agent.choices
    .slice(1)
    .filter(({ weight }) => !weight)
    .map(({ code }) => code);
  const goals = project.settings.goals.filter((goal) => credits(goal, agent));
  const ownGoal = defaultGoal(mainGoal(project, agent), goals, evidence.all, query.dataset);
  const end = query.dataset === "qa" ? undefined : evidence.states.endOf(agent.code);
  const endedOn = end === undefined ? undefined : evidence.dayOf(end);
  const now = momentOf(evidence, query.thru, endedOn);
  return {
    ...evidence,
    agent,
    query,
    control,
    variations,
    withdrawn: weightless.length < variations.length ? weightless : [],
    goal: goalNamed(project, query.goal ?? ownGoal),
    goals,
    followsPlan: !isNarrowed(query) && (query.goal ?? ownGoal) === ownGoal,
    now,
    endedOn: endedOn === now.day ? endedOn : undefined,
    nameOf(choice) {
      const name = agent.choices.find(({ code }) => code === choice)?.name;
      return name && name !== choice ? `${name} (${choice})` : choice;
    },
  };
}
