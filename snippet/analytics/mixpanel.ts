import { pageGlobal } from "../page-global.ts";
import type { Send } from "./exposures.ts";
import { type Names, namesOf } from "./names.ts";

interface Mixpanel {
  track?(event: string, properties: object): void;
  get_config?: unknown;
  config?: unknown;
}

/** https://docs.mixpanel.com/docs/experiments */
export const connectMixpanel = (global: string, names: Names): Send | undefined => {
  const mixpanel = pageGlobal<Mixpanel>(global);
  // Before `init`, the stub has no `track`. The library from npm has one, which throws for want of a configuration.
  if (!mixpanel?.track || (mixpanel.get_config && !mixpanel.config)) return;
  return (agent, choice) => {
    const [agentName, choiceName] = namesOf(names, agent, choice);
    mixpanel.track?.("$experiment_started", { "Experiment name": agentName, "Variant name": choiceName });
  };
};
