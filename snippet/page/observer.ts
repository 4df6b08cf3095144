// Where the MutationObserver looks.

/** Each round looks at the children of the open elements, which many inline scripts would make quadratic. */
const MAX_ROUNDS = 30;

export const isLoading = () => document.readyState === "loading";

/**
 * WebKit can draw a frame between parsing a chunk and delivering its records, which shows the original.
 * But a frame that updates an animation delivers them first, even before its `requestAnimationFrame`
 * callbacks. So while the page loads, each frame gets an empty animation to finish.
 * https://drafts.csswg.org/web-animations-1/#update-animations-and-send-events
 */
const deliverBeforeFrames = () => {
  if (isLoading()) document.documentElement.animate(null).onfinish = deliverBeforeFrames;
};

export const observe = (observer: MutationObserver, node: Node, subtree = true) =>
  observer.observe(node, {
    subtree,
    childList: true,
    characterData: WITH.watch || WITH.hasText,
    attributes: true,
    ...(WITH.mask && WITH.attributes ? { attributeOldValue: true } : {}),
    ...(WITH.scriptMask ? { characterDataOldValue: true } : {}),
    attributeFilter: SETTINGS.attributes,
  });

/**
 * Under a subtree observer the parser makes a record for every node of the page, which can cost more than
 * parsing. But it only appends along the path of last children. So while it runs we observe those nodes
 * alone, and the subtrees beside them: no mutation is missed, and a whole new subtree makes one record.
 */
const followParser = (observer: MutationObserver) => {
  const observedWhole = new WeakSet<Node>();
  let roundsLeft = MAX_ROUNDS;

  const observeNewNodes = () => {
    if (!roundsLeft) return;
    roundsLeft = isLoading() ? roundsLeft - 1 : 0;
    if (!roundsLeft) {
      // Dropping the many small registrations also drops those on shadow roots, which must stay.
      if (!WITH.shadow) observer.disconnect();
      return observe(observer, document);
    }
    for (let open: Node | null = document; open; open = open.lastChild) {
      if (!observedWhole.has(open)) observe(observer, open, false);
      for (let closed = open.previousSibling; closed; closed = closed.previousSibling) {
        if (!observedWhole.has(closed)) observe(observer, closed);
        observedWhole.add(closed);
      }
    }
  };
  observeNewNodes();
  return observeNewNodes;
};

/** Starts observing. If it returns a function, call that after each batch of mutations. */
export const observeDocument = (observer: MutationObserver) => {
  deliverBeforeFrames();
  if (WITH.watch) return followParser(observer);
  // Watchers that only wait for a first match stop early, so the parser's records cost them little.
  observe(observer, document);
};
