/** What is known of the visitor for this document only. */

export const inputs: Record<string, unknown> = /* @__PURE__ */ Object.create(null);

export const traits = /* @__PURE__ */ new Set<string>();

/** The choices that this document has shown, by agent, whether or not they could be stored. */
export const shown = /* @__PURE__ */ new Map<string, string>();

export let segment: string | undefined;

export const setSegment = (pushed: unknown) => {
  segment = `${pushed}`;
};

export const addTraits = (pushed: unknown) => {
  for (const item of [pushed].flat()) {
    const trait = `${item}`.replace(/^cust\//, "");
    if (!SETTINGS.traits || SETTINGS.traits.includes(trait)) traits.add(trait);
  }
};
