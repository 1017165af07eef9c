import type { InkImage } from '../../src/core/image.js';

const FORMULAS = {
  stripes: (x, y, inks) =>
    (Math.floor(x / 3) + 2 * Math.floor(y / 5) + Math.floor((x * y) / 97)) % inks,
  checker: (x, y) => (Math.floor(x / 8) + Math.floor(y / 8)) % 2,
};

export type PictureName = keyof typeof FORMULAS;

const drawn = new Map<string, InkImage>();

/** The pictures that the vendors' drivers were given. Do not change the result: it is shared. */
export function tracePicture(
  name: PictureName,
  width: number,
  height: number,
  inkCount: number,
): InkImage {
  const key = [name, width, height, inkCount].join();
  if (!drawn.has(key)) {
    const inks = new Uint8Array(width * height);
    const formula = FORMULAS[name];
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) inks[y * width + x] = formula(x, y, inkCount);
    }
    drawn.set(key, { width, height, inks });
  }
  return drawn.get(key);
}
