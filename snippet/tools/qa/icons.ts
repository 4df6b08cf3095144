import { LOGO_PATH } from "../../../src/core/logo.ts";

// The bar is compiled with each project, where no library of icons is installed.

const SVG = "http://www.w3.org/2000/svg";

const PATHS = {
  logo: LOGO_PATH,
  unfold: "M6 15l6-6 6 6",
  copy: "M9 9h12v12H9zM5 15H3V3h12v2",
  end: "M6 6l12 12M18 6L6 18",
};

export function icon(name: keyof typeof PATHS) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("class", name === "logo" ? name : "icon");
  svg.ariaHidden = "true";
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", PATHS[name]);
  return svg;
}
