// Pictures made by formula, for Node and the browser alike.

/** `colourAt(x, y)` gives [r, g, b] or [r, g, b, a]. */
export function paint(width, height, colourAt) {
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) data.set(colourAt(x, y), 4 * (y * width + x));
  }
  return { data, width, height };
}

export const grey = (value) => [value, value, value];
export const WHITE = grey(255);
export const BLACK = grey(0);
export const RED = [255, 0, 0];

/** Smooth colour with a fine grain, as in a photograph. No pixel is pure black or white. */
export function scenery(x, y) {
  const grain = ((Math.imul(x * 7919 + y, x + y * 104729) >>> 8) % 17) - 8;
  const wave = (across, down) => 128 + grain + 100 * Math.sin(x / across + y / down);
  return [wave(41, 97), wave(59, -73), wave(-83, 47)];
}

export const pixelAt = ({ data, width }, x, y) => [
  ...data.subarray(4 * (y * width + x)).subarray(0, 3),
];

/** All that `prepare` reads of a panel. */
export const panelOf = (width, height, palette) => ({ width, height, palette });

/** The share of each ink, by name, among the pixels for which `where(x, y)` holds. */
export function inkShares({ inks, width, palette }, where = (x, y) => x + y >= 0) {
  const counts = {};
  let total = 0;
  inks.forEach((ink, at) => {
    if (!where(at % width, Math.floor(at / width))) return;
    counts[palette[ink].name] = (counts[palette[ink].name] ?? 0) + 1;
    total++;
  });
  return Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count / total]));
}

/** The colour that a drawing uses for each ink, and that other firmware reads. */
export const PURE = {
  black: BLACK,
  white: WHITE,
  'dark-grey': grey(0x55),
  'light-grey': grey(0xaa),
  red: RED,
  yellow: [255, 255, 0],
  green: [0, 255, 0],
  blue: [0, 0, 255],
  orange: [255, 128, 0],
};
