/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { lumaOf, type Packed } from '../colour.js';
import { NO_INK, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';
import { findBackgrounds, type Backgrounds } from './backgrounds.js';
import { chooseFillInks, drawFills, drawOutlines } from './fills.js';
import { findFlatColours } from './flat-colours.js';
import { drawHalos } from './halos.js';
import { forEachRun, thicknessOf } from './shapes.js';
import { drawStrokes } from './stroke-inks.js';
import { LEAST_TEXT, findStrokes, type Stroke } from './strokes.js';
import { releaseThickStrokes } from './thick-strokes.js';

/**
 * Draws text and line art in solid inks, wherever they lie on a flat colour. They are too thin to
 * hold a pattern, so dithering would break them up. `inks` comes with the pure colours marked.
 * Returns an array that is 0 for the pixels of photographs, and more for those of a design.
 */
export function* drawLineArt(picture: Packed, set: InkSet, inks: Uint8Array): Work<Uint8Array> {
  const flats = yield* findFlatColours(picture);
  if (!flats.length) return new Uint8Array(inks.length);
  const map = yield* findBackgrounds(picture, flats);
  yield* releaseThickStrokes(map);
  const { strokes, contrasts } = yield* findStrokes(map);

  const tints = new Set(strokes.filter((one) => isTint(one, map) || edgesPhotograph(one, map)));
  const solid = strokes.filter((stroke) => !tints.has(stroke));

  const fillInks = chooseFillInks(map, solid, set, inks);
  yield* drawFills(map, fillInks, inks);
  for (const tint of tints) forEachRun(tint, (start, end) => inks.fill(NO_INK, start, end));
  yield* drawHalos(map, solid, fillInks, set, inks);
  yield* drawStrokes(map, solid, contrasts, set, inks);
  yield* drawOutlines(map, fillInks, set, inks);
  return map.labels;
}

/** What `drawLineArt` returns, with nothing drawn. */
export function* findDesign(picture: Packed): Work<Uint8Array> {
  const flats = yield* findFlatColours(picture);
  if (!flats.length) return new Uint8Array(picture.colours.length);
  return (yield* findBackgrounds(picture, flats)).labels;
}

/**
 * A faint stroke is drawn only if it is a thin rule, in an ink that shows without a halo. Others,
 * such as a shadow or the track of a slider, are dithered.
 */
function isTint(stroke: Stroke, { flats }: Backgrounds): boolean {
  if (stroke.contrast >= LEAST_TEXT) return false;
  const isOnDark = lumaOf(flats[stroke.label]!.colour) < 160;
  return stroke.isLight !== isOnDark || thicknessOf(stroke) > 2.2;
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
