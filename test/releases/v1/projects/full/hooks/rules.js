export const incremental = true;

export function validateFlag(flag) {
  if (flag.tags.includes("refused")) throw new Error("validateFlag refused it");
}

export function validateAgent(agent) {
  if (agent.tags.includes("refused")) throw new Error("validateAgent refused it");
}
