import { addDays, dayFormatter } from "../../base/time.ts";
import type { Agent, Project } from "../../project/project.ts";
import { Counts } from "../stats/counts.ts";
import { mainGoal, populations, type ReportQuery } from "../stats/query.ts";
import { mean } from "../stats/welch.ts";
import type { Store } from "../store/store.ts";

const FIELDS = ["sessionCount", "goalCount", "liftOverDefault", "liftOverRandom"] as const;

const percentOver = (value: number, base: number) => (base ? (100 * (value - base)) / Math.abs(base) : 0);

/** Each agent's last days. A date is its midnight in UTC, as in first-party files. */
export async function status(
  project: Project,
  store: Store,
  agents: Agent[],
  query: ReportQuery,
  length: number,
) {
  const thru = dayFormatter(project.settings.timezone)(Date.now());
  const days = Array.from({ length }, (_, index) => addDays(thru, index + 1 - length));
  const counts = new Counts(await store.totals({ ...query, from: days[0], thru, by: ["day"] })).groups(
    ({ agent, day }) => [`${agent} ${day}`],
  );

  const statusOf = (agent: Agent) => {
    const goal = query.goal ?? mainGoal(project, agent);
    const dates = days.map((day) => {
      const all = counts.get(`${agent.code} ${day}`) ?? new Counts([]);
      const { compared } = populations(all, query);
      const earned = mean(all.sample(goal));
      const means = agent.choices
        .filter(({ code }) => compared.visitors(code))
        .map(({ code }) => mean(compared.sample(goal, code)));
      return {
        date: Date.parse(day) / 1000,
        sessionCount: all.visitors(),
        goalCount: all.goalCount,
        liftOverDefault: percentOver(earned, mean(compared.sample(goal, agent.choices[0]?.code))),
        liftOverRandom: percentOver(earned, means.reduce((sum, each) => sum + each, 0) / (means.length || 1)),
      };
    });
    const total = (field: "goalCount" | "sessionCount") => ({
      count: dates.reduce((sum, date) => sum + date[field], 0),
      dateFrom: dates[0]?.date,
      dateThru: dates.at(-1)?.date,
    });
    const trends = Object.fromEntries(
      FIELDS.map((field) => [field, dates.map((date) => date[field])]),
    ) as Record<(typeof FIELDS)[number], number[]>;
    return {
      dates,
      today: dates.at(-1),
      trends: { dates: dates.map(({ date }) => date), ...trends },
      totals: { goals: total("goalCount"), sessions: total("sessionCount") },
    };
  };
  return Object.fromEntries(agents.map((agent) => [agent.code, statusOf(agent)]));
}
