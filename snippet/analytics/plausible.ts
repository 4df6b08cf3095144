import { pageGlobal } from "../page-global.ts";
import type { Send } from "./exposures.ts";

type Plausible = (event: string, options: object) => void;

/** https://plausible.io/docs/custom-event-goals */
export const connectPlausible = (global: string): Send | undefined => {
  const plausible = pageGlobal<Plausible>(global);
  // Its script element often has the id "plausible".
  if (typeof plausible !== "function") return;
  // An interactive event would keep every tested visit from counting as a bounce.
  return (agent, choice) =>
    plausible("Experiment Viewed", { props: { experiment: agent, variation: choice }, interactive: false });
};
