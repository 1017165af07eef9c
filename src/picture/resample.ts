/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Pixels } from '../core/image.js';
import { packRounded } from './adjust.js';
import { clamp } from './colour.js';
import type { Placement } from './placement.js';
import { packedRaster, type Raster } from './raster.js';
import type { Work } from './slices.js';

/** A picture with no more colours than this is a drawing, and is enlarged without blur. */
const DRAWING_COLOURS = 16;

/** Scales, crops and turns one picture. */
export class Resampler {
  /** The picture averaged over blocks, kept so that moving the crop need not read it all again. */
  private reduced: { across: number; down: number; raster: Raster } | undefined;

  constructor(private readonly source: Raster) {}

  /** The picture on white, in the panel's native orientation. */
  *draw(placement: Placement): Work<Pixels> {
    const { source } = this;
    const { box, frame } = placement;
    // Blocks do the bulk of a large reduction. The filter does at least the last halving, which
    // removes the blocks' aliasing.
    const across = Math.max(1, Math.floor(source.width / box.width / 2));
    const down = Math.max(1, Math.floor(source.height / box.height / 2));
    if (this.reduced?.across !== across || this.reduced.down !== down) {
      const raster = across * down > 1 ? yield* averageBlocks(source, across, down) : source;
      this.reduced = { across, down, raster };
    }
    const { raster } = this.reduced;
    const enlarged = box.width > source.width || box.height > source.height;
    const blocky = enlarged && (yield* isDrawing(raster));
    const columns = planAxis(source.width / across, box.x, box.width, frame.width, blocky);
    const rows = planAxis(source.height / down, box.y, box.height, frame.height, blocky);

    const width = columns.taps.length;
    const narrowed = new Float32Array(3 * width * rows.span);
    const area = { x: columns.from, y: rows.from, width: columns.span, height: rows.span };
    yield* raster.scan(area, (row, y) => filterRow(row, columns.taps, narrowed, 3 * width * y));

    const { pixels, origin, right, below } = turnedCanvas(placement);
    for (const [y, tap] of rows.taps.entries()) {
      const start = origin + columns.to * right + (rows.to + y) * below;
      filterColumns(narrowed, width, tap, pixels.data, 4 * start, 4 * right);
      yield;
    }
    return pixels;
  }
}

function* averageBlocks(source: Raster, across: number, down: number): Work<Raster> {
  const width = Math.ceil(source.width / across);
  const height = Math.ceil(source.height / down);
  const colours = new Int32Array(width * height);
  const sums = new Float64Array(3 * width);
  yield* source.scan({ x: 0, y: 0, width: source.width, height: source.height }, (row, y) => {
    addBlocks(row, across, sums);
    const rows = (y % down) + 1;
    if (rows < down && y < source.height - 1) return;
    for (let x = 0, at = Math.floor(y / down) * width; x < width; x++) {
      const count = rows * Math.min(across, source.width - x * across);
      colours[at + x] = packRounded(
        sums[3 * x]! / count,
        sums[3 * x + 1]! / count,
        sums[3 * x + 2]! / count,
      );
    }
    sums.fill(0);
  });
  return packedRaster({ colours, width, height });
}

function addBlocks(row: Int32Array, across: number, sums: Float64Array): void {
  for (let x = 0, at = 0; x < row.length; at += 3) {
    let red = 0,
      green = 0,
      blue = 0;
    for (const end = Math.min(x + across, row.length); x < end; x++) {
      const colour = row[x]!;
      red += colour & 255;
      green += (colour >> 8) & 255;
      blue += colour >> 16;
    }
    sums[at]! += red;
    sums[at + 1]! += green;
    sums[at + 2]! += blue;
  }
}

function* isDrawing(raster: Raster): Work<boolean> {
  const seen = new Set<number>();
  yield* raster.scan({ x: 0, y: 0, width: raster.width, height: raster.height }, (row) => {
    for (let x = 0; x < row.length && seen.size <= DRAWING_COLOURS; x++) seen.add(row[x]!);
  });
  return seen.size <= DRAWING_COLOURS;
}

/** The source pixels that make one pixel of the result. */
interface Tap {
  readonly first: number;
  readonly weights: readonly number[];
}

/** Maps `span` source pixels at `from` to one pixel for each tap at `to`. */
interface Axis {
  readonly from: number;
  readonly span: number;
  readonly to: number;
  readonly taps: readonly Tap[];
}

function catmullRom(offset: number): number {
  const x = Math.abs(offset);
  return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2;
}

function planAxis(
  length: number,
  start: number,
  size: number,
  frame: number,
  blocky: boolean,
): Axis {
  const step = length / size;
  const stretch = Math.max(1, step);
  const nearest = step === 1 || (blocky && step < 1);
  const lastPixel = Math.ceil(length) - 1;
  const to = Math.max(0, start);
  const taps: Tap[] = [];
  let from: number | undefined;
  let last = 0;
  for (let at = to; at < Math.min(frame, start + size); at++) {
    const centre = (at - start + 0.5) * step - 0.5;
    const first = clamp(
      nearest ? Math.round(centre) : Math.ceil(centre - 2 * stretch),
      0,
      lastPixel,
    );
    last = nearest ? first : Math.min(lastPixel, Math.floor(centre + 2 * stretch));
    const weights = [];
    for (let pixel = first; pixel <= last; pixel++)
      weights.push(catmullRom((pixel - centre) / stretch));
    const total = weights.reduce((sum, weight) => sum + weight);
    from ??= first;
    taps.push({ first: first - from, weights: weights.map((weight) => weight / total) });
  }
  return { from: from!, span: last - from! + 1, to, taps };
}

function filterRow(
  row: Int32Array,
  taps: readonly Tap[],
  narrowed: Float32Array,
  at: number,
): void {
  for (const { first, weights } of taps) {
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
    narrowed[at++] = red;
    narrowed[at++] = green;
    narrowed[at++] = blue;
  }
}

function filterColumns(
  narrowed: Float32Array,
  width: number,
  { first, weights }: Tap,
  data: Pixels['data'],
  at: number,
  step: number,
): void {
  for (let x = 0; x < width; x++, at += step) {
    let red = 0,
      green = 0,
      blue = 0;
    for (
      let tap = 0, from = 3 * (first * width + x);
      tap < weights.length;
      tap++, from += 3 * width
    ) {
      const weight = weights[tap]!;
      red += weight * narrowed[from]!;
      green += weight * narrowed[from + 1]!;
      blue += weight * narrowed[from + 2]!;
    }
    data[at] = red;
    data[at + 1] = green;
    data[at + 2] = blue;
  }
}

/** A white panel, with the pixel of the frame's top left and the steps to the right and down. */
function turnedCanvas({ frame, rotation, mirror }: Placement) {
  const [width, height] =
    rotation % 180 ? [frame.height, frame.width] : [frame.width, frame.height];
  const pixels = { data: new Uint8ClampedArray(4 * width * height).fill(255), width, height };
  const { origin, right, below } = {
    0: { origin: 0, right: 1, below: width },
    90: { origin: width - 1, right: width, below: -1 },
    180: { origin: width * height - 1, right: -1, below: -width },
    270: { origin: width * (height - 1), right: -width, below: 1 },
  }[rotation];
  return mirror
    ? { pixels, origin: origin + (frame.width - 1) * right, right: -right, below }
    : { pixels, origin, right, below };
}
