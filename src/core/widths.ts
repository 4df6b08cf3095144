/** The narrowest window, in CSS pixels, that counts as each kind of screen. */
export const WIDTHS = { phone: 0, tablet: 768, desktop: 1024 };

export type Width = keyof typeof WIDTHS;

export const WIDTH_NAMES = Object.keys(WIDTHS) as Width[];

const QUERIES: Record<Width, string> = {
  phone: `(width<${WIDTHS.tablet}px)`,
  tablet: `(${WIDTHS.tablet}px<=width<${WIDTHS.desktop}px)`,
  desktop: `(width>=${WIDTHS.desktop}px)`,
};

export const mediaQueryFor = (widths: Width[]) => widths.map((width) => QUERIES[width]).join();
