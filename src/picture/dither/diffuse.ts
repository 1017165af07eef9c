/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { smaller, type Packed } from '../colour.js';
import { WHOLE, mixRow, type Gamut, type MixTables } from './gamut.js';
import { NO_INK } from '../inks.js';
import type { Work } from '../slices.js';
import { toneOf, type GreyScale } from './grey-scale.js';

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
  /** How often the first row is run ahead of time, so that its dots do not wait for error to build. */
  readonly leadIn: number;
}

// prettier-ignore
export const KERNELS = {
  // Sierra Lite's weights.
  auto: { next: 8, afterNext: 0, belowBehind: 4, below: 4, belowAhead: 0, twoBelow: 0, errorGain: 2, jitter: 10, leadIn: 0 },
  // For a photograph whose shadows were lifted, so that few dots are sparse: finer, and sharper.
  lifted: { next: 7, afterNext: 0, belowBehind: 4, below: 5, belowAhead: 0, twoBelow: 0, errorGain: 1, jitter: 5, leadIn: 24 },
  'floyd-steinberg': { next: 7, afterNext: 0, belowBehind: 3, below: 5, belowAhead: 1, twoBelow: 0, errorGain: 1, jitter: 0, leadIn: 0 },
  // It drops a quarter of the error, which with a gain of 1 would blacken every shadow.
  atkinson: { next: 2, afterNext: 2, belowBehind: 2, below: 2, belowAhead: 2, twoBelow: 2, errorGain: 5, jitter: 0, leadIn: 0 },
} satisfies Record<string, Kernel>;

/** The pixels at each end of a row of errors, which stay 0 and spare the loops a check. */
const MARGIN = 2;
/** Taken off the claim of an ink that may not be chosen. */
const BARRED = 1 << 24;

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
  const channels = 'nodes' in tables ? tables.stride : 1;
  const rows = [0, 1, 2].map(() => new Int32Array(channels * (width + 2 * MARGIN)));
  const shares = new Uint16Array('nodes' in tables ? tables.stride * width : 0);
  const { leadIn } = kernel;
  for (let y = 0; y < leadIn + height; y++) {
    const recent = [rows[y % 3]!, rows[(y + 2) % 3]!, rows[(y + 1) % 3]!] as const;
    const start = Math.max(0, y - leadIn) * width;
    const row = colours.subarray(start, start + width);
    const rowInks = y < leadIn ? inks.slice(0, width) : inks.subarray(start, start + width);
    if (!rowInks.includes(NO_INK)) {
      recent[0].fill(0);
    } else if ('nodes' in tables) {
      mixRow(row, rowInks, tables, shares);
      diffuseColours(shares, rowInks, recent, y, tables, kernel);
    } else {
      gather(recent, y % 2 ? 1 : -1, kernel);
      diffuseGreys(row, rowInks, recent[0], y, tables, kernel);
    }
    yield;
  }
}

// Below, `imul` and `| 0` spare the engine its overflow checks, and masks stand in for branches,
// which a dither makes unpredictable.

/** The errors of this row, of the one above and of the one above that. */
type ErrorRows = readonly [Int32Array, Int32Array, Int32Array];

/** Sums what comes from above. `step` is the direction in which the row above ran. */
function gather([errors, above, twoAbove]: ErrorRows, step: number, kernel: Kernel): void {
  const { belowBehind, below, belowAhead, twoBelow } = kernel;
  const end = errors.length - MARGIN;
  for (let at = MARGIN; at < end; at++) {
    errors[at] = Math.imul(belowBehind, above[at + step]!) + Math.imul(below, above[at]!) + 8;
  }
  if (!belowAhead && !twoBelow) return;
  for (let at = MARGIN; at < end; at++) {
    errors[at]! += Math.imul(belowAhead, above[at - step]!) + Math.imul(twoBelow, twoAbove[at]!);
  }
}

/** The R2 sequence, which spreads each range of its 32 bits evenly over the picture. */
const evenNoise = (x: number, y: number) =>
  (Math.imul(x, 0xc13fa9a9) + Math.imul(y, 0x91e10da5)) | 0;

/**
 * Even noise of up to ±128 × `jitter` / 16. It is strongest where `mix`, 0 to 256,
 * is near the middle and patterns form, and weak among sparse dots, which it would only bunch.
 */
function noise(x: number, y: number, mix: number, jitter: number): number {
  const even = evenNoise(x, y) >> 24;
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
      error = (errors[x + MARGIN]! + Math.imul(afterNext, beforeLast) + Math.imul(next, last)) >> 4;
      const lighter = (threshold - Math.imul(errorGain, error)) >> 31;
      inks[x] = inksByRank[rank - lighter]!;
      error = (error + excess - (gap & lighter)) | 0;
    }
    beforeLast = last;
    errors[x + MARGIN] = last = error;
  }
}

/**
 * Each ink has an error of its own: the dots that it is owed. One error for the colour as a whole
 * would be paid off in whichever ink next becomes available, which draws a streak of that ink.
 * The loops take two inks at a time, which is a fifth faster.
 */
function diffuseColours(
  shares: Uint16Array,
  inks: Uint8Array,
  rows: ErrorRows,
  y: number,
  { order, levels, stride }: Gamut,
  kernel: Kernel,
): void {
  const [errors, above] = rows;
  const { next, belowBehind, below, errorGain, jitter } = kernel;
  const isWide = kernel.afterNext + kernel.belowAhead + kernel.twoBelow > 0;
  const direction = y % 2 ? -1 : 1;
  const step = Math.imul(direction, stride);
  const claims = new Int32Array(stride);
  errors.fill(0);
  for (let left = inks.length, x = y % 2 ? left - 1 : 0; left > 0; left--, x += direction) {
    if (inks[x] !== NO_INK) continue;
    const first = Math.imul(x + MARGIN, stride);
    const mix = Math.imul(x, stride);
    let level = 0;
    for (let place = 0, at = first; place < stride; place += 2, at = (at + 2) | 0) {
      const behind = (at - step) | 0;
      let a = Math.imul(below, above[at]!) + Math.imul(belowBehind, above[behind]!);
      let b = Math.imul(below, above[at + 1]!) + Math.imul(belowBehind, above[behind + 1]!);
      if (isWide) {
        a += farError(rows, at, step, kernel);
        b += farError(rows, at + 1, step, kernel);
      }
      a = (a + Math.imul(next, errors[behind]!) + 8) >> 4;
      b = (b + Math.imul(next, errors[behind + 1]!) + 8) >> 4;
      const shareA = shares[(mix + place) | 0]!;
      const shareB = shares[(mix + place + 1) | 0]!;
      errors[at] = (a + shareA) | 0;
      errors[at + 1] = (b + shareB) | 0;
      a = (shareA + Math.imul(errorGain, a)) | 0;
      b = (shareB + Math.imul(errorGain, b)) | 0;
      level = (level + Math.imul(levels[place]!, a) + Math.imul(levels[place + 1]!, b)) | 0;
      claims[place] = allowed(a, shareA);
      claims[place + 1] = allowed(b, shareB);
    }
    // The noise is seldom strong, so the first dots of a bright ink come scattered and not in a line.
    const aim = ((level >> 16) + Math.imul(jitter, Math.clz32(evenNoise(x, y)) - 1)) | 0;
    let best = BARRED << 4;
    for (let place = 0; place < stride; place += 2) {
      const a = costOf(place, claims[place]!, aim - levels[place]!);
      const b = costOf(place + 1, claims[place + 1]!, aim - levels[place + 1]!);
      best = smaller(best, smaller(a, b));
    }
    errors[first + (best & 15)]! -= WHOLE;
    inks[x] = order[best & 15]!;
  }
}

/** What comes from the pixels that only the wider kernels reach. */
function farError(rows: ErrorRows, at: number, step: number, kernel: Kernel): number {
  const along = Math.imul(kernel.afterNext, rows[0][at - 2 * step]!);
  const fromAbove = Math.imul(kernel.belowAhead, rows[1][at + step]!);
  return (along + fromAbove + Math.imul(kernel.twoBelow, rows[2][at]!)) | 0;
}

/** Only the inks of this colour's own mix may be chosen, so no error can tint a grey. */
const allowed = (claim: number, share: number) => (claim - (((share - 1) >> 31) & BARRED)) | 0;

/**
 * The ink with the greatest claim wins, less a penalty for being `off` in brightness, which the eye
 * sees most. Its place is in the low four bits.
 */
const costOf = (place: number, claim: number, off: number) =>
  (((Math.imul(off, off) << 1) - claim) << 4) | place;
