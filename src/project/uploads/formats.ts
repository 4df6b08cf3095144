import { MAX_UPLOAD_BYTES, type UploadType } from "../../core/uploads.ts";
import { encodingOf } from "../files/read-text.ts";
import { isWholeAvif, isWholeGif, isWholeJpeg, isWholePng, isWholeWebp } from "./is-whole.ts";
import { checkSvg } from "./svg.ts";
import { UnfitImage } from "./unfit.ts";

export interface Format {
  label: string;
  type: UploadType;
  /** New files get the first. */
  extensions: [string, ...string[]];
}

interface Raster extends Format {
  /** Its first bytes, read as Latin-1. */
  start: RegExp;
  isWhole(bytes: Buffer): boolean;
}

const RASTERS: Raster[] = [
  { label: "PNG", type: "image/png", extensions: ["png"], start: /^\x89PNG\r\n/, isWhole: isWholePng },
  {
    label: "JPEG",
    type: "image/jpeg",
    extensions: ["jpg", "jpeg"],
    start: /^\xff\xd8\xff/,
    isWhole: isWholeJpeg,
  },
  { label: "GIF", type: "image/gif", extensions: ["gif"], start: /^GIF8[79]a/, isWhole: isWholeGif },
  { label: "WebP", type: "image/webp", extensions: ["webp"], start: /^RIFF.{4}WEBP/s, isWhole: isWholeWebp },
  {
    label: "AVIF",
    type: "image/avif",
    extensions: ["avif"],
    start: /^\0\0..ftyp(.{4}){0,8}avi[fs]/s,
    isWhole: isWholeAvif,
  },
];

const SVG: Format = { label: "SVG", type: "image/svg+xml", extensions: ["svg"] };

export const FORMATS: Format[] = [...RASTERS, SVG];

const USE_ANOTHER = "Save it as a PNG, JPEG, GIF, WebP, AVIF or SVG.";

/** What people take for a picture that a page can show. */
const OTHERS: [start: RegExp, what: string][] = [
  [/^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s, "a HEIC photo, which most browsers cannot show"],
  [/^.{4}ftyp/s, "a video"],
  [/^BM.{4}\0\0\0\0/s, "a BMP, which is too heavy for a page"],
  [/^(II[*+]\0|MM\0[*+])/, "a TIFF or a camera's raw file, which most browsers cannot show"],
  [/^%PDF-/, "a PDF or an Illustrator document, not an image"],
  [/^8BPS/, "a Photoshop document"],
  [/^\s*<(!doctype html|html)/i, "a web page, not an image"],
];

export const tooHeavy = () =>
  new UnfitImage(
    `This file is larger than the limit of ${MAX_UPLOAD_BYTES / 2 ** 20} MB. Scale it down, or save it as a JPEG or WebP.`,
  );

function looksLikeSvg(bytes: Buffer) {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, 65_536));
  return text.trimStart().startsWith("<") && /<(\w{1,40}:)?svg[\s>/]/.test(text);
}

/** Tells an image's format by its bytes. Throws an `UnfitImage` for anything that must not be published. */
export function formatOf(bytes: Buffer): Format {
  if (!bytes.length) throw new UnfitImage("This file is empty. Export or download it again.");
  if (bytes.length > MAX_UPLOAD_BYTES) throw tooHeavy();
  const head = bytes.toString("latin1", 0, 64);
  const raster = RASTERS.find(({ start }) => start.test(head));
  if (raster?.isWhole(bytes)) return raster;
  if (raster)
    throw new UnfitImage(`This ${raster.label} is damaged or cut off. Export or download it again.`);
  const other = OTHERS.find(([start]) => start.test(head))?.[1];
  if (other || !looksLikeSvg(bytes))
    throw new UnfitImage(`This is ${other ?? "not an image of a known type"}. ${USE_ANOTHER}`);
  checkSvg(bytes);
  return SVG;
}
