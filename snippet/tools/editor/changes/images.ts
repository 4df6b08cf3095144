import { hasOwnPseudoClass } from "../../../../src/core/selector-steps.ts";
import { MAX_UPLOAD_BYTES, uploadsUnder, withUploadAddresses } from "../../../../src/core/uploads.ts";
import { mediaQueryFor } from "../../../../src/core/widths.ts";
import { areaOf, styleOf } from "../page/hit.ts";
import { ask } from "../session/requests.ts";
import { notice, page, say } from "../session/state.ts";
import { isDashboardBlocked, scriptFolder, uploadsFolder } from "../session/uploads-folder.ts";
import { actionOf, add, aim, changeActions, setStyle } from "./change.ts";

const HEAVY_BYTES = 500 * 1024;
const MEGABYTE = 1024 * 1024;
const CSS_URL = /url\("(?:[^"\\]|\\.)*"\)/;

export const isImg = (element: Element): element is HTMLImageElement => element.localName === "img";

/** Where an element's background image is: on itself, or on a ::before or ::after, which is how heroes are often dimmed. */
function backgroundOf(element: Element) {
  const view = element.ownerDocument.defaultView as Window;
  const all = ["::after", "::before", ""].map((part) => ({
    part,
    style: view.getComputedStyle(element, part),
  }));
  const found = all.find(
    ({ part, style }) => CSS_URL.test(style.backgroundImage) && (!part || style.content !== "none"),
  );
  return { part: found?.part, layers: found?.style.backgroundImage ?? "" };
}

/** The address of the image that an element shows, as an <img> or as its background. */
export const pictureOf = (element: Element) =>
  isImg(element)
    ? element.currentSrc || element.src || "data:,"
    : CSS_URL.exec(backgroundOf(element).layers)?.[0].slice(5, -2);

/** No inline style reaches a pseudo-element, so it takes a style sheet, which knows only plain CSS. */
async function setLayersOf(part: string, layers: string) {
  const { selector, widths } = aim();
  if (hasOwnPseudoClass(selector) || selector.includes(">>>")) {
    say("error", "This image is drawn by the site's style sheet. Replace it with Add CSS in the dashboard.");
    return false;
  }
  const start = `@media ${widths ? mediaQueryFor(widths) : "all"} { :is(${selector})${part} {`;
  const { error } = await changeActions((actions) => [
    ...actions.filter(({ css }) => !`${css}`.startsWith(start)),
    { module: "wa-css", css: `${start} background-image: ${layers} !important } }` },
  ]);
  return !error;
}

/** An image that shows where this element is: one that fills it, or one behind it. */
export function imageNear(element: Element, nearby: Element[]) {
  const inside = [...element.querySelectorAll("img")].find((image) => areaOf(image) > areaOf(element) / 3);
  return [element, ...(inside ? [inside] : []), ...nearby].find(pictureOf);
}

const toBase64 = (file: File) =>
  new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

/** Returns the address for an action, or nothing if the file was refused. */
export async function upload(file: File) {
  if (file.size > MAX_UPLOAD_BYTES) {
    const size = (file.size / MEGABYTE).toFixed(1);
    return say(
      "error",
      `${file.name} has ${size} MB, and the limit is ${MAX_UPLOAD_BYTES / MEGABYTE} MB. Save it smaller.`,
    );
  }
  const base64 = await toBase64(file).catch(() => say("error", `${file.name} could not be read.`));
  return base64 === undefined ? undefined : (await ask({ type: "upload", name: file.name, base64 })).result;
}

function load(src: string, folder: string) {
  const image = page.peek().window.document.createElement("img");
  return new Promise<HTMLImageElement | undefined>((resolve) => {
    Object.assign(image, { onload: () => resolve(image), onerror: () => resolve(undefined) });
    image.src = withUploadAddresses(src, folder);
  });
}

/** Loads an image as a visitor's browser would, under the site's Content Security Policy. */
export async function loadImage(src: string) {
  const [published, drafted] = await Promise.all([load(src, scriptFolder), load(src, uploadsFolder())]);
  if (published && !drafted) isDashboardBlocked.value = true;
  if (drafted && !published)
    say(
      "warning",
      `Visitors will look for this image in ${uploadsUnder(scriptFolder)}, which does not have it. Publish that folder with the script.`,
    );
  if (published || drafted) return published ?? drafted;
  say(
    "error",
    "This page cannot load that image. Check its address, and that the site's Content Security Policy allows images from there.",
  );
}

/** A drawing may have no size of its own, and a broken image has none. Their box is all there is to keep. */
function sizeOf(image: HTMLImageElement) {
  const isSized = image.naturalWidth > 1 && !/\.svg\b|^data:image\/svg/.test(image.currentSrc);
  const { paddingLeft, paddingRight, paddingTop, paddingBottom } = styleOf(image);
  const less = (length: number, ...paddings: string[]) =>
    paddings.reduce((rest, each) => rest - Number.parseFloat(each), length);
  const { width, height } = image.getBoundingClientRect();
  const size = isSized
    ? [image.naturalWidth, image.naturalHeight]
    : [
        less(width, paddingLeft, paddingRight, `${2 * image.clientLeft}`),
        less(height, paddingTop, paddingBottom, `${2 * image.clientTop}`),
      ];
  return size.every((length) => length > 0)
    ? size.map((length) => Math.round(length * 100) / 100)
    : undefined;
}

/** Gives the selected element another image, in the same box. Anything but an <img> gets it as its background. */
export async function replaceImage(element: Element, src: string) {
  if (!(await loadImage(src))) return false;
  if (isImg(element)) {
    const fit = styleOf(element).objectFit === "contain" ? "contain" : undefined;
    const box = actionOf("wa-set-image") ? {} : { size: sizeOf(element), fit };
    return !(await add({ module: "wa-set-image", src, ...box })).error;
  }
  const url = `url("${src.replace(/["\\\n]/g, encodeURIComponent)}")`;
  const { part, layers } = backgroundOf(element);
  if (part)
    return setLayersOf(
      part,
      layers.replace(CSS_URL, () => url),
    );
  // A gradient that tints the old image stays.
  const style: Record<string, string> = CSS_URL.test(layers)
    ? { "background-image": layers.replace(CSS_URL, () => url) }
    : { "background-image": url, "background-size": "cover", "background-position": "center" };
  return !(await setStyle(style)).error;
}

export async function replaceWithFile(element: Element, file: File) {
  const src = await upload(file);
  if (src && (await replaceImage(element, src)) && file.size > HEAVY_BYTES && !notice.peek())
    say(
      "warning",
      `${file.name} has ${Math.round(file.size / 1024)} KB. A slow image can cost this variation the test.`,
    );
}
