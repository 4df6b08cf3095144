/**
 * Runs in the page. Writes a selector for every element, makes seeded changes of one kind, each to the page as it
 * first was, and counts what each selector then finds: for all elements, and for those outside exact twins.
 */
export function measureSturdiness({ kind, seed, changes }) {
  const { selectorFor, matchesOf } = window.selectors;
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const pick = (items) => items[Math.floor(random() * items.length)];
  const elements = [...document.body.querySelectorAll(":not(script, br)")];
  const among = (css) => elements.filter((element) => element.matches(css));

  const like = (model, text = "") => {
    const element = document.createElement(model.localName);
    if (model.className) element.className = model.className;
    element.append(text);
    return element;
  };

  // Each change returns its own undo.
  const banner = () => {
    const box = like(pick(among("header, section, nav, .container, .row, .card, .text-center")));
    box.append(
      like(pick(among("h1, h2, h3, h4, h5, [class*=heading]")), "Summer offer"),
      like(pick(among("p")), "Free delivery on every order this week."),
      like(pick(among(".btn")), pick(["Shop now", pick(among(".btn")).textContent])),
    );
    const parent = random() < 0.5 ? document.body : pick(among("header, section, footer, .container, .row"));
    parent.insertBefore(box, random() < 0.5 ? parent.firstChild : pick([...parent.children]));
    return () => box.remove();
  };

  const wrapper = () => {
    const box = random() < 0.5 ? document.createElement("div") : like(pick(among("div")));
    const element = pick(elements);
    const wrapped = random() < 0.5 && element.children.length ? [...element.childNodes] : [element];
    wrapped[0].before(box);
    box.append(...wrapped);
    return () => box.replaceWith(...wrapped);
  };

  const reorder = () => {
    const parent = pick([document.body, ...elements].filter(({ children }) => children.length > 1));
    const nodes = [...parent.childNodes];
    const order = [...parent.children];
    while (order.every((child, index) => child === parent.children[index])) {
      for (let last = order.length - 1; last > 0; last--) {
        const other = Math.floor(random() * (last + 1));
        [order[last], order[other]] = [order[other], order[last]];
      }
    }
    parent.replaceChildren(...nodes.map((node) => (node instanceof Element ? order.shift() : node)));
    return () => parent.replaceChildren(...nodes);
  };

  const LOWER = "abcdefghijklmnopqrstuvwxyz";
  const LETTERS = LOWER + LOWER.toUpperCase();
  const DIGITS = "0123456789";
  const hash = (alphabet, length) => Array.from({ length }, () => pick(alphabet)).join("");
  // Emotion, styled-components, CSS modules in Next and in Vite, and Svelte.
  const TOOLS = [
    () => `css-${hash(LOWER + DIGITS, 6)}`,
    () => `sc-${hash(LETTERS, 6)} ${hash(LETTERS, 6)}`,
    (word) => `Home_${word}__${hash(LETTERS + DIGITS, 5)}`,
    (word) => `_${word}_${hash(LOWER + DIGITS, 5)}_${hash(DIGITS, 2)}`,
    () => `svelte-${hash(LOWER + DIGITS, 7)}`,
  ];
  const themeClasses = elements.map((element) => element.getAttribute("class"));
  /** Elements with the same classes get the same generated ones: beside those, or for half of them instead. */
  const rename = (tool) => {
    const names = new Map();
    elements.forEach((element, index) => {
      const own = themeClasses[index];
      if (!own) return;
      const word = own.split(" ")[0].replace(/[^a-z]/g, "");
      if (!names.has(own)) names.set(own, names.size % 2 ? tool(word) : `${tool(word)} ${own}`);
      element.className = names.get(own);
    });
    return () => {};
  };

  const isInTwin = (element) =>
    element !== document.body &&
    ([...element.parentNode.children].some((other) => other !== element && other.isEqualNode(element)) ||
      isInTwin(element.parentNode));
  const inTwins = elements.map(isInTwin);
  const counts = { all: { found: 0, lost: 0, another: 0 }, outsideTwins: { found: 0, lost: 0, another: 0 } };
  const count = (change, times) => {
    const selectors = elements.map((element) => selectorFor(element));
    for (let round = 0; round < times; round++) {
      const undo = change();
      elements.forEach((element, index) => {
        const matches = matchesOf(selectors[index]);
        const outcome = matches.some((match) => match !== element)
          ? "another"
          : matches[0]
            ? "found"
            : "lost";
        counts.all[outcome]++;
        if (!inTwins[index]) counts.outsideTwins[outcome]++;
      });
      undo();
    }
  };

  if (kind !== "rename") count({ banner, wrapper, reorder }[kind], changes);
  for (const tool of kind === "rename" ? TOOLS : []) {
    rename(tool);
    count(() => rename(tool), changes / TOOLS.length);
  }
  return counts;
}
