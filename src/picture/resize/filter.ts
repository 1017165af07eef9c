/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Pixels } from '../../core/image.js';
import { clamp } from '../colour.js';
import type { Rotation } from '../options.js';
import { turnSize, uprightSteps, type Size, type Steps } from './orientation.js';
import type { Raster } from './raster.js';
import type { Work } from '../slices.js';

export interface Filter {
  /** In pixels of the result, or of the source when enlarging. 0 takes the nearest pixel. */
  readonly radius: number;
  readonly weight: (offset: number) => number;
}

export const NEAREST: Filter = { radius: 0, weight: () => 1 };
export const TENT: Filter = { radius: 1, weight: (x) => 1 - x };
export const CATMULL_ROM: Filter = {
  radius: 2,
  weight: (x) => (x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2),
};

/** The source pixels that make one pixel of the result. */
interface Tap {
  readonly first: number;
  readonly weights: Float64Array;
}

/** Maps `span` source pixels at `from` to one pixel for each tap at `to`. */
export interface Axis {
  readonly from: number;
  readonly span: number;
  readonly to: number;
  readonly taps: readonly Tap[];
}

/** Where results go. */
export interface Target extends Steps {
  readonly pixels: Pixels;
}

/** Blank pixels for a picture of size `frame`, which is stored mirrored and then turned. */
export function createTarget(frame: Size, rotation: Rotation = 0, mirror = false): Target {
  const size = turnSize(frame, rotation);
  const pixels = { data: new Uint8ClampedArray(4 * size.width * size.height), ...size };
  const { origin, right, below } = uprightSteps(size, rotation);
  return mirror
    ? { pixels, origin: origin + (frame.width - 1) * right, right: -right, below }
    : { pixels, origin, right, below };
}

/** Scales `length` pixels to `size`, places them at `start`, and keeps what falls in `frame`. */
export function* planAxis(
  length: number,
  filter: Filter,
  size: number,
  start = 0,
  frame = size,
): Work<Axis> {
  const step = length / size;
  const stretch = Math.max(1, step);
  const reach = length === size ? 0 : filter.radius * stretch;
  const to = Math.max(0, start);
  const taps: Tap[] = [];
  let from: number | undefined;
  let last = 0;
  for (let at = to; at < Math.min(frame, start + size); at++) {
    const centre = (at - start + 0.5) * step - 0.5;
    const first = clamp(reach ? Math.ceil(centre - reach) : Math.round(centre), 0, length - 1);
    last = clamp(Math.floor(centre + reach), first, length - 1);
    const weights = new Float64Array(last - first + 1).map((_, tap) =>
      filter.weight(Math.abs(first + tap - centre) / stretch),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    from ??= first;
    taps.push({ first: first - from, weights: weights.map((weight) => weight / total) });
    yield;
  }
  return { from: from!, span: last - from! + 1, to, taps };
}

/** Filters across and then down, holding only the rows that the next result needs. */
export function* applyFilter(raster: Raster, columns: Axis, rows: Axis, target: Target): Work {
  const { pixels, origin, right, below } = target;
  const sums = new Float32Array(3 * columns.taps.length);
  const depth = rows.taps.reduce((most, tap) => Math.max(most, tap.weights.length), 0);
  const recent = Array.from({ length: depth }, () => sums.slice());
  const area = { x: columns.from, y: rows.from, width: columns.span, height: rows.span };
  let [read, written] = [0, 0];
  for (const row of raster.rows(area)) {
    filterRow(row, columns.taps, recent[read++ % depth]!);
    yield;
    for (let tap; (tap = rows.taps[written]) && tap.first + tap.weights.length <= read; written++) {
      sums.fill(0);
      for (const [index, weight] of tap.weights.entries())
        addRow(sums, recent[(tap.first + index) % depth]!, weight);
      const start = origin + columns.to * right + (rows.to + written) * below;
      writeRow(sums, pixels.data, 4 * start, 4 * right);
      yield;
    }
  }
}

function filterRow(row: Int32Array, taps: readonly Tap[], filtered: Float32Array): void {
  for (let x = 0; x < taps.length; x++) {
    const { first, weights } = taps[x]!;
    let red = 0,
      green = 0,
      blue = 0;
    for (let tap = 0; tap < weights.length; tap++) {
      const colour = row[first + tap]!;
      const weight = weights[tap]!;
      red += weight * (colour & 255);
      green += weight * ((colour >> 8) & 255);
      blue += weight * (colour >> 16);
    }
    filtered[3 * x] = red;
    filtered[3 * x + 1] = green;
    filtered[3 * x + 2] = blue;
  }
}

function addRow(sums: Float32Array, row: Float32Array, weight: number): void {
  for (let at = 0; at < sums.length; at++) sums[at]! += weight * row[at]!;
}

function writeRow(sums: Float32Array, data: Pixels['data'], at: number, step: number): void {
  for (let from = 0; from < sums.length; from += 3, at += step) {
    data[at] = sums[from]!;
    data[at + 1] = sums[from + 1]!;
    data[at + 2] = sums[from + 2]!;
    data[at + 3] = 255;
  }
}
