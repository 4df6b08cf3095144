import { createWatchers } from "./watchers.ts";

/** This page's watchers. */
export const watchers = /* @__PURE__ */ createWatchers();
