import { toTree } from "../core/conditions/parse.ts";
import { comparisonsIn } from "../core/conditions/tree.ts";
import { OUTBOX_FILE } from "../core/outbox.ts";
import { isWebAddress } from "../core/web-address.ts";
import { changeSetsOf, type Project } from "../project/project.ts";
import { compileQa, SCRIPT_FILE } from "./compile.ts";
import { compileOutbox } from "./outbox.ts";

/** The origins that a project's change sets name. */
function originsOf({ agents, vocabulary }: Project): string[] {
  return agents
    .flatMap(changeSetsOf)
    .flatMap(({ _ipe_url, conds }) => [
      _ipe_url,
      ...comparisonsIn(toTree(conds, vocabulary)).flatMap(({ source, expected }) =>
        source.startsWith("url") ? expected : [],
      ),
    ])
    .filter((url): url is string => typeof url === "string" && isWebAddress(url))
    .map((url) => new URL(url).origin);
}

/**
 * The files that `dev` and tests serve in place of the published ones: the QA build under the script's name,
 * taking whatever address the page has for the site's own.
 */
export async function compileStandIn(
  project: Project,
  { endpoint = project.settings.endpoint, origin = "" } = {},
): Promise<Record<string, string>> {
  const standInFor = [...new Set([origin, ...originsOf(project)])].filter(Boolean);
  // Browsers refuse a cookie for a domain that the page is not on.
  const local = { ...project, settings: { ...project.settings, endpoint, cookieDomain: undefined } };
  const { ext, output } = await compileQa(local, { quick: true, standInFor });
  return { ...ext.files, [OUTBOX_FILE]: await compileOutbox(), [SCRIPT_FILE]: output.code };
}
