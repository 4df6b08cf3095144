import { styleOf } from "./hit.ts";

// The colours and fonts that the page already uses.

const MAX_ELEMENTS = 3000;
const MAX_COLOURS = 18;
const MAX_FONTS = 8;

const canvas = /* @__PURE__ */ (() =>
  document.createElement("canvas").getContext("2d", { willReadFrequently: true }))();

/** Any CSS colour, such as `oklch(…)`, as "#rrggbb". One that is mostly transparent has none. */
export function toHex(colour: string): string | undefined {
  if (!canvas || !CSS.supports("color", colour)) return undefined;
  canvas.clearRect(0, 0, 1, 1);
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = canvas.getImageData(0, 0, 1, 1).data;
  return alpha < 128
    ? undefined
    : `#${[red, green, blue].map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

function byUse(values: string[]) {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([value]) => value);
}

export function paletteOf(page: Document) {
  const styles = [...page.querySelectorAll("body, body *")].slice(0, MAX_ELEMENTS).map(styleOf);
  const used = byUse(styles.flatMap((style) => [style.color, style.backgroundColor, style.borderTopColor]));
  return {
    colours: [...new Set(used.flatMap((colour) => toHex(colour) ?? []))].slice(0, MAX_COLOURS),
    fonts: byUse(styles.map((style) => style.fontFamily)).slice(0, MAX_FONTS),
  };
}

export type Palette = ReturnType<typeof paletteOf>;
