/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { clamp, lumaOf, smaller, type Packed } from '../colour.js';
import type { Work } from '../slices.js';

/** What `tone: 'auto'` does to one photograph. It is plain data, and can serve the next frame too. */
export interface ToneCurve {
  /** The bytes that are stretched to 0 and to `BRIGHTEST`. */
  readonly black: number;
  readonly white: number;
  /** Below 1, it lifts all tones. */
  readonly gamma: number;
  /** Above 0, it lifts the dark tones alone. */
  readonly shadows: number;
  /** The panel has no coloured ink. */
  readonly colourless: boolean;
}

/** Where a photograph's brightest tones go. The rest of the range is for its glints. */
export const BRIGHTEST = 238;
/** Up to this byte, a tone is a night sky or a backdrop, with no subject to bring out. */
export const BACKDROP = 20;
/** Colour grows by this power of the lift. At 1, a faint cast in the shadows would turn vivid. */
const COLOUR_GAIN = 0.6;
/**
 * Dots blur fine detail, so each pixel is first moved away from the mean of its neighbours: by this
 * many quarters of the difference, and by no more bytes than the second, which would draw outlines.
 */
const DETAIL_GAIN = 6;
const MOST_DETAIL = 24;

export function stretch(byte: number, black: number, white: number): number {
  return byte > white
    ? BRIGHTEST + ((255 - BRIGHTEST) * (byte - white)) / (255 - white)
    : (BRIGHTEST * Math.max(0, byte - black)) / (white - black);
}

/** How bright a colour counts as. Coloured inks can show a deep red, which lifting would wash out. */
export function levelOf(colour: number, colourless: boolean): number {
  if (colourless) return lumaOf(colour);
  const gap = smaller(~colour & 255, smaller(~(colour >> 8) & 255, ~(colour >> 16) & 255));
  return (lumaOf(colour) + 255 - gap) >> 1;
}

interface Tables {
  /** By byte, from `MOST_DETAIL` below 0. */
  readonly stretched: Uint8Array;
  /** By level, in 4096ths: a lifted channel is the channel times the gain, plus the offset. */
  readonly gains: Int32Array;
  readonly offsets: Int32Array;
  readonly colourless: boolean;
}

function tablesFor({ black, white, gamma, shadows, colourless }: ToneCurve): Tables {
  const stretched = Uint8Array.from({ length: 256 + 2 * MOST_DETAIL }, (_, at) =>
    Math.round(stretch(clamp(at - MOST_DETAIL, 0, 255), black, white)),
  );
  const [gains, offsets] = [new Int32Array(256), new Int32Array(256)];
  for (let byte = 0; byte < 256; byte++) {
    const level = Math.max(byte, BACKDROP) / 255;
    const lifted = level ** gamma;
    const fullGain = lifted ** (1 - shadows * (1 - lifted) ** 2) / level;
    const gain = 1 + (fullGain - 1) * Math.min(1, byte / BACKDROP);
    gains[byte] = 4096 * gain ** COLOUR_GAIN;
    offsets[byte] = byte * (4096 * gain - gains[byte]!) + 2048;
  }
  return { stretched, gains, offsets, colourless };
}

/**
 * Changes in place the pixels at which `design` is 0. A pixel's result depends on no more than its
 * eight neighbours.
 */
export function* applyTone({ colours, width }: Packed, design: Uint8Array, curve: ToneCurve): Work {
  const tables = tablesFor(curve);
  const empty = () => new Int32Array(width + 2);
  let [above, own, below] = [empty(), empty(), empty()];
  readLumas(colours.subarray(0, width), below);
  own.set(below);
  for (let start = 0, end = width; start < colours.length; start = end, end += width) {
    [above, own, below] = [own, below, above];
    if (end < colours.length) readLumas(colours.subarray(end, end + width), below);
    else below.set(own);
    toneRow(colours.subarray(start, end), design.subarray(start, end), above, own, below, tables);
    yield;
  }
}

/** The first and the last are repeated. */
function readLumas(row: Int32Array, lumas: Int32Array): void {
  for (let x = 0; x < row.length; x++) lumas[x + 1] = lumaOf(row[x]!);
  lumas[0] = lumas[1]!;
  lumas[row.length + 1] = lumas[row.length]!;
}

function toneRow(
  row: Int32Array,
  design: Uint8Array,
  above: Int32Array,
  own: Int32Array,
  below: Int32Array,
  { stretched, gains, offsets, colourless }: Tables,
): void {
  let left = (above[0]! + own[0]! + below[0]!) | 0;
  let middle = left;
  for (let x = 0; x < row.length; x++) {
    const right = (above[x + 2]! + own[x + 2]! + below[x + 2]!) | 0;
    const excess = (Math.imul(9, own[x + 1]!) - left - middle - right) | 0;
    left = middle;
    middle = right;
    if (design[x]) continue;
    const detail = (Math.imul(DETAIL_GAIN, excess) + 16) >> 5;
    const shift = MOST_DETAIL - smaller(MOST_DETAIL, 0 - smaller(MOST_DETAIL, detail));
    const red = stretched[(row[x]! & 255) + shift]!;
    const green = stretched[((row[x]! >> 8) & 255) + shift]!;
    const blue = stretched[(row[x]! >> 16) + shift]!;
    const level = levelOf(red | (green << 8) | (blue << 16), colourless);
    const gain = gains[level]!;
    const offset = offsets[level]!;
    row[x] =
      smaller(255, (Math.imul(red, gain) + offset) >> 12) |
      (smaller(255, (Math.imul(green, gain) + offset) >> 12) << 8) |
      (smaller(255, (Math.imul(blue, gain) + offset) >> 12) << 16);
  }
}
