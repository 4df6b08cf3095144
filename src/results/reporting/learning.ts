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

/** What had been learned by the end of each day with data: visitors, and value per visitor, since the start. */
export async function learning(request: ReportRequest) {
  const { project, agent, goal, query } = request;
  const { counts } = populations(
    await readCountsBy({ ...request, query: { ...query, from: "2000-01-01" } }, "day", "traits"),
    query,
  );
  const audiences = [[], ...[...counts.groups(traitsIn).keys()].sort().map((trait) => [trait])];
  const before = addDays(query.from, -1);
  const days = [...counts.groups(({ day = "" }) => [day < query.from ? before : day])].sort(([a], [b]) =>
    a < b ? -1 : 1,
  );
  // A range without new visitors still has what was learned before it.
  if (days.length === 1 && days[0]?.[0] === before) days[0][0] = query.from;
  const soFar = new Map<string, Sample[]>();
  const records = days.flatMap(([date, rows]) =>
    audiences.flatMap((traits) => {
      const own = rows.having(traits, query.traits);
      return agent.choices.map(({ code }) => {
        const sample = pool([...(soFar.get(`${traits} ${code}`) ?? []), own.sample(goal, code)]);
        soFar.set(`${traits} ${code}`, [sample]);
        return {
          date,
          agent: agent.code,
          owner: project.settings.account,
          seg: traits.find((trait) => !isFeature(trait))?.slice(SEGMENT.length) ?? NONE,
          feature: featureName(traits.filter(isFeature)),
          point: POINT,
          choice: choiceName(code),
          count: sample.size,
          val: mean(sample),
        };
      });
    }),
  );
  return records.filter(({ date }) => date !== before);
}
