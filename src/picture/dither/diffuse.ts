/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { smaller, type Packed } from '../colour.js';
import { mixRow, type MixTables } from './gamut.js';
import { NO_INK } from '../inks.js';
import type { Work } from '../slices.js';
import { TONE_BITS, toneOf, type GreyScale } from './grey-scale.js';

/** Where a pixel's error goes, in sixteenths, and how it bears on the choice of ink. */
export interface Kernel {
  readonly next: number;
  readonly afterNext: number;
  readonly belowBehind: number;
  readonly below: number;
  readonly belowAhead: number;
  readonly twoBelow: number;
  /** Above 1, error is paid off sooner, so sparse dots start at an edge and not well past it. */
  readonly errorGain: number;
  /** How far the threshold wanders, in sixteenths. It breaks up worms and regular patches. */
  readonly jitter: number;
}

// prettier-ignore
export const KERNELS = {
  // Sierra Lite's weights.
  auto: { next: 8, afterNext: 0, belowBehind: 4, below: 4, belowAhead: 0, twoBelow: 0, errorGain: 2, jitter: 10 },
  'floyd-steinberg': { next: 7, afterNext: 0, belowBehind: 3, below: 5, belowAhead: 1, twoBelow: 0, errorGain: 1, jitter: 0 },
  // It drops a quarter of the error, which without errorGain would blacken every shadow.
  atkinson: { next: 2, afterNext: 2, belowBehind: 2, below: 2, belowAhead: 2, twoBelow: 2, errorGain: 5, jitter: 0 },
} satisfies Record<string, Kernel>;

/**
 * Fills the pixels that have no ink yet by serpentine error diffusion in linear light.
 * The other pixels swallow the error that reaches them.
 */
export function* diffuse(
  { colours, width, height }: Packed,
  inks: Uint8Array,
  tables: MixTables,
  kernel: Kernel,
): Work {
  const channels = 'nodes' in tables ? 3 : 1;
  // Each comes to its row as the error from above, and leaves as its own. One pixel of margin.
  const rows = [0, 1, 2].map(() => new Int32Array(channels * (width + 2)));
  const mixes = new Int32Array(4 * width);
  for (let y = 0; y < height; y++) {
    const errors = rows[y % 3]!;
    gather(errors, rows[(y + 2) % 3]!, rows[(y + 1) % 3]!, y % 2 ? channels : -channels, kernel);
    const row = colours.subarray(y * width, (y + 1) * width);
    const rowInks = inks.subarray(y * width, (y + 1) * width);
    if ('nodes' in tables) {
      mixRow(row, tables.nodes, tables.fractions, mixes);
      diffuseColours(mixes, rowInks, errors, y, tables.inkPoints, kernel);
    } else {
      diffuseGreys(row, rowInks, errors, y, tables, kernel);
    }
    yield;
  }
}

// Below, `imul` and `| 0` spare the engine its overflow checks, and masks stand in for branches,
// which a dither makes unpredictable.

/** `step` leads to the next pixel in the direction that the row above ran. */
function gather(
  errors: Int32Array,
  above: Int32Array,
  twoAbove: Int32Array,
  step: number,
  kernel: Kernel,
): void {
  const { belowBehind, below, belowAhead, twoBelow } = kernel;
  const margin = Math.abs(step);
  const end = errors.length - margin;
  for (let at = margin; at < end; at++) {
    errors[at] = Math.imul(belowBehind, above[at + step]!) + Math.imul(below, above[at]!) + 8;
  }
  if (!belowAhead && !twoBelow) return;
  for (let at = margin; at < end; at++) {
    errors[at]! += Math.imul(belowAhead, above[at - step]!) + Math.imul(twoBelow, twoAbove[at]!);
  }
}

/**
 * Even noise (the R2 sequence) of up to ±128 × `jitter` / 16. It is strongest where `mix`, 0 to 256,
 * is near the middle and patterns form, and weak among sparse dots, which it would only bunch.
 */
function noise(x: number, y: number, mix: number, jitter: number): number {
  const even = (Math.imul(x, 0xc13fa9a9) + Math.imul(y, 0x91e10da5)) >> 24;
  return Math.imul(Math.imul(even, jitter), (Math.imul(mix, 256 - mix) + 1024) | 0) >> 18;
}

function diffuseGreys(
  colours: Int32Array,
  inks: Uint8Array,
  errors: Int32Array,
  y: number,
  scale: GreyScale,
  kernel: Kernel,
): void {
  const { next, afterNext, errorGain, jitter } = kernel;
  const { tones, ranks, mixes, parts, inks: inksByRank } = scale;
  const direction = y % 2 ? -1 : 1;
  let last = 0;
  let beforeLast = 0;
  for (let left = inks.length, x = y % 2 ? left - 1 : 0; left > 0; left--, x += direction) {
    let error = 0;
    if (inks[x] === NO_INK) {
      const tone = toneOf(colours[x]!, parts);
      const rank = ranks[tone]!;
      const excess = (tone - tones[rank]!) | 0;
      const gap = (tones[rank + 1]! - tones[rank]!) | 0;
      const threshold = (Math.imul(gap, 128 + noise(x, y, mixes[tone]!, jitter)) >> 8) - excess;
      error = (errors[x + 1]! + Math.imul(afterNext, beforeLast) + Math.imul(next, last)) >> 4;
      const lighter = (threshold - Math.imul(errorGain, error)) >> 31;
      inks[x] = inksByRank[rank - lighter]!;
      error = (error + excess - (gap & lighter)) | 0;
    }
    beforeLast = last;
    errors[x + 1] = last = error;
  }
}

function diffuseColours(
  mixes: Int32Array,
  inks: Uint8Array,
  errors: Int32Array,
  y: number,
  inkPoints: Int32Array,
  kernel: Kernel,
): void {
  const { next, afterNext, errorGain, jitter } = kernel;
  const direction = y % 2 ? -1 : 1;
  let lastL = 0,
    lastA = 0,
    lastB = 0,
    beforeL = 0,
    beforeA = 0,
    beforeB = 0;
  for (let left = inks.length, x = y % 2 ? left - 1 : 0; left > 0; left--, x += direction) {
    const at = 3 * x + 3;
    let errorL = 0,
      errorA = 0,
      errorB = 0;
    if (inks[x] === NO_INK) {
      const l = mixes[4 * x]!;
      const a = mixes[4 * x + 1]!;
      const b = mixes[4 * x + 2]!;
      errorL = (errors[at]! + Math.imul(afterNext, beforeL) + Math.imul(next, lastL)) >> 4;
      errorA = (errors[at + 1]! + Math.imul(afterNext, beforeA) + Math.imul(next, lastA)) >> 4;
      errorB = (errors[at + 2]! + Math.imul(afterNext, beforeB) + Math.imul(next, lastB)) >> 4;
      const wander = noise(x, y, l >> (TONE_BITS - 8), jitter) << (TONE_BITS - 8);
      const aimL = (l + wander + Math.imul(errorGain, errorL)) | 0;
      const aimA = (a + Math.imul(errorGain, errorA)) | 0;
      const aimB = (b + Math.imul(errorGain, errorB)) | 0;
      // The squared distance, with the ink in its low four bits.
      let nearest = 0x3fffffff;
      // Only the inks of this colour's own mix may be chosen, so no error can tint a grey.
      for (let allowed = mixes[4 * x + 3]!; allowed; allowed &= allowed - 1) {
        const ink = 31 - Math.clz32(allowed & (0 - allowed));
        const offL = (aimL - inkPoints[3 * ink]!) >> 5;
        const offA = (aimA - inkPoints[3 * ink + 1]!) >> 5;
        const offB = (aimB - inkPoints[3 * ink + 2]!) >> 5;
        const off = Math.imul(offL, offL) + Math.imul(offA, offA) + Math.imul(offB, offB);
        nearest = smaller(nearest, (off << 4) | ink);
      }
      const chosen = (inks[x] = nearest & 15);
      errorL = (errorL + l - inkPoints[3 * chosen]!) | 0;
      errorA = (errorA + a - inkPoints[3 * chosen + 1]!) | 0;
      errorB = (errorB + b - inkPoints[3 * chosen + 2]!) | 0;
    }
    beforeL = lastL;
    beforeA = lastA;
    beforeB = lastB;
    errors[at] = lastL = errorL;
    errors[at + 1] = lastA = errorA;
    errors[at + 2] = lastB = errorB;
  }
}
