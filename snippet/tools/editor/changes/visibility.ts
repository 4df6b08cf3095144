import { isRendered } from "../page/hit.ts";
import { add } from "./change.ts";

export const toggleShown = (element: Element) => add({ module: isRendered(element) ? "wa-hide" : "wa-show" });
