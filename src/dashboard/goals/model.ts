export interface GoalFile {
  code: string;
  name?: string;
  agents?: string[];
  limit?: number;
  value?: { currency?: string };
  on?: Record<string, unknown>;
}

export const credits = (goal: GoalFile, code: string) => goal.agents?.includes(code) ?? true;

export function describeTrigger({ on = {} }: GoalFile): string {
  const words: Record<string, string> = {
    click: "Click on",
    submit: "Submit of",
    visible: "Sight of",
    event: "Data layer event",
  };
  const describe = ([kind, what]: [string, unknown]) =>
    kind === "url" ? `Visit to ${[what].flat(3).at(-1)}` : `${words[kind]} ${what}`;
  return Object.entries(on).map(describe).join(", or ") || "Sent by your code";
}
