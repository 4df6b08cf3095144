import type { Visit } from "../../src/core/conditions/visit.ts";
import { isOpenedDirectly } from "../actions/redirect.ts";
import { attempt } from "../attempt.ts";
import { prehide } from "../page/hide.ts";
import { isParsed } from "../page/parsed.ts";
import { watchers } from "../page/watch.ts";
import type { Watcher } from "../page/watcher.ts";
import { isForced } from "../qa/choose.ts";
import type { Explained } from "../qa/types.ts";
import { endedPageView, onRefresh, pageView } from "../refresh.ts";
import { reportError } from "../report/errors.ts";
import { recordSelection } from "../report/selections.ts";
import { end } from "../scope.ts";
import type { Action, Agent, DiagramNode, Run, Target } from "../types.ts";
import { views } from "../views.ts";
import { choose } from "../visitor/choose.ts";
import { visitFor } from "../visitor/visit.ts";

/** What only the QA build knows about a change set. */
export interface DecisionNotes {
  _name: string;
  _selector?: string;
  _conds: Explained[];
  _run?: Run;
  /** What the eligibility code last returned. */
  _answer?: unknown;
}

export interface Decision extends DiagramNode<Agent> {
  _conds?: () => boolean;
  _views?: string[];
  _target?: Target;
  _eligible?: (element?: Element) => unknown;
  /** In the order of the agent's choices. */
  _actions: Action[][];
  _qa?: DecisionNotes;
}

/** Whether the visitor meets the agent's own conditions. A preview passes them. */
const qualifies = (agent: Agent) => {
  if (!(WITH.visitorConds && agent._conds) || (WITH.qa && isForced(agent))) return true;
  return agent._conds((WITH.targeting ? visitFor(agent._code) : undefined) as Visit);
};

/** Handles `wa-decision`: a change set and its gates. */
export const decision = (node: Decision, agent: Agent) => {
  let current: Run | undefined;
  /** The last run had applied, and ended only because the route changed. */
  let isContinued: boolean | undefined;

  const stop = () => {
    if (current) end(current);
    current = undefined;
  };

  const start = (run: Run) => {
    const actions = node._actions[run._choice] as Action[];
    const hiders: Watcher[] = [];
    const report = (error: unknown) => reportError(run, error);

    const applyIfEligible = (element?: Element) => {
      if (WITH.gates) for (const hider of hiders) hider._stop();
      const isEligible = !(WITH.gates && node._eligible) || attempt(() => node._eligible?.(element), report);
      if (WITH.qa && node._qa) node._qa._answer = isEligible;
      // Were a second redirect to win over the first, the visitor would be counted in a variation that they never saw.
      const isLeaving = WITH.redirect && endedPageView === pageView;
      const isStray = WITH.redirect && !(WITH.qa && isForced(agent)) && isOpenedDirectly(node._actions, run);
      if (!isEligible || !qualifies(agent) || isLeaving || isStray) return stop();
      run._applied = true;
      const isRecordedByAction = (WITH.confirm || WITH.redirect) && actions.some((action) => action._confirm);
      if (!isRecordedByAction) recordSelection(run);
      for (const action of actions) attempt(() => action._handler(action, run), report);
    };

    current = run;
    if (WITH.qa && node._qa) node._qa._run = run;
    if (!(WITH.gates && node._target)) return applyIfEligible();
    attempt(() => {
      watchers._watch(run, node._target as Target, ([element], watcher) => {
        // Eligibility code may read the element, so it must be whole.
        if (!element || (node._eligible && !isParsed(element, watcher))) return;
        applyIfEligible(element);
        watcher._stop();
      });
      // While the gate waits, hide what the variation will change. Bucketing has no side effect, so we know which.
      if (!WITH.prehide || run._applied || !run._undos) return;
      for (const action of actions) {
        if (action._prehide) hiders.push(watchers._watch(run, action._target as Target, prehide));
      }
    }, report);
  };

  onRefresh((revertOnly, revertsAll) => {
    // Its URL conditions hold, and one of its view states.
    const isWanted =
      (!node._conds || node._conds()) &&
      (!(WITH.views && node._views) || node._views.some((view) => views.has(view)));
    // A preview, or a fixed rule that has come to hold, changes the choice.
    if ((WITH.qa || WITH.targeting) && current && current._choice !== choose(agent)) stop();
    const mustEnd =
      current &&
      (!isWanted ||
        (WITH.placing && revertsAll) ||
        current._pageView !== pageView ||
        (WITH.redirect && current._isOutdated?.()) ||
        (WITH.visitorConds && current._applied && !qualifies(agent)));
    if (mustEnd) {
      if (WITH.scripts) isContinued = isWanted && current?._applied;
      stop();
    }
    if (!isWanted || current || revertOnly) return;
    const choice = choose(agent);
    if (choice >= 0)
      start({ _agent: agent, _choice: choice, _pageView: pageView, _continued: isContinued, _undos: [] });
    isContinued = false;
  });
};
