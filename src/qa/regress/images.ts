import pixelmatch from "pixelmatch";
import { PNG } from "pngjs";

/** Pages differ in height, so both are laid on a canvas that fits the larger. */
function compare(first: Buffer, second: Buffer) {
  const images = [first, second].map((file) => PNG.sync.read(file));
  const width = Math.max(...images.map((image) => image.width));
  const height = Math.max(...images.map((image) => image.height));
  const [a, b] = images.map((image) => {
    const canvas = new PNG({ width, height });
    PNG.bitblt(image, canvas, 0, 0, image.width, image.height, 0, 0);
    return canvas.data;
  });
  const difference = new PNG({ width, height });
  const pixels = pixelmatch(a as Buffer, b as Buffer, difference.data, width, height, {
    threshold: 0.02,
    alpha: 0.25,
  });
  return { pixels, difference };
}

export const differingPixels = (first: Buffer, second: Buffer) =>
  first.equals(second) ? 0 : compare(first, second).pixels;

export const differenceImage = (first: Buffer, second: Buffer): Buffer =>
  PNG.sync.write(compare(first, second).difference);
