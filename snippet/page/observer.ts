/** The one MutationObserver, and where it looks. */
export let observer: MutationObserver;

/** Each round looks at the children of the open elements, which many inline scripts would make quadratic. */
const MAX_ROUNDS = 30;

let roundsLeft = 0;
let covered: WeakSet<Node>;

export const isLoading = () => document.readyState === "loading";

/** Outlasts `isLoading`: the records of the last chunk arrive once the document says that it is parsed. */
export let hasParserRecords: boolean;

export const noteLoading = () => {
  hasParserRecords = isLoading();
};

/**
 * WebKit can draw a frame between parsing a chunk and delivering its records, which shows the original.
 * But a frame that updates an animation delivers them first, even before its `requestAnimationFrame`
 * callbacks. So while the page loads, each frame gets an empty animation to finish.
 * https://drafts.csswg.org/web-animations-1/#update-animations-and-send-events
 */
const deliverBeforeFrames = () => {
  if (isLoading()) document.documentElement.animate(null).onfinish = deliverBeforeFrames;
};

export const createObserver = (callback: (records: MutationRecord[]) => void) => {
  observer = new MutationObserver(callback);
  if (WITH.watch) noteLoading();
};

export const observe = (node: Node, subtree = true) =>
  observer.observe(node, {
    subtree,
    childList: true,
    characterData: WITH.watch,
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
export const observeNewNodes = () => {
  if (!roundsLeft) return;
  if (!isLoading() || !--roundsLeft) {
    roundsLeft = 0;
    // Dropping the many small registrations also drops those on shadow roots, which must stay.
    if (!WITH.shadow) observer.disconnect();
    return observe(document);
  }
  for (let open: Node | null = document; open; open = open.lastChild) {
    if (!covered.has(open)) observe(open, false);
    for (let closed = open.previousSibling; closed; closed = closed.previousSibling) {
      if (!covered.has(closed)) observe(closed);
      covered.add(closed);
    }
  }
};

export const observeDocument = () => {
  deliverBeforeFrames();
  if (!WITH.watch) return observe(document);
  roundsLeft = MAX_ROUNDS;
  covered = new WeakSet();
  observeNewNodes();
};
