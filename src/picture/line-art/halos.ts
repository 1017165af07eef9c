/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { nearestOfSide, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';
import { labelBeside, type Backgrounds } from './backgrounds.js';
import { findShapes, forEachRun, thicknessOf, type Shape } from './shapes.js';
import { LEAST_TEXT, type Stroke } from './strokes.js';

/** The clear pixels around every stroke. */
const HALO = 2;
/** A line of letters up to this height gets a clear box, with these margins. */
const TALLEST_LETTER = 24;
const LOWEST_LINE = 6;
/** Thicker letters stand out against dots without one. */
const THICKEST_LETTER = 2.6;
const BOX_MARGIN = { x: 8, y: 5 };

/** Keeps a dithered background's dots away from the strokes, by drawing it solid around them. */
export function* drawHalos(
  map: Backgrounds,
  strokes: readonly Stroke[],
  fillInks: Uint8Array,
  set: InkSet,
  inks: Uint8Array,
): Work {
  const { width, height, labels, flats } = map;
  /** `keepsRim` leaves the fill's outermost pixels, so that a small button keeps its shape. */
  const clear = (of: Shape, ink: number, box: Box, keepsRim = false) => {
    const [left, right] = [Math.max(0, box.left), Math.min(width, box.right)];
    for (let y = Math.max(0, box.top); y < Math.min(height, box.bottom); y++) {
      for (let x = left, at = y * width + x; x < right; x++, at++) {
        if (labels[at] !== of.value >> 1 || inks[at] === ink) continue;
        if (!keepsRim || !labelBeside(map, x, y)) inks[at] = ink;
      }
    }
  };
  const haloInks = new Map<number, number>();
  let letters: Uint8Array | undefined;
  for (const stroke of strokes) {
    if (stroke.contrast < LEAST_TEXT) continue;
    const { value, label, isLight } = stroke;
    const ink = haloInks.get(value) ?? nearestOfSide(flats[label]!.colour, !isLight, set).index;
    haloInks.set(value, ink);
    if (ink === fillInks[label] || isBorder(stroke, map)) continue;
    forEachRun(stroke, (start, end) => {
      const [x, y] = [start % width, Math.floor(start / width)];
      clear(
        stroke,
        ink,
        grow({ left: x, right: x + end - start, top: y, bottom: y + 1 }, HALO, HALO),
      );
    });
    if (isLetter(stroke) && thicknessOf(stroke) <= THICKEST_LETTER) {
      letters ??= new Uint8Array(labels.length);
      const [left, right] = [stroke.left - BOX_MARGIN.x, stroke.right + BOX_MARGIN.x];
      for (let row = stroke.top * width; row < stroke.bottom * width; row += width) {
        letters.fill(value, row + Math.max(0, left), row + Math.min(width, right));
      }
    }
    yield;
  }
  // Widened, the letters of a line run together. A slanting row of dashes is no line of text.
  for (const line of letters ? yield* findShapes(letters, width) : []) {
    if (line.bottom - line.top < LOWEST_LINE) continue;
    if (2 * line.area < (line.right - line.left) * (line.bottom - line.top)) continue;
    clear(line, haloInks.get(line.value)!, grow(line, 0, BOX_MARGIN.y), true);
    yield;
  }
}

type Box = Pick<Shape, 'left' | 'right' | 'top' | 'bottom'>;

function grow({ left, right, top, bottom }: Box, x: number, y: number): Box {
  return { left: left - x, right: right + x, top: top - y, bottom: bottom + y };
}

/** Letters may touch, so a whole word can be one stroke. A rule is lower for its length. */
function isLetter({ left, right, top, bottom }: Box): boolean {
  return bottom - top <= TALLEST_LETTER && right - left <= 16 * (bottom - top);
}

/** Whether a stroke runs along the edge of its background, as the line on an area chart does. */
function isBorder(stroke: Stroke, map: Backgrounds): boolean {
  let beside = 0;
  forEachRun(stroke, (start) => {
    if (labelBeside(map, start % map.width, Math.floor(start / map.width))) beside++;
  });
  return beside > 0.35 * stroke.runs.length;
}
