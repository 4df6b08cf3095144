import { collector, crowd, dayAgo, TWO_WEEKS } from "./collector.ts";
import { writeProject } from "./projects.ts";

export const choicesOf = (...weights) => weights.map((weight, index) => ({ code: "ABCD"[index], weight }));

/** A server with one agent, and ways to fill its results and to edit it. */
export async function trial({ goals = [{ code: "once" }], settings, ...fields } = {}, options = {}) {
  let state = { goals, agent: { code: "a-test", choices: choicesOf(1, 1), ...fields } };
  const files = () => ({ ...settings, goals: state.goals, agents: [state.agent] });
  const server = await collector(files(), options);
  const result = async (query) => (await server.report(query))["a-test"];
  return {
    ...server,
    result,
    verdict: async (query) => (await result(query)).verdict,
    checks: async (query) =>
      (await result(query)).health.map(({ check, blocking }) => check + (blocking ? "!" : "")),
    /** Over two weeks, unless `options` say otherwise. */
    send: (choice, size, converted, options) =>
      crowd(server, choice, size, converted, { ...TWO_WEEKS, ...options }),
    /** Takes a row a day, the last of which is yesterday's: each choice's visitors and then its conversions. */
    async load(days) {
      const lines = days.flatMap((row, index) =>
        state.agent.choices.map(
          ({ code }, side) =>
            `${dayAgo(days.length - index)},a-test,${code},${row[2 * side]},${row[2 * side + 1]}`,
        ),
      );
      const { status, err } = await server.admin(
        "POST sources/crm/import",
        ["Date,Agent,Variation,Sels,once", ...lines].join("\n"),
      );
      if (status !== 200) throw new Error(err);
      /** The result at the end of a day, counted from 1. */
      return (day = days.length) => result({ dataset: "crm", thru: dayAgo(days.length + 1 - day) });
    },
    async edit({ goals: edited = state.goals, ...changes }) {
      state = { goals: edited, agent: { ...state.agent, ...changes } };
      writeProject(files(), server.dir);
      await server.services.live.reload();
      await server.services.live.history.save(server.store);
      await server.services.live.states.save(server.store);
    },
  };
}

export const repeat = (times, row) => Array.from({ length: times }, () => row);
