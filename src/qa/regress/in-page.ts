// Code that runs in the page under test. It is text because this folder is compiled without the DOM's types.

const FIND = `({ path, selectorSteps }) => selectorSteps ? window.waxwingQa?.find(selectorSteps) ?? [] : path.reduce(
  (found, css, index) => found.flatMap((node) => [...((index ? node.shadowRoot : node)?.querySelectorAll(css) ?? [])]),
  [document])`;

const SHOWN = "(element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true })";

/** A 32-bit hash, so that markup can be compared without sending it out of the page. */
const DIGEST =
  "(text) => { let sum = 0; for (let i = 0; i < text.length; i++) sum = (sum * 31 + text.charCodeAt(i)) | 0; return sum }";

export interface Sighting {
  /** How the target looked in each frame in which it showed. */
  looks: number[];
  /** Frames in which it showed while an action on it had yet to run. */
  early: number;
}

/** Watches every animation frame, leaving a `Sighting` per target in `waxwingProbe`. */
export const probe = (targets: unknown, agent: string, changeSet: number, needsView: boolean) => `{
  const find = ${FIND}, shown = ${SHOWN}, digest = ${DIGEST};
  const targets = ${JSON.stringify(targets)};
  const sightings = window.waxwingProbe = targets.map(() => ({ looks: [], early: 0 }));
  const look = () => {
    const state = window.waxwingQa?.state().find(({ code }) => code === ${JSON.stringify(agent)})?.changeSets[${changeSet}];
    const isOpen = state ? state.open : ${!needsView};
    if (!isOpen) return;
    targets.forEach((target, index) => {
      const { selector } = target;
      const element = find(target).find(shown);
      if (!element) return;
      const sighting = sightings[index];
      const now = digest(element.outerHTML);
      if (!sighting.looks.includes(now)) sighting.looks.push(now);
      if (selector === "body") return;
      const isWaiting = !state?.applied || state.actions.some((action) => action.waiting && action.selector === selector);
      if (isWaiting) sighting.early++;
    });
  };
  const tick = () => { requestAnimationFrame(tick); look() };
  requestAnimationFrame(tick);
}`;

export interface Snapshot {
  sightings: Sighting[] | undefined;
  looks: (number | undefined)[];
  /** For each goal: whether its element is in the DOM, and whether it shows. */
  goals: { present: boolean; shown: boolean }[];
  html: number;
}

export const snapshot = (targets: unknown, goals: unknown) => `(async () => {
  const find = ${FIND}, shown = ${SHOWN}, digest = ${DIGEST};
  await document.fonts.ready;
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  const html = (root) => root.innerHTML + [...root.querySelectorAll("*")].map((element) => element.shadowRoot ? html(element.shadowRoot) : "").join("");
  return {
    sightings: window.waxwingProbe,
    looks: ${JSON.stringify(targets)}.map((target) => find(target).find(shown)).map((element) => element && digest(element.outerHTML)),
    goals: ${JSON.stringify(goals)}.map((goal) => ({ present: find(goal).length > 0, shown: find(goal).some(shown) })),
    html: digest([...document.documentElement.attributes].map(({ value }) => value) + html(document.documentElement).replace(/<script[^]*?<\\/script>|<!--[^]*?-->/g, "")),
  };
})()`;

export const isPresent = (target: unknown) => `(${FIND})(${JSON.stringify(target)}).length > 0`;
