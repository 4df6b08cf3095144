import { OWN_DATASETS } from "../../base/defaults.ts";
import { isEnabled, valueTypeOf } from "../../project/flags.ts";
import { declaredTraits } from "../../project/project.ts";
import { datasetsOf } from "../../results/stats/query.ts";
import { promptly } from "../monitoring/vitals.ts";
import type { Services } from "../services.ts";

/** What every page of the dashboard needs to know about the project. */
export async function overviewOf({ live, store }: Services) {
  const { project, prehide, dayOf } = live.current;
  const { settings, env } = project;
  // The dashboard must open without the database, so that tests can be stopped.
  const stored = await promptly(store.ping())
    .then(() => Promise.all([datasetsOf(project, store), store.datasets()]))
    .catch(() => undefined);
  const [datasets = OWN_DATASETS, counted] = stored ?? [];
  return {
    env,
    prehide,
    datasets,
    today: dayOf(Date.now()),
    endpoint: settings.endpoint,
    timezone: settings.timezone,
    previewToken: settings.previewToken,
    notice: settings.notice,
    isDatabaseDown: !stored,
    failure: live.failure,
    setAside: live.loaded.setAside.map(({ file, text, problems }) => ({ file, isLeftOut: !text, problems })),
    hasReported: counted?.some((name) => OWN_DATASETS.includes(name)) ?? true,
    traits: declaredTraits(settings) ?? [],
    audiences: settings.audiences.map(({ code }) => code),
    goals: settings.goals,
    agents: project.agents.map(
      ({ code, name, status, tags, choices, pausedAt, diagram, flag, adaptive, learned }) => ({
        code,
        name,
        status,
        pausedAt,
        flag,
        learned,
        isQa: tags.includes("c-qa"),
        isExpress: !!diagram,
        isAdaptive: !!adaptive,
        holdback: adaptive?.holdback,
        choices: choices.map((choice) => ({ code: choice.code, name: choice.name })),
      }),
    ),
    flags: project.flags.map((flag) => ({
      key: flag.key,
      description: flag.description,
      tags: flag.tags,
      serverOnly: flag.serverOnly,
      type: valueTypeOf(flag),
      enabled: isEnabled(flag, env),
    })),
  };
}
