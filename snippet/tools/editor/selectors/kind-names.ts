import { type Name, quote } from "./name.ts";
import { classesOf, isGenericClass } from "./stable-names.ts";

/** A page has few of each. */
const LANDMARK = /^(nav|form|aside|dialog|table|h1)$|-/;
/** Any wrapper that the site adds is one of these. */
const WRAPPER = /^(div|span)$/;
const MAX_CLASSES = 4;

function tagName({ localName }: Element): Name {
  const css = CSS.escape(localName);
  if (localName === "main") return { css, cost: 4, luck: 0.05 };
  if (localName === "header" || localName === "footer") return { css, cost: 4, luck: 0.2 };
  if (LANDMARK.test(localName)) return { css, cost: 4, luck: 0.3 };
  return { css, cost: WRAPPER.test(localName) ? 25 : 6, luck: 1 };
}

/** "masthead-heading" belongs to one part of a site, "lead" to several, and "btn" to all. */
const luckOfClass = (name: string) => (isGenericClass(name) ? 0.9 : /[-_]|[a-z][A-Z]/.test(name) ? 0.3 : 0.5);

/** The names that say what kind of thing the element is: its tag, classes, type and role. */
export function kindNames(element: Element): Name[] {
  const tag = tagName(element);
  const { meaningful, utility, stems } = classesOf(element);
  const classes = meaningful.slice(0, MAX_CLASSES).map((name) => ({
    css: `.${name}`,
    cost: isGenericClass(name) ? 5 : 4,
    luck: luckOfClass(name),
  }));
  const pairs = classes.flatMap((first, index) =>
    classes.slice(index + 1).map((second) => ({
      css: first.css + second.css,
      cost: 7,
      luck: Math.min(first.luck, second.luck),
    })),
  );
  const byAttribute = ["type", "role"].flatMap((name) => {
    const value = element.getAttribute(name);
    return value ? { css: `${tag.css}[${name}=${quote(value)}]`, cost: 7, luck: 0.7 } : [];
  });
  return [
    ...classes,
    tag,
    ...classes.map(({ css, cost, luck }) => ({
      css: tag.css + css,
      cost: cost + 1,
      luck: luck * Math.min(1, tag.luck + 0.1),
    })),
    ...pairs,
    ...byAttribute,
    ...stems.map((stem) => ({ css: `[class*=${quote(stem)}]`, cost: 11, luck: 0.3 })),
    ...utility.slice(0, MAX_CLASSES).map((name) => ({ css: `${tag.css}.${name}`, cost: 13, luck: 0.8 })),
  ];
}
