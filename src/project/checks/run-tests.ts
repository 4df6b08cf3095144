import { isDeepStrictEqual } from "node:util";
import { toTest } from "../../core/conditions/evaluate.ts";
import { toTree } from "../../core/conditions/parse.ts";
import { withId } from "../../core/flags/api.ts";
import { evaluate } from "../../core/flags/evaluate.ts";
import { passingSession, remoteHost } from "../../core/flags/remote-host.ts";
import { CommandError } from "../../core/runtime/commands.ts";
import { toRuntime } from "../../core/runtime/definitions.ts";
import { tag } from "../../core/runtime/rules.ts";
import type { Runtime } from "../../core/runtime/types.ts";
import { definitionsOf } from "../definitions.ts";
import type { JsonDocument } from "../files/json-document.ts";
import { agentsOf } from "../flags.ts";
import { type Agent, changeSetsOf, type Project, type ProjectFlag } from "../project.ts";
import type { TestVisitor } from "../schema/tests.ts";

const sessionOf = (runtime: Runtime, { url, referrer, userAgent, inputs, traits, cookies }: TestVisitor) =>
  passingSession(runtime, { loc: url, ref: referrer, ua: userAgent, inputs, traits, cookies });

/** A flag's result for a described visitor. Nothing is recorded. */
export const tryFlag = (runtime: Runtime, key: string, visitor: TestVisitor) =>
  evaluate(
    runtime._flags ?? new Map(),
    key,
    undefined,
    withId(remoteHost(runtime, () => sessionOf(runtime, visitor))),
  );

/** The project as another environment has it, or with every flag enabled. */
export const runtimeIn = (project: Project, env?: string) =>
  toRuntime(
    definitionsOf({
      ...project,
      env,
      agents: [
        ...project.agents.filter(({ flag }) => !flag),
        ...project.flags.flatMap((flag) => agentsOf(flag, env)),
      ],
    }),
  );

/** The first gate that the visitor fails, of those that need no page. */
function failedGate(project: Project, runtime: Runtime, agent: Agent, visitor: TestVisitor) {
  const { _visit: visit } = sessionOf(runtime, visitor);
  const holds = ({ conds }: { conds: unknown }) =>
    toTest(toTree(conds, project.vocabulary))({ ...visit, traits: tag(runtime._rules, visit, agent.code) });
  if (agent.diagram && !changeSetsOf(agent).some(holds)) return "the URL conditions";
  return holds(agent) ? undefined : "the visitor conditions";
}

// Each of these two returns why its test failed, or nothing.

function testFlag(runtime: Runtime, key: string, test: ProjectFlag["tests"][number]) {
  const { value, path, source } = tryFlag(runtime, key, test);
  if (isDeepStrictEqual(value, test.value) && isDeepStrictEqual(path, test.path ?? path)) return undefined;
  const expectedPath = test.path ? ` by path [${test.path}]` : "";
  return `expected ${JSON.stringify(test.value)}${expectedPath}, actual ${JSON.stringify(value)} by path [${path}] (${source})`;
}

function testAgent(project: Project, runtime: Runtime, agent: Agent, test: Agent["tests"][number]) {
  const gate = failedGate(project, runtime, agent, test);
  const qualifies = gate === undefined;
  if (qualifies === test.qualifies) return undefined;
  return `expected "qualifies": ${test.qualifies}, actual ${qualifies}${gate ? ` (${gate} do not hold)` : ""}`;
}

/** Runs the `tests` of flags and agents, and leaves each failure in the document of its file. */
export function runTests(project: Project, documents: JsonDocument[]) {
  const runtimes = new Map<string | undefined, Runtime>();
  function runtimeFor(env?: string) {
    const runtime = runtimes.get(env) ?? runtimeIn(project, env);
    runtimes.set(env, runtime);
    return runtime;
  }

  function runEach<Test extends TestVisitor>(
    { file, tests }: { file: string; tests: Test[] },
    run: (test: Test) => string | undefined,
  ) {
    for (const [index, test] of tests.entries()) {
      let failure: string | undefined;
      try {
        failure = run(test);
      } catch (error) {
        if (!(error instanceof CommandError)) throw error;
        failure = error.message;
      }
      if (!failure) continue;
      const document = documents.find((candidate) => candidate.file === file);
      document?.complain(
        ["tests", index],
        `Test ${test.name ? `"${test.name}"` : index + 1} failed: ${failure}.`,
      );
    }
  }

  for (const flag of project.flags) runEach(flag, (test) => testFlag(runtimeFor(test.env), flag.key, test));
  for (const agent of project.agents) runEach(agent, (test) => testAgent(project, runtimeFor(), agent, test));
}
