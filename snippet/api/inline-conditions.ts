import { toTest } from "../../src/core/conditions/evaluate.ts";
import { parseGrowthBook } from "../../src/core/conditions/parse-growthbook.ts";
import { MAX_PARTS, type Place } from "../../src/core/conditions/parser.ts";
import type { Test } from "../../src/core/conditions/visit.ts";

const parse = (written: unknown, place: Place) => parseGrowthBook(written as Record<string, unknown>, place);

/** Reads an inline experiment's condition as the page runs. Only GrowthBook's dialect is worth its bytes here. */
export const compileInline =
  (condition: unknown): Test =>
  (visit) =>
    !Array.isArray(condition) &&
    toTest(parse(condition, { path: [], within: [], budget: { left: MAX_PARTS }, complain() {}, parse }))({
      ...visit,
      url: new URL(location.href),
      referrer: document.referrer,
      cookies: document.cookie,
      userAgent: navigator.userAgent,
      language: navigator.language,
      timezone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    });
