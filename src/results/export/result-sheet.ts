import type { Project } from "../../project/project.ts";
import type { Goal } from "../../project/schema/settings.ts";
import { explainAdjustment } from "../stats/adjustment.ts";
import type { ReportQuery } from "../stats/query.ts";
import { type AgentResult, buildReport, type GoalReport } from "../stats/report.ts";
import { goalName } from "../stats/trial.ts";
import type { Store } from "../store/store.ts";
import type { Line, Sheet } from "./sheet.ts";

const COLUMNS = [
  ...[
    "Test",
    "Goal",
    "Variation",
    "Name",
    "Visitors",
    "Converted",
    "Rate %",
    "Conversions",
    "Value",
    "Currency",
  ],
  ...["Value per conversion", "Value per visitor", "Lift %", "Lift from %", "Lift to %", "Note", "Verdict"],
] as const;

const rounded = (value: number | null | undefined, factor = 1) =>
  value == null ? undefined : Number((value * factor).toFixed(2));

function linesOf(test: string, { name, choices, verdict, goal: judged }: AgentResult, goal: Goal): Line[] {
  const rows = Object.entries(choices).map(([code, choice]) => ({
    code,
    name: choice.name,
    visitors: choice.visitors,
    ...(choice.goals[goal.code] as GoalReport),
  }));
  const note = explainAdjustment(rows, goal.windowDays);
  return rows.map((row) => {
    const hasValue = !!goal.value || row.value !== row.count;
    const [low, high] = row.ofMean?.sequential.lift ?? [];
    return {
      Test: name || test,
      Goal: goalName(goal),
      Variation: row.code,
      Name: row.name,
      Visitors: row.visitors,
      Converted: row.converted,
      "Rate %": rounded(row.compared.rate, 100),
      Conversions: row.count,
      Value: hasValue ? rounded(row.value) : undefined,
      Currency: goal.value?.currency,
      "Value per conversion": hasValue && row.count ? rounded(row.value / row.count) : undefined,
      "Value per visitor": hasValue ? rounded(row.compared.mean) : undefined,
      "Lift %": rounded(row.lift, 100),
      "Lift from %": rounded(low, 100),
      "Lift to %": rounded(high, 100),
      Note: note,
      Verdict: goal.code === judged ? verdict.sentence : undefined,
    } satisfies Record<(typeof COLUMNS)[number], unknown>;
  });
}

/** The results as people read them: a line for each test, goal and variation. */
export async function resultSheet(project: Project, store: Store, query: ReportQuery): Promise<Sheet> {
  const { agents } = await buildReport(project, store, query);
  async function* pages() {
    for (const [code, result] of Object.entries(agents)) {
      const own = result.choices[result.control]?.goals ?? {};
      const goals = project.settings.goals.filter((goal) => Object.hasOwn(own, goal.code));
      yield goals.flatMap((goal) => linesOf(code, result, goal));
    }
  }
  return { columns: [...COLUMNS], pages: pages() };
}
