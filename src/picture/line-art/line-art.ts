import type { Packed } from '../colour.js';
import { NO_INK, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';
import { findBackgrounds } from './backgrounds.js';
import { Contrasts } from './contrast.js';
import { chooseFillInks, drawFills, drawOutlines } from './fills.js';
import { findFlatColours } from './flat-colours.js';
import { drawHalos } from './halos.js';
import { forEachRun } from './shapes.js';
import { drawStrokes } from './stroke-inks.js';
import { findStrokes } from './strokes.js';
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
  const contrasts = new Contrasts(map);
  yield* contrasts.measure();
  const { strokes, tints } = yield* findStrokes(map, contrasts);

  const fillInks = chooseFillInks(map, strokes, set, inks);
  yield* drawFills(map, fillInks, inks);
  for (const tint of tints) forEachRun(tint, (start, end) => inks.fill(NO_INK, start, end));
  yield* drawHalos(map, strokes, fillInks, set, inks);
  yield* drawStrokes(map, strokes, contrasts.values, set, inks);
  yield* drawOutlines(map, fillInks, set, inks);
  return map.labels;
}

/** What `drawLineArt` returns, with nothing drawn. */
export function* findDesign(picture: Packed): Work<Uint8Array> {
  const flats = yield* findFlatColours(picture);
  if (!flats.length) return new Uint8Array(picture.colours.length);
  return (yield* findBackgrounds(picture, flats)).labels;
}
