import { currentPage } from "./page/routes.ts";
import { onRefresh, refresh } from "./refresh.ts";
import type { Fire } from "./types.ts";

export const views = /* @__PURE__ */ new Set<unknown>();

let pushed: unknown;

/** The page names one view state at a time. */
export const pushView = (code: unknown) => {
  views.delete(pushed);
  views.add(code);
  pushed = code;
};

/** For triggers that say when their state ends. */
export const viewWhile =
  (code: string): Fire =>
  (active) => {
    if (active === views.has(code)) return;
    if (active) views.add(code);
    else views.delete(code);
    refresh();
  };

/** For triggers that only happen, such as a click: the view state lasts until the next page. */
export const viewAfter = (code: string): Fire => {
  const set = viewWhile(code);
  let firedOn: string;
  onRefresh(() => {
    if (firedOn && firedOn !== currentPage()) set(false);
  });
  return () => {
    firedOn = currentPage();
    set(true);
  };
};
