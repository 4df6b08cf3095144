/** What the page has told us about the visitor. It lasts for this document only. */

export const inputs: Record<string, unknown> = /* @__PURE__ */ Object.create(null);

export const traits = /* @__PURE__ */ new Set<string>();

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
