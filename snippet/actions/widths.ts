import { attempt } from "../attempt.ts";
import { reportError } from "../report/errors.ts";
import { end, onEnd } from "../scope.ts";
import type { Action, Run } from "../types.ts";

export interface AtWidths extends Action {
  _media: string;
  _action: Action;
}

/** Runs an action only while the window has one of its `widths`. A phone that is turned may leave them. */
export const atWidths = ({ _media, _action }: AtWidths, run: Run) => {
  const query = matchMedia(_media);
  // The same run in all but when it ends.
  let part: Run = { ...run, _undos: undefined };
  const follow = () =>
    attempt(
      () => {
        end(part);
        if (!query.matches) return;
        part = { ...run, _undos: [] };
        if (WITH.qa) part._partOf = run;
        _action._handler(_action, part);
      },
      (error) => reportError(run, error),
    );
  query.addEventListener("change", follow);
  onEnd(run, () => {
    query.removeEventListener("change", follow);
    end(part);
  });
  follow();
};
