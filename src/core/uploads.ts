export const MAX_UPLOAD_BYTES = 5 * 1024 * 1024;

export const UPLOAD_TYPES = [
  "image/png",
  "image/jpeg",
  "image/gif",
  "image/webp",
  "image/avif",
  "image/svg+xml",
] as const;

export type UploadType = (typeof UPLOAD_TYPES)[number];

/** An action names the project's file `uploads/hero.png` as `upload:hero.png`. */
export const UPLOAD_SCHEME = "upload:";

/** Where uploads are published, beside the script. Many sites have an "uploads" folder of their own. */
export const PUBLIC_UPLOADS = "waxwing-uploads/";

/** These characters need no escaping in a URL, in CSS or in a `srcset`. */
export const isUploadName = (name: string) => /^\w[\w@.-]{0,150}\.\w{1,8}$/.test(name);

/** Whether `upload:` is an address in this attribute. In `alt`, say, it is text. */
export const takesUploads = (attribute: string) => /^(src|srcset|poster|href|style)$/i.test(attribute);

const IN_CSS = /(\burl\(\s*["']?)upload:([^\s"'()]+)(?=["']?\s*\))/gi;
const IN_LIST = /((?:^|,)\s*)upload:([^\s,]+)/gi;

/** One address, or several with their widths or densities. */
const isAddressList = (text: string) =>
  text.split(",").every((part) => /^\S*(\s+[\d.]+[wx])?$/.test(part.trim()));

/** Replaces each reference in an address, a `srcset` or CSS. HTML must be parsed first. */
export function replaceUploads(text: string, replace: (name: string) => string): string {
  const replaceOne = (written: string, before: string, name: string) =>
    isUploadName(name) ? before + replace(name) : written;
  return (isAddressList(text) ? text.replace(IN_LIST, replaceOne) : text).replace(IN_CSS, replaceOne);
}

/** URLs may hold quotes and parentheses, which would end a `url()` in CSS. */
export const uploadsUnder = (folderUrl: string) =>
  folderUrl.replace(/['()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`) + PUBLIC_UPLOADS;

/**
 * Turns each reference in an address, a `srcset` or CSS into its public address. `folderUrl` is the script's
 * folder, and ends in a slash.
 *
 * @example
 * withUploadAddresses("url(upload:hero.png)", "https://ab.example.com/");
 * // "url(https://ab.example.com/waxwing-uploads/hero.png)"
 */
export const withUploadAddresses = (text: string, folderUrl: string): string =>
  replaceUploads(text, (name) => uploadsUnder(folderUrl) + name);
