import type { Cursor } from "../files/cursor.ts";

const wordAt = (cursor: Cursor) => cursor.text?.trim().toLowerCase();

/** A tool is written as its name, or as an object with one. */
const nameAt = (tool: Cursor) => wordAt(tool) ?? wordAt(tool.get("name"));

/** Google Analytics gets codes with underscores for their dashes: see snippet/analytics/variant-string.ts. */
function checkApartInGa4(owners: Cursor[]) {
  const seen = new Map<string, string>();
  for (const field of owners.map((owner) => owner.get("code"))) {
    const { code } = field;
    if (!code) continue;
    const sent = code.replaceAll("-", "_");
    const other = seen.get(sent) ?? code;
    if (other !== code)
      field.warn(`Google Analytics cannot tell "${code}" from "${other}": both are sent as "${sent}".`);
    seen.set(sent, other);
  }
}

/** Warns of settings for a site's other tools that contradict each other or do nothing. */
export function checkIntegrations(settings: Cursor, agents: Cursor[]) {
  const consent = settings.get("consent");
  if (settings.get("consentPlatform").value && wordAt(consent) === "not-required")
    consent.warn('This has no effect: with a "consentPlatform", consent is required. Remove one of the two.');

  const names = new Set<string | undefined>();
  for (const tool of settings.get("analytics").items) {
    const name = nameAt(tool);
    if (name && names.has(name))
      tool.warn(`"${name}" is listed more than once. Only its last entry is used.`);
    names.add(name);
  }
  if (!names.has("ga4")) return;
  checkApartInGa4(agents);
  for (const agent of agents) checkApartInGa4(agent.get("choices").items);
}
