import { toTree } from "../core/conditions/parse.ts";
import { comparisonsIn } from "../core/conditions/tree.ts";
import { type Agent, actionsFor, changeSetsOf, type Project } from "../project/project.ts";
import type { ChangeSet } from "../project/schema/agent.ts";
import { parseSelector } from "../project/syntax/selector.ts";
import { prehides, selectorOf } from "./actions.ts";
import { shownChoices } from "./agents.ts";
import { type BundleOptions, bundle } from "./bundle/bundle.ts";
import { compileConditions } from "./conditions.ts";
import { Code, call, emit } from "./emit.ts";
import { constantsOf } from "./entry.ts";
import { Program } from "./program.ts";

function selectorsOf(agent: Agent, changeSet: ChangeSet): string[] {
  const selectors = shownChoices(agent)
    .flatMap(({ code }) => actionsFor(changeSet, code))
    .flatMap((action) =>
      action.module === "wa-redirect"
        ? "body"
        : prehides(action, changeSet)
          ? (selectorOf(action, changeSet) as string)
          : [],
    );
  // A style sheet of the document cannot reach into a shadow root. Nor does it know our pseudo-classes, so it
  // hides all that matches without them.
  const reachable = selectors.map(parseSelector).filter(({ hosts }) => !hosts.length);
  return [...new Set(reachable.map(({ css }) => css))];
}

/** Other values need the script's own state, which is not there this early. */
const URL_SOURCES = ["url", "urlWithoutQuery", "host", "hostname", "path", "hash", "search", "query"];

const needsPage = (conds: unknown, { vocabulary }: Project) =>
  comparisonsIn(toTree(conds, vocabulary)).some(({ source }) => !URL_SOURCES.includes(source));

/** The inline script that goes before an `async` tag, or `undefined` if there is nothing to hide. */
export async function compilePrehide(
  project: Project,
  agents: Agent[],
  options: BundleOptions,
): Promise<string | undefined> {
  const program = new Program(project.vocabulary);
  const groups = agents.flatMap((agent) =>
    changeSetsOf(agent).flatMap((changeSet) => {
      const selectors = selectorsOf(agent, changeSet).join(",");
      if (!selectors || changeSet.vstates.length) return [];
      const conds = needsPage(changeSet.conds, project)
        ? undefined
        : compileConditions(program, changeSet.conds);
      return conds ? new Code(`(${conds.source})() ? ${emit(selectors)} : ""`) : selectors;
    }),
  );
  if (!groups.length) return undefined;
  const source = program.source(
    call(program.import("snippet/inline-prehide", "prehideUntilLoaded"), groups).source,
  );
  return (
    await bundle(
      { source, functions: [], constants: constantsOf(program, project) },
      { quick: options.quick },
    )
  ).code.trim();
}
