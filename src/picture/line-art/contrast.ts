/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, lumaOf } from '../colour.js';
import type { Work } from '../slices.js';
import { labelBeside, type Backgrounds } from './backgrounds.js';

/** JPEG's ringing stays within a block of this side. */
export const BLOCK = 8;

export interface Contrasts {
  /** How far each pixel stands out from its background, from -255, darker, to 255, lighter. */
  readonly values: Int16Array;
  readonly width: number;
  /** The greatest contrast in each block, with a margin of one block all round. */
  readonly peaks: Uint8Array;
  readonly columns: number;
}

export function* measureContrasts(map: Backgrounds): Work<Contrasts> {
  const { width, height } = map;
  const columns = Math.ceil(width / BLOCK) + 2;
  const peaks = new Uint8Array(columns * (Math.ceil(height / BLOCK) + 2));
  const contrasts = { values: new Int16Array(width * height), width, peaks, columns };
  for (let y = 0; y < height; y++) {
    measureRow(map, y, contrasts);
    yield;
  }
  return contrasts;
}

const blockOf = (columns: number, x: number, y: number) =>
  columns * (((y / BLOCK) | 0) + 1) + ((x / BLOCK) | 0) + 1;

/** The strongest stroke or edge in a pixel's block and the eight around it. */
export function peakNear({ width, peaks, columns }: Contrasts, at: number): number {
  const middle = blockOf(columns, at % width, (at / width) | 0);
  let peak = 0;
  for (let row = middle - columns; row <= middle + columns; row += columns) {
    peak = Math.max(peak, peaks[row - 1]!, peaks[row]!, peaks[row + 1]!);
  }
  return peak;
}

function measureRow(map: Backgrounds, y: number, { values, peaks, columns }: Contrasts): void {
  const { colours, width, labels, depths, flats } = map;
  for (let x = 0, at = y * width; x < width; x++, at++) {
    if (depths[at] === 0 || labels[at] === 0) continue;
    const own = flats[labels[at]!]!.colour;
    let contrast = contrastOf(colours[at]!, own);
    let peak = Math.abs(contrast);
    const other = labelBeside(map, x, y);
    if (other) {
      // Where two fills meet, only what lies beyond both, or has a hue of its own, is a line.
      // The rest is a smoothed edge.
      const edge = contrastOf(flats[other]!.colour, own);
      const beyond = Math.imul(edge, contrast) > 0 ? peak - Math.abs(edge) : peak;
      if (4 * beyond < Math.abs(edge) && isBlend(colours[at]!, own, flats[other]!.colour))
        contrast = 0;
      peak = Math.max(peak, Math.abs(edge));
    }
    values[at] = contrast;
    const block = blockOf(columns, x, y);
    if (peak > peaks[block]!) peaks[block] = peak;
  }
}

/** A detour by way of a blend is hardly longer than the way from one colour to the other. */
function isBlend(colour: number, a: number, b: number): boolean {
  return channelGap(colour, a) + channelGap(colour, b) <= channelGap(a, b) + 128;
}

/** JPEG smears hue, so that counts less than luma. */
function contrastOf(colour: number, background: number): number {
  const lighter = lumaOf(colour) - lumaOf(background);
  const hue = (3 * channelGap(colour, background)) >> 3;
  if (Math.abs(lighter) >= hue) return lighter;
  return (2 * Math.abs(lighter) >= hue ? lighter > 0 : lumaOf(background) < 128) ? hue : 0 - hue;
}
