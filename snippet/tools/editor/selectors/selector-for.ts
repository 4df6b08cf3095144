import { isStable, isStableClass } from "./stable-names.ts";

const TEST_ATTRIBUTE = /^data-(test|cy|qa|automation)/;
/** Written by frameworks and libraries, with values that change with the state or the build. */
const CHANGING_ATTRIBUTE =
  /^data-(v-|waxwing|react|state|active|selected|index|key|loaded|styled|emotion|astro|aos|headlessui|radix)/;
/** A page has one of each, so the name alone is safe. */
const SINGULAR = /^(html|body|main|h1)$/;
const LANDMARK = /^(header|footer|nav|main|form)$/;
const MAX_ANCESTORS = 8;
const MAX_CLASSES = 6;

/** Ways to name an element by itself, the sturdiest first. */
function namesOf(element: Element): string[] {
  const tag = CSS.escape(element.localName);
  const byAttribute = (test: (name: string) => boolean) =>
    [...element.attributes]
      .filter(
        ({ name, value }) =>
          test(name) && /^[\w-]+$/.test(name) && isStable(value) && !/^(true|false)$/.test(value),
      )
      .map(({ name, value }) => `[${name}="${value}"]`);
  const classes = [...element.classList]
    .filter(isStableClass)
    .slice(0, MAX_CLASSES)
    .map((name) => `.${name}`);
  const id = element.getAttribute("id") ?? "";
  return [
    ...(isStable(id) ? [`#${id}`] : []),
    ...byAttribute((name) => TEST_ATTRIBUTE.test(name)),
    ...byAttribute(
      (name) => name.startsWith("data-") && !TEST_ATTRIBUTE.test(name) && !CHANGING_ATTRIBUTE.test(name),
    ),
    ...classes,
    ...classes.map((name) => tag + name),
    ...classes.flatMap((first, index) => classes.slice(index + 1).map((second) => first + second)),
    ...byAttribute((name) => name === "name").map((name) => tag + name),
  ];
}

function within(root: Document | ShadowRoot, element: Element): string {
  const isOnly = (selector: string) => {
    const matches = root.querySelectorAll(selector);
    return matches.length === 1 && matches[0] === element;
  };
  const tag = CSS.escape(element.localName);
  const own = namesOf(element);
  const alone = own.find(isOnly);
  if (alone) return alone;

  let ancestor = element.parentElement;
  for (let level = 0; ancestor && ancestor !== document.body && level < MAX_ANCESTORS; level++) {
    const anchors = [
      ...namesOf(ancestor),
      ...(LANDMARK.test(ancestor.localName) ? [ancestor.localName] : []),
    ];
    const found = anchors.flatMap((anchor) => [...own, tag].map((name) => `${anchor} ${name}`)).find(isOnly);
    if (found) return found;
    ancestor = ancestor.parentElement;
  }
  const parent = element.parentElement;
  if ((SINGULAR.test(tag) || !parent) && isOnly(tag)) return tag;

  // Position is the last resort, and only for the steps that need it.
  const start = parent ? `${within(root, parent)} > ` : "";
  const position =
    [...(element.parentNode as ParentNode).children]
      .filter(({ localName }) => localName === element.localName)
      .indexOf(element) + 1;
  return [...own, tag].map((name) => start + name).find(isOnly) ?? `${start}${tag}:nth-of-type(${position})`;
}

/** A selector for this element alone: by id, data attribute or lasting class before position. */
export function selectorFor(element: Element): string {
  const root = element.getRootNode() as Document | ShadowRoot;
  return (root instanceof ShadowRoot ? `${selectorFor(root.host)} >>> ` : "") + within(root, element);
}
