/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Pixels } from '../../core/image.js';
import { Queue } from '../../core/tasks.js';
import type { Work } from '../slices.js';
import type { ToneCurve } from '../tone/curve.js';

/** A picture and what was made of it. */
export interface Dithered {
  /** Its size, palette and options, as text. Only pictures that agree in these are compared. */
  readonly settings: string;
  /** Its RGBA pixels. */
  readonly source: Int32Array;
  readonly curve: ToneCurve | undefined;
  /** The inks that were not left to the dither, and `NO_INK` elsewhere. */
  readonly solids: Uint8Array;
  readonly inks: Uint8Array;
}

/**
 * Error diffusion carries a change across the whole picture. With the last result at hand, the
 * inks of whatever is unchanged can stay, so a partial refresh moves only what has to move.
 */
export class History {
  last: Dithered | undefined;
  /** Each picture builds on the one before, so calls that overlap are dithered in turn. */
  readonly queue = new Queue();
}

/** Changes are tracked in squares of this side. */
const TILE = 4;
/**
 * How many tiles from a change the pixels are dithered anew, and how many the solid inks are
 * brought up to date, such as the clear box around a word. That is up to 7 and 11 pixels.
 */
const DITHER_REACH = 1;
const SOLID_REACH = 2;
/** The tone curve is held while this share of the photograph is, or the two would show a seam. */
const HELD_SHARE = 0.25;

/** A copy, since the caller may draw its next picture in the same array. */
export function copySource({ data }: Pixels): Int32Array {
  return new Int32Array(new Uint8Array(data).buffer);
}

/** Where a picture differs from the one before it. */
export class Changes {
  /** By tile: how many tiles away the nearest change is, up to one more than `SOLID_REACH`. */
  private readonly distances: Uint8Array;
  private readonly columns: number;

  constructor(
    readonly last: Dithered,
    private readonly width: number,
  ) {
    this.columns = Math.ceil(width / TILE);
    const rows = Math.ceil(last.inks.length / width / TILE);
    this.distances = new Uint8Array(this.columns * rows).fill(SOLID_REACH + 1);
  }

  *find(source: Int32Array): Work {
    for (let y = 0; y * this.width < source.length; y++) {
      this.findInRow(source, y);
      yield;
    }
  }

  /** Whether enough of the pixels for which `isPhotograph` holds will keep their inks. */
  keepsPhotograph(isPhotograph: (at: number) => boolean): boolean {
    const { columns, width, distances } = this;
    let [all, kept] = [0, 0];
    distances.forEach((distance, tile) => {
      if (!isPhotograph(TILE * (width * Math.floor(tile / columns) + (tile % columns)))) return;
      all++;
      if (distance > DITHER_REACH) kept++;
    });
    return kept >= HELD_SHARE * all;
  }

  /** Puts the last picture's inks back wherever it is unchanged. */
  *restore(solids: Uint8Array, inks: Uint8Array): Work {
    for (let y = 0; y * this.width < inks.length; y++) {
      this.restoreRow(solids, inks, y);
      yield;
    }
  }

  private findInRow(source: Int32Array, y: number): void {
    const { width, columns, distances, last } = this;
    const row = Math.floor(y / TILE);
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const column = (x / TILE) | 0;
      if (source[at] === last.source[at] || distances[row * columns + column] === 0) continue;
      const left = Math.max(-SOLID_REACH, -column);
      const right = Math.min(SOLID_REACH, columns - 1 - column);
      for (let down = -SOLID_REACH; down <= SOLID_REACH; down++) {
        for (let across = left; across <= right; across++) {
          const tile = (row + down) * columns + column + across;
          const distance = Math.max(Math.abs(down), Math.abs(across));
          if (distance < (distances[tile] ?? 0)) distances[tile] = distance;
        }
      }
    }
  }

  private restoreRow(solids: Uint8Array, inks: Uint8Array, y: number): void {
    const { width, columns, distances, last } = this;
    const first = Math.floor(y / TILE) * columns;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const distance = distances[first + ((x / TILE) | 0)]!;
      if (distance <= DITHER_REACH) continue;
      if (distance <= SOLID_REACH && solids[at] !== last.solids[at]) continue;
      solids[at] = last.solids[at]!;
      inks[at] = last.inks[at]!;
    }
  }
}
