/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, lumaOf } from '../colour.js';
import type { Work } from '../slices.js';
import type { Backgrounds } from './backgrounds.js';
import { findShapes, forEachRun, type Shape } from './shapes.js';

/** A letter, a rule or another connected piece of line art. */
export interface Stroke extends Shape {
  /** The label of its background. */
  readonly label: number;
  /** Whether it is lighter than that. */
  readonly isLight: boolean;
  /** The greatest contrast among its pixels, from 0 to 255. */
  readonly contrast: number;
}

/** `#f0f0f0` on white is a line. A white line glares, so it takes more. */
const LEAST_DARK = 14;
const LEAST_LIGHT = 24;
/** Fainter strokes are rules and borders, and get no clear space. */
export const LEAST_TEXT = 56;
/** A pixel is inked from this share of the contrast of the strongest pixel beside it. */
const COVERAGE = 0.5;
/** How much a pixel's lead over its neighbours counts. It opens letters that scaling has blurred. */
const SHARPEN = 0.35;
/** JPEG's ringing lies within this many pixels of an edge, with up to this share of its contrast. */
const RINGING_REACH = 8;
const RINGING_SHARE = 0.35;

/** Thresholds each pixel against its own background, and gathers what is left into strokes. */
export function* findStrokes(map: Backgrounds): Work<{ strokes: Stroke[]; contrasts: Int16Array }> {
  const { width, height, labels } = map;
  const contrasts = new Int16Array(labels.length);
  const columns = Math.ceil(width / RINGING_REACH) + 2;
  const peaks = new Uint8Array(columns * (Math.ceil(height / RINGING_REACH) + 2));
  const peakAt = (x: number, y: number) =>
    columns * (Math.floor(y / RINGING_REACH) + 1) + Math.floor(x / RINGING_REACH) + 1;
  for (let y = 0; y < height; y++) {
    measureRow(map, y, contrasts, peaks.subarray(peakAt(0, y)));
    yield;
  }
  // Twice the background's label, and 1 more for a light stroke.
  const inked = new Uint8Array(labels.length);
  for (let y = 0; y < height; y++) {
    thresholdRow(map, y, contrasts, inked);
    yield;
  }
  const strokes: Stroke[] = [];
  for (const shape of yield* findShapes(inked, width)) {
    let [contrast, quiet] = [0, 0];
    forEachRun(shape, (start, end) => {
      for (let at = start; at < end; at++) contrast = Math.max(contrast, Math.abs(contrasts[at]!));
    });
    forEachRun(shape, (start, end) => {
      for (let at = start; at < end && !quiet; at += 4) {
        const middle = peakAt(at % width, Math.floor(at / width));
        let peak = 0;
        for (let row = middle - columns; row <= middle + columns; row += columns) {
          peak = Math.max(peak, peaks[row - 1]!, peaks[row]!, peaks[row + 1]!);
        }
        if (contrast >= RINGING_SHARE * peak) quiet++;
      }
    });
    const isLong = Math.max(shape.right - shape.left, shape.bottom - shape.top) > 3 * RINGING_REACH;
    const isSpeck = contrast < LEAST_TEXT && shape.area < 12;
    if ((quiet || (isLong && isStraight(shape))) && !isSpeck) {
      const traits = { label: shape.value >> 1, isLight: shape.value % 2 === 1, contrast };
      strokes.push(Object.assign(shape, traits));
    }
    yield;
  }
  return { strokes, contrasts };
}

const isStraight = ({ left, right, top, bottom, area }: Shape) =>
  area === (right - left) * (bottom - top);

/** How far a colour stands out, and above 0 if it is lighter. JPEG smears hue, so that counts less. */
function contrastOf(colour: number, background: number): number {
  const lighter = lumaOf(colour) - lumaOf(background);
  const hue = (3 * channelGap(colour, background)) >> 3;
  if (Math.abs(lighter) >= hue) return lighter;
  return (2 * Math.abs(lighter) >= hue ? lighter > 0 : lumaOf(background) < 128) ? hue : -hue;
}

function measureRow(map: Backgrounds, y: number, contrasts: Int16Array, peaks: Uint8Array): void {
  const { colours, width, labels, depths, flats } = map;
  for (let x = 0, at = y * width; x < width; x++, at++) {
    if (!depths[at] || !labels[at]) continue;
    const own = flats[labels[at]!]!.colour;
    let contrast = contrastOf(colours[at]!, own);
    let peak = Math.abs(contrast);
    const other = labelBeside(map, x, y);
    if (other) {
      // Where two fills meet, only what lies beyond both is a line. The rest is a smoothed edge.
      const { colour } = flats[other]!;
      const edge = contrastOf(colour, own);
      const beyond = edge * contrast > 0 ? peak - Math.abs(edge) : peak;
      if (4 * beyond < Math.abs(edge)) contrast = 0;
      peak = Math.max(peak, Math.abs(edge));
    }
    contrasts[at] = contrast;
    const cell = Math.floor(x / RINGING_REACH);
    if (peak > peaks[cell]!) peaks[cell] = peak;
  }
}

/** The label of another background within two pixels, or 0. */
export function labelBeside({ width, height, labels }: Backgrounds, x: number, y: number): number {
  const own = labels[y * width + x]!;
  for (let row = Math.max(0, y - 2); row <= Math.min(height - 1, y + 2); row += 2) {
    for (let column = Math.max(0, x - 2); column <= Math.min(width - 1, x + 2); column += 2) {
      const label = labels[row * width + column]!;
      if (label && label !== own) return label;
    }
  }
  return 0;
}

function thresholdRow(map: Backgrounds, y: number, contrasts: Int16Array, inked: Uint8Array): void {
  const { width, height, labels } = map;
  const [up, down] = [y > 0 ? width : 0, y < height - 1 ? width : 0];
  for (let x = 0, at = y * width; x < width; x++, at++) {
    if (contrasts[at]! > -LEAST_DARK && contrasts[at]! < LEAST_LIGHT) continue;
    const sign = Math.sign(contrasts[at]!);
    const [left, right] = [x > 0 ? 1 : 0, x < width - 1 ? 1 : 0];
    let [peak, sum] = [0, 0];
    for (let row = at - up; row <= at + down; row += width) {
      for (let near = row - left; near <= row + right; near++) {
        peak = Math.max(peak, sign * contrasts[near]!);
        sum += sign * contrasts[near]!;
      }
    }
    const own = sign * contrasts[at]!;
    if (own + SHARPEN * (own - sum / 9) >= COVERAGE * peak)
      inked[at] = 2 * labels[at]! + +(sign > 0);
  }
}
