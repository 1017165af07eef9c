/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Packed } from './colour.js';
import { Gamut } from './gamut.js';
import type { Work } from './slices.js';
import { OPEN } from './solids.js';
import type { GreyScale } from './tones.js';

/** Where a pixel's error goes, and how it bears on the choice of ink. */
export interface Kernel {
  /** To the next pixel, and the one after. */
  readonly ahead: readonly [number, number];
  /** To the row below: behind, straight down, ahead; and two rows down. */
  readonly below: readonly [number, number, number, number];
  /** Above 1, error is paid off sooner, so sparse dots start at an edge and not well past it. */
  readonly urgency: number;
  /** How far the threshold wanders, which breaks up worms and regular patches. */
  readonly jitter: number;
}

export const KERNELS = {
  auto: {
    ahead: [0.5, 0],
    below: [0.25, 0.25, 0, 0],
    urgency: 2,
    jitter: 0,
  },
  'floyd-steinberg': {
    ahead: [7 / 16, 0],
    below: [3 / 16, 5 / 16, 1 / 16, 0],
    urgency: 1,
    jitter: 0,
  },
  // It drops a quarter of the error, which in linear light would blacken every shadow.
  atkinson: { ahead: [1 / 8, 1 / 8], below: [1 / 8, 1 / 8, 1 / 8, 1 / 8], urgency: 5, jitter: 0 },
} as const satisfies Record<string, Kernel>;

interface Row {
  readonly colours: Int32Array;
  readonly inks: Uint8Array;
  /** Comes in as the error from the rows above, and leaves as this row's. One pixel of margin. */
  readonly errors: Float32Array;
  readonly y: number;
  readonly direction: number;
}

/** Fills the `OPEN` pixels by error diffusion in linear light. The others take in no error. */
export function* diffuse(
  { colours, width, height }: Packed,
  inks: Uint8Array,
  shades: GreyScale | Gamut,
  kernel: Kernel,
): Work {
  const channels = shades instanceof Gamut ? 3 : 1;
  const rows = [0, 1, 2].map(() => new Float32Array(channels * (width + 2)));
  for (let y = 0; y < height; y++) {
    const direction = y % 2 ? -1 : 1;
    const errors = rows[y % 3]!;
    gather(errors, rows[(y + 2) % 3]!, rows[(y + 1) % 3]!, -direction * channels, kernel);
    const [start, end] = [y * width, (y + 1) * width];
    const row = {
      colours: colours.subarray(start, end),
      inks: inks.subarray(start, end),
      errors,
      y,
      direction,
    };
    if (shades instanceof Gamut) diffuseColours(row, shades, kernel);
    else diffuseGreys(row, shades, kernel);
    yield;
  }
}

/** `step` leads to the next pixel in the direction that the row above ran. */
function gather(
  errors: Float32Array,
  above: Float32Array,
  twoAbove: Float32Array,
  step: number,
  { below: [behind, down, ahead, twoDown] }: Kernel,
): void {
  const margin = Math.abs(step);
  for (let at = margin; at < errors.length - margin; at++) {
    errors[at] =
      behind * above[at + step]! +
      down * above[at]! +
      ahead * above[at - step]! +
      twoDown * twoAbove[at]!;
  }
}

/** From -0.5 to 0.5, and the same on every run. */
function noise(x: number, y: number): number {
  const seed = Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca6b);
  return Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d) / 2 ** 32;
}

function diffuseGreys(row: Row, scale: GreyScale, kernel: Kernel): void {
  const { colours, inks, errors, y, direction } = row;
  const {
    ahead: [next, afterNext],
    urgency,
    jitter,
  } = kernel;
  const { tones } = scale;
  let last = 0;
  let beforeLast = 0;
  for (let left = inks.length, x = direction > 0 ? 0 : left - 1; left--; x += direction) {
    let error = 0;
    if (inks[x] === OPEN) {
      const tone = scale.toneOf(colours[x]!);
      const rank = scale.rankBelow(tone);
      const gap = tones[rank + 1]! - tones[rank]!;
      const threshold = tones[rank]! + gap * (0.5 + jitter * noise(x, y)) - tone;
      error = errors[x + 1]! + afterNext * beforeLast + next * last;
      const chosen = rank + +(urgency * error > threshold);
      inks[x] = scale.inks[chosen]!;
      error += tone - tones[chosen]!;
    }
    beforeLast = last;
    errors[x + 1] = last = error;
  }
}

function diffuseColours(row: Row, gamut: Gamut, kernel: Kernel): void {
  const { colours, inks, errors, y, direction } = row;
  const {
    ahead: [next, afterNext],
    urgency,
    jitter,
  } = kernel;
  const { corners, weights, points, used, inkPoints } = gamut;
  let lastL = 0,
    lastA = 0,
    lastB = 0;
  let beforeL = 0,
    beforeA = 0,
    beforeB = 0;
  for (let left = inks.length, x = direction > 0 ? 0 : left - 1; left--; x += direction) {
    const at = 3 * x + 3;
    let errorL = 0,
      errorA = 0,
      errorB = 0;
    if (inks[x] === OPEN) {
      gamut.locate(colours[x]!);
      let l = 0,
        a = 0,
        b = 0;
      // Only the inks of this colour's own mix may be chosen, so no error can tint a grey.
      let allowed = 0;
      for (let corner = 0; corner < 4; corner++) {
        const node = corners[corner]!;
        const weight = weights[corner]!;
        l += weight * points[3 * node]!;
        a += weight * points[3 * node + 1]!;
        b += weight * points[3 * node + 2]!;
        allowed |= used[node]! & -(weight > 1e-6);
      }
      errorL = errors[at]! + afterNext * beforeL + next * lastL;
      errorA = errors[at + 1]! + afterNext * beforeA + next * lastA;
      errorB = errors[at + 2]! + afterNext * beforeB + next * lastB;
      const aimL = l + urgency * errorL + jitter * noise(x, y);
      const aimA = a + urgency * errorA;
      const aimB = b + urgency * errorB;
      let chosen = 0;
      for (let least = Infinity; allowed; allowed &= allowed - 1) {
        const ink = 31 - Math.clz32(allowed & -allowed);
        const offL = aimL - inkPoints[3 * ink]!;
        const offA = aimA - inkPoints[3 * ink + 1]!;
        const offB = aimB - inkPoints[3 * ink + 2]!;
        const off = offL * offL + offA * offA + offB * offB;
        if (off < least) {
          least = off;
          chosen = ink;
        }
      }
      inks[x] = chosen;
      errorL += l - inkPoints[3 * chosen]!;
      errorA += a - inkPoints[3 * chosen + 1]!;
      errorB += b - inkPoints[3 * chosen + 2]!;
    }
    beforeL = lastL;
    beforeA = lastA;
    beforeB = lastB;
    errors[at] = lastL = errorL;
    errors[at + 1] = lastA = errorA;
    errors[at + 2] = lastB = errorB;
  }
}
