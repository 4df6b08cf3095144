import { pageGlobal } from "../page-global.ts";
import type { Send } from "./exposures.ts";
import { type Names, namesOf } from "./names.ts";

interface Segment {
  track?(event: string, properties: object): void;
}

/** https://segment.com/docs/connections/spec/ab-testing/ */
export const connectSegment = (global: string, names: Names): Send | undefined => {
  const analytics = pageGlobal<Segment>(global);
  if (!analytics?.track) return;
  return (agent, choice) => {
    const [agentName, choiceName] = namesOf(names, agent, choice);
    analytics.track?.("Experiment Viewed", {
      experiment_id: agent,
      experiment_name: agentName,
      variation_id: choice,
      variation_name: choiceName,
    });
  };
};
