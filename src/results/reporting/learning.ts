import { addDays } from "../../base/time.ts";
import { SEGMENT } from "../../core/runtime/rules.ts";
import { traitsIn } from "../stats/counts.ts";
import { populations } from "../stats/query.ts";
import { mean, pool, type Sample } from "../stats/welch.ts";
import {
  choiceName,
  featureName,
  isFeature,
  NONE,
  POINT,
  type ReportRequest,
  readCountsBy,
} from "./request.ts";

/** Neither the collector nor an import accepts an earlier day. */
const FIRST_DAY = "2000-01-01";

/** What had been learned by the end of each day with data: visitors, and value per visitor, since the start. */
export async function learning(request: ReportRequest) {
  const { project, agent, goal, query } = request;
  const { counts } = populations(
    await readCountsBy({ ...request, query: { ...query, from: FIRST_DAY } }, "day", "traits"),
    query,
  );
  const audiences = [[], ...[...counts.groups(traitsIn).keys()].sort().map((trait) => [trait])];
  // Earlier days count as one, which starts the running totals and is not listed. If the range has no new visitors,
  // they are listed as its first day, since what was learned before it still holds.
  const dayBefore = addDays(query.from, -1);
  const hasNewVisitors = counts.rows.some(({ day = "" }) => day >= query.from);
  const earlierDays = hasNewVisitors ? dayBefore : query.from;
  const days = counts.sortedGroups(({ day = "" }) => [day < query.from ? earlierDays : day]);

  const records = [];
  const soFar = new Map<string, Sample>();
  for (const [date, rows] of days) {
    for (const traits of audiences) {
      const own = rows.having(traits, query.traits);
      for (const { code } of agent.choices) {
        const key = `${traits} ${code}`;
        const sample = pool([soFar.get(key) ?? pool([]), own.sample(goal, code)]);
        soFar.set(key, sample);
        if (date === dayBefore) continue;
        records.push({
          date,
          agent: agent.code,
          owner: project.settings.account,
          seg: traits.find((trait) => !isFeature(trait))?.slice(SEGMENT.length) ?? NONE,
          feature: featureName(traits.filter(isFeature)),
          point: POINT,
          choice: choiceName(code),
          count: sample.size,
          val: mean(sample),
        });
      }
    }
  }
  return records;
}
