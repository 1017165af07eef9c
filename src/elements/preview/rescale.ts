/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops, indexed within bounds */
import type { Pixels } from '../../core/image.js';
import { toByte, toLinear } from '../../core/srgb.js';
import { nextTurn } from '../../core/tasks.js';

/** The Gaussian's deviation, in output pixels: the narrowest that hides an ordered dither's beat. */
const SIGMA = 0.55;
const REACH = 3 * SIGMA;
const STEPS = 4095;
/** Work is cut into slices this long, so that the page stays responsive. */
const SLICE_MS = 12;

const TO_LINEAR = Float32Array.from({ length: 256 }, (_, byte) => STEPS * toLinear(byte));
const TO_SRGB = Uint8Array.from({ length: STEPS + 1 }, (_, step) => toByte(step / STEPS));

interface Taps {
  readonly first: number;
  readonly weights: Float32Array;
}

function tapsFor(from: number, to: number): Taps[] {
  const step = from / to;
  const shrinks = step > 1;
  const reach = shrinks ? REACH * step : (1 + step) / 2;
  const weightAt = (distance: number): number =>
    shrinks
      ? Math.exp(-0.5 * (distance / step / SIGMA) ** 2)
      : Math.min(step, reach - Math.abs(distance));
  return Array.from({ length: to }, (_, index) => {
    const centre = (index + 0.5) * step - 0.5;
    const first = Math.max(0, Math.ceil(centre - reach));
    const last = Math.min(from - 1, Math.floor(centre + reach));
    const weights = new Float32Array(last - first + 1).map((_, tap) =>
      weightAt(first + tap - centre),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    return { first, weights: weights.map((weight) => weight / total) };
  });
}

function blendRows({ data, width }: Pixels, { first, weights }: Taps, line: Float32Array): void {
  line.fill(0);
  weights.forEach((weight, tap) => {
    const start = (first + tap) * width * 4;
    for (let at = 0; at < line.length; at += 4) {
      line[at]! += weight * TO_LINEAR[data[start + at]!]!;
      line[at + 1]! += weight * TO_LINEAR[data[start + at + 1]!]!;
      line[at + 2]! += weight * TO_LINEAR[data[start + at + 2]!]!;
    }
  });
}

function blendColumns(line: Float32Array, columns: Taps[], row: Uint8ClampedArray): void {
  columns.forEach(({ first, weights }, x) => {
    for (let channel = 0; channel < 3; channel++) {
      let sum = 0;
      for (let tap = 0; tap < weights.length; tap++) {
        sum += weights[tap]! * line[(first + tap) * 4 + channel]!;
      }
      row[x * 4 + channel] = TO_SRGB[Math.round(sum)]!;
    }
  });
}

/**
 * Scales opaque pixels in linear light: down with a blur, as distance does, and up by the area that
 * each dot covers. A browser's own scaling turns dither patterns into moiré and darkens them.
 */
export async function rescale(source: Pixels, width: number, height: number): Promise<ImageData> {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  const columns = tapsFor(source.width, width);
  const line = new Float32Array(source.width * 4);
  let sliceEnd = 0;
  for (const [y, rows] of tapsFor(source.height, height).entries()) {
    if (performance.now() > sliceEnd) {
      await nextTurn();
      sliceEnd = performance.now() + SLICE_MS;
    }
    blendRows(source, rows, line);
    blendColumns(line, columns, data.subarray(y * width * 4));
  }
  return new ImageData(data, width, height);
}
