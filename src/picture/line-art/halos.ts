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
  const { width, labels, flats } = map;
  const haloInks = new Map<number, number>();
  const [thin, thick]: [Stroke[], Stroke[]] = [[], []];
  for (const stroke of strokes) {
    if (stroke.contrast < LEAST_TEXT) continue;
    const { value, label, isLight } = stroke;
    const ink = haloInks.get(value) ?? nearestOfSide(flats[label]!.colour, !isLight, set).index;
    haloInks.set(value, ink);
    if (ink === fillInks[label] || isBorder(stroke, map)) continue;
    clearAround(stroke, map, ink, inks);
    if (isLetter(stroke)) (thicknessOf(stroke) <= THICKEST_LETTER ? thin : thick).push(stroke);
    yield;
  }
  if (!thin.length) return;
  const letters = new Uint8Array(labels.length);
  const widen = ({ left, right, top, bottom }: Shape, margin: number, value: number) => {
    for (let row = top * width; row < bottom * width; row += width) {
      letters.fill(value, row + Math.max(0, left - margin), row + Math.min(width, right + margin));
    }
  };
  for (const letter of thin) widen(letter, BOX_MARGIN.x, letter.value);
  // The thinnest letters of a heading get no box either.
  for (const letter of thick) widen(letter, 2 * BOX_MARGIN.x, 0);
  // Widened, the letters of a line run together. A slanting row of dashes is no line of text.
  for (const line of yield* findShapes(letters, width)) {
    if (line.bottom - line.top < LOWEST_LINE) continue;
    if (2 * line.area < (line.right - line.left) * (line.bottom - line.top)) continue;
    clearBox(line, map, haloInks.get(line.value)!, inks);
    yield;
  }
}

function clearAround(
  { runs, label }: Stroke,
  map: Backgrounds,
  ink: number,
  inks: Uint8Array,
): void {
  const { width, labels } = map;
  for (let run = 0; run < runs.length; run += 2) {
    const x = runs[run]! % width;
    const first = runs[run]! - Math.min(HALO, x);
    const end = Math.min(runs[run + 1]! + HALO, runs[run]! - x + width);
    for (let row = -HALO * width; row <= HALO * width; row += width) {
      for (let at = Math.max(0, first + row); at < end + row; at++)
        if (labels[at] === label) inks[at] = ink;
    }
  }
}

/** Leaves the fill's outermost pixels, so that a small button keeps its shape. */
function clearBox(line: Shape, map: Backgrounds, ink: number, inks: Uint8Array): void {
  const { width, height, labels } = map;
  const [label, bottom] = [line.value >> 1, Math.min(height, line.bottom + BOX_MARGIN.y)];
  for (let y = Math.max(0, line.top - BOX_MARGIN.y); y < bottom; y++) {
    for (let x = line.left, at = y * width + x; x < line.right; x++, at++) {
      if (inks[at] !== ink && labels[at] === label && !labelBeside(map, x, y)) inks[at] = ink;
    }
  }
}

/** Letters may touch, so a word can be one stroke. A rule is lower, and the dot of a large i fuller. */
function isLetter({ left, right, top, bottom, area }: Shape): boolean {
  const [width, height] = [right - left, bottom - top];
  const isDot = Math.min(width, height) >= 4 && area > 0.7 * width * height;
  return height <= TALLEST_LETTER && width <= 16 * height && !isDot;
}

/** Whether a stroke runs along the edge of its background, as the line on an area chart does. */
function isBorder(stroke: Stroke, map: Backgrounds): boolean {
  let beside = 0;
  forEachRun(stroke, (start) => {
    if (labelBeside(map, start % map.width, Math.floor(start / map.width))) beside++;
  });
  return beside > 0.35 * stroke.runs.length;
}
