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
export interface Changes {
  readonly last: Dithered;
  readonly width: number;
  /** By tile: how many tiles away the nearest change is, up to one more than `SOLID_REACH`. */
  readonly distances: Uint8Array;
  readonly columns: number;
}

export function* findChanges(last: Dithered, source: Int32Array, width: number): Work<Changes> {
  const [columns, height] = [Math.ceil(width / TILE), source.length / width];
  const distances = new Uint8Array(columns * Math.ceil(height / TILE)).fill(SOLID_REACH + 1);
  const changes = { last, width, distances, columns };
  for (let y = 0; y < height; y++) {
    findInRow(changes, source, y);
    yield;
  }
  return changes;
}

function findInRow(
  { last, width, distances, columns }: Changes,
  source: Int32Array,
  y: number,
): void {
  const row = (y / TILE) | 0;
  for (let x = 0, at = y * width; x < width; x++, at++) {
    const column = (x / TILE) | 0;
    if (source[at] === last.source[at] || distances[row * columns + column] === 0) continue;
    const left = Math.max(column - SOLID_REACH, 0);
    const right = Math.min(column + SOLID_REACH, columns - 1);
    for (let down = -SOLID_REACH; down <= SOLID_REACH; down++) {
      for (let other = left; other <= right; other++) {
        const tile = (row + down) * columns + other;
        const distance = Math.max(Math.abs(down), Math.abs(other - column));
        if (distance < (distances[tile] ?? 0)) distances[tile] = distance;
      }
    }
  }
}

/** Whether enough of the pixels for which `isPhotograph` holds will keep their inks. */
export function keepsPhotograph(changes: Changes, isPhotograph: (at: number) => boolean): boolean {
  const { width, distances, columns } = changes;
  let [all, kept] = [0, 0];
  distances.forEach((distance, tile) => {
    if (!isPhotograph(TILE * (width * Math.floor(tile / columns) + (tile % columns)))) return;
    all++;
    if (distance > DITHER_REACH) kept++;
  });
  return kept >= HELD_SHARE * all;
}

/** Puts the last picture's inks back wherever it is unchanged. */
export function* restoreUnchanged(changes: Changes, solids: Uint8Array, inks: Uint8Array): Work {
  for (let y = 0; y * changes.width < inks.length; y++) {
    restoreRow(changes, solids, inks, y);
    yield;
  }
}

function restoreRow(changes: Changes, solids: Uint8Array, inks: Uint8Array, y: number): void {
  const { last, width, distances, columns } = changes;
  const first = ((y / TILE) | 0) * columns;
  for (let x = 0, at = y * width; x < width; x++, at++) {
    const distance = distances[first + ((x / TILE) | 0)]!;
    if (distance <= DITHER_REACH) continue;
    if (distance <= SOLID_REACH && solids[at] !== last.solids[at]) continue;
    solids[at] = last.solids[at]!;
    inks[at] = last.inks[at]!;
  }
}
