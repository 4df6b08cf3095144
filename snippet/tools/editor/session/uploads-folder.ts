import { remembered } from "./remembered.ts";
import { link } from "./requests.ts";

/** Where visitors get uploads: beside the script, as this file is. */
export const scriptFolder =
  (document.currentScript as HTMLScriptElement | null)?.src.replace(/[^/]*$/, "") ?? "";

/** The site's policy allows images from beside the script, and not from the dashboard. */
export const isDashboardBlocked = remembered("blocked", false);

/** Where the draft gets them. A static host has a new one only after the next build, and the dashboard at once. */
export const uploadsFolder = () => (!isDashboardBlocked.peek() && link.address()) || scriptFolder;
