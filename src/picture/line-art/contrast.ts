/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, lumaOf } from '../colour.js';
import type { Work } from '../slices.js';
import { labelBeside, type Backgrounds } from './backgrounds.js';

/** JPEG's ringing stays within a block of this side. */
export const BLOCK = 8;

/** How far each pixel stands out from its background, from -255, darker, to 255, lighter. */
export class Contrasts {
  readonly values: Int16Array;
  /** The greatest contrast in each block, with a margin of one block all round. */
  private readonly peaks: Uint8Array;
  private readonly columns: number;

  constructor(private readonly map: Backgrounds) {
    this.values = new Int16Array(map.labels.length);
    this.columns = Math.ceil(map.width / BLOCK) + 2;
    this.peaks = new Uint8Array(this.columns * (Math.ceil(map.height / BLOCK) + 2));
  }

  *measure(): Work {
    for (let y = 0; y < this.map.height; y++) {
      this.measureRow(y);
      yield;
    }
  }

  /** The strongest stroke or edge in a pixel's block and the eight around it. */
  peakNear(at: number): number {
    const { peaks, columns } = this;
    const middle = this.blockOf(at % this.map.width, Math.floor(at / this.map.width));
    let peak = 0;
    for (let row = middle - columns; row <= middle + columns; row += columns) {
      peak = Math.max(peak, peaks[row - 1]!, peaks[row]!, peaks[row + 1]!);
    }
    return peak;
  }

  private blockOf(x: number, y: number): number {
    return this.columns * (((y / BLOCK) | 0) + 1) + ((x / BLOCK) | 0) + 1;
  }

  private measureRow(y: number): void {
    const { map, values, peaks } = this;
    const { colours, width, labels, depths, flats } = map;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      if (!labels[at] || !depths[at]) continue;
      const own = flats[labels[at]!]!.colour;
      let contrast = contrastOf(colours[at]!, own);
      let peak = Math.abs(contrast);
      const other = labelBeside(map, x, y);
      if (other) {
        // Where two fills meet, only what lies beyond both is a line. The rest is a smoothed edge.
        const edge = contrastOf(flats[other]!.colour, own);
        const beyond = edge * contrast > 0 ? peak - Math.abs(edge) : peak;
        if (4 * beyond < Math.abs(edge)) contrast = 0;
        peak = Math.max(peak, Math.abs(edge));
      }
      values[at] = contrast;
      const block = this.blockOf(x, y);
      if (peak > peaks[block]!) peaks[block] = peak;
    }
  }
}

/** JPEG smears hue, so that counts less than luma. */
function contrastOf(colour: number, background: number): number {
  const lighter = lumaOf(colour) - lumaOf(background);
  const hue = (3 * channelGap(colour, background)) >> 3;
  if (Math.abs(lighter) >= hue) return lighter;
  return (2 * Math.abs(lighter) >= hue ? lighter > 0 : lumaOf(background) < 128) ? hue : -hue;
}
