/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, lumaOf } from '../colour.js';
import type { Work } from '../slices.js';
import type { Backgrounds } from './backgrounds.js';
import { BLOCK, peakNear, type Contrasts } from './contrast.js';
import { findShapes, forEachRun, thicknessOf, type Shape } from './shapes.js';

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
/** A fainter stroke has to be crisp: two pixels out, its contrast must be below this share. */
const LEAST_IF_SOFT = 128;
const CRISP = 0.14;
const THICKEST_RULE = 2.2;
/** How far to the side a stroke is compared with a photograph. */
const GAP_REACH = 48;
/** JPEG's ringing has up to this share of the contrast of the edge that causes it. */
const RINGING_SHARE = 0.35;

/**
 * Thresholds each pixel against its own background, and gathers what is left into strokes. Noise
 * is dropped, and what had better be dithered is returned as `tints`.
 */
export function* findStrokes(
  map: Backgrounds,
  contrasts: Contrasts,
): Work<{ strokes: Stroke[]; tints: Stroke[] }> {
  const { values } = contrasts;
  // Twice the background's label, and 1 more for a light stroke.
  const inked = new Uint8Array(values.length);
  for (let y = 0; y < map.height; y++) {
    thresholdRow(map, y, values, inked);
    yield;
  }
  const [strokes, tints]: [Stroke[], Stroke[]] = [[], []];
  for (const shape of yield* findShapes(inked, map.width)) {
    const stroke = toStroke(shape, values);
    if (!isNoise(stroke, contrasts)) {
      const isTint =
        isShading(stroke, map) ||
        isSoft(stroke, map, inked) ||
        edgesPhotograph(stroke, map) ||
        isGap(stroke, map);
      (isTint ? tints : strokes).push(stroke);
    }
    yield;
  }
  return { strokes, tints };
}

function toStroke(shape: Shape, contrasts: Int16Array): Stroke {
  const { value, runs, area, perimeter, left, right, top, bottom } = shape;
  let contrast = 0;
  forEachRun(shape, (start, end) => {
    for (let at = start; at < end; at++) contrast = Math.max(contrast, Math.abs(contrasts[at]!));
  });
  const [label, isLight] = [value >> 1, value % 2 === 1];
  return { value, runs, area, perimeter, left, right, top, bottom, label, isLight, contrast };
}

function thresholdRow(map: Backgrounds, y: number, contrasts: Int16Array, inked: Uint8Array): void {
  const { width, height, labels } = map;
  const [up, down] = [y > 0 ? width : 0, y < height - 1 ? width : 0];
  for (let x = 0, at = y * width; x < width; x++, at++) {
    if (contrasts[at]! > -LEAST_DARK && contrasts[at]! < LEAST_LIGHT) continue;
    const sign = contrasts[at]! > 0 ? 1 : -1;
    const left = x > 0 ? 1 : 0;
    const right = x < width - 1 ? 1 : 0;
    let peak = 0;
    let sum = 0;
    for (let row = at - up; row <= at + down; row += width) {
      for (let near = row - left; near <= row + right; near++) {
        peak = Math.max(peak, Math.imul(sign, contrasts[near]!));
        sum += Math.imul(sign, contrasts[near]!);
      }
    }
    const own = sign * contrasts[at]!;
    if (own + SHARPEN * (own - sum / 9) >= COVERAGE * peak)
      inked[at] = 2 * labels[at]! + +(sign > 0);
  }
}

/** Whether a stroke fades out, as a fold or a vein does in a photograph, or ends like a letter. */
function isSoft(stroke: Stroke, map: Backgrounds, inked: Uint8Array): boolean {
  const { colours, width, labels, flats } = map;
  if (stroke.contrast >= LEAST_IF_SOFT) return false;
  const behind = lumaOf(flats[stroke.label]!.colour);
  let [sum, count] = [0, 0];
  const look = (from: number, step: number) => {
    const at = from + 2 * step;
    if (inked[at - step] !== 0 || inked[at] !== 0 || inked[at + step] !== 0) return;
    if (labels[at] && labels[at] !== stroke.label) return;
    // With its sign, so that JPEG's ringing cancels.
    sum += lumaOf(colours[at]!) - behind;
    count++;
  };
  forEachRun(stroke, (start, end) => {
    look(start, -1);
    look(end - 1, 1);
    for (let at = start; at < end; at += 2) {
      look(at, -width);
      look(at, width);
    }
  });
  return Math.abs(sum) > CRISP * stroke.contrast * count;
}

/** A faint speck, or the ringing beside a far stronger edge. A long, straight rule is neither. */
function isNoise(stroke: Stroke, contrasts: Contrasts): boolean {
  const { area, contrast, left, right, top, bottom, runs } = stroke;
  if (contrast < LEAST_TEXT && area < 12) return true;
  if (area > 3 * BLOCK && area === (right - left) * (bottom - top)) return false;
  return runs.every(
    (at, index) => contrast < RINGING_SHARE * peakNear(contrasts, at - (index % 2)),
  );
}

/**
 * A faint stroke is drawn only if it is a thin rule, in an ink that shows without a halo. Others
 * are shadows, or the track of a slider.
 */
function isShading(stroke: Stroke, { flats }: Backgrounds): boolean {
  if (stroke.contrast >= LEAST_TEXT) return false;
  const isOnDark = lumaOf(flats[stroke.label]!.colour) < 160;
  return stroke.isLight !== isOnDark || thicknessOf(stroke) > THICKEST_RULE;
}

/** Such as a rim of light beside a black shadow. A rule that ends at a photograph is still a rule. */
function edgesPhotograph(stroke: Stroke, { width, labels }: Backgrounds): boolean {
  let beside = 0;
  forEachRun(stroke, (start, end) => {
    for (let at = start; at < end; at++) {
      const across = labels[at - 1] === 0 || labels[at + 1] === 0;
      if (across || labels[at - width] === 0 || labels[at + width] === 0) beside++;
    }
  });
  return beside > 0.04 * stroke.area;
}

/** Sky between the branches of a silhouette has the colour of the sky beside it. */
function isGap(stroke: Stroke, { colours, labels }: Backgrounds): boolean {
  if (thicknessOf(stroke) <= THICKEST_RULE) return false;
  const matches = (from: number, step: number) => {
    let at = from;
    while (labels[at] && Math.abs(at - from) < GAP_REACH) at += step;
    // A few pixels further, past the smoothed edge.
    const beyond = at + 3 * step;
    return labels[beyond] === 0 && channelGap(colours[beyond]!, colours[from]!) <= 16;
  };
  let rows = 0;
  forEachRun(stroke, (start, end) => {
    const middle = (start + end) >> 1;
    if (matches(middle, -1) || matches(middle, 1)) rows++;
  });
  return 6 * rows >= stroke.runs.length;
}
