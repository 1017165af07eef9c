import type { Packed } from '../colour.js';
import { NO_INK, type InkSet } from '../inks.js';
import { transpose } from '../resize/orientation.js';
import type { Work } from '../slices.js';
import { findBackgrounds, type Backgrounds } from './backgrounds.js';
import { measureContrasts } from './contrast.js';
import { chooseFillInks, drawFills, drawOutlines, keepPureBands } from './fills.js';
import { findFlatColours, withoutMargins } from './flat-colours.js';
import { drawHalos } from './halos.js';
import { forEachRun } from './shapes.js';
import { drawStrokes, findPureShapes } from './stroke-inks.js';
import { findStrokes } from './strokes.js';
import { releaseThickStrokes } from './thick-strokes.js';

/** In pixels a side. Anything smaller between margins may be a word. */
const SMALLEST_PHOTOGRAPH = 64;

/**
 * Draws text and line art in solid inks, wherever they lie on a flat colour. They are too thin to
 * hold a pattern, so dithering would break them up. `inks` comes with the pure colours marked.
 * Returns an array that is 0 for the pixels of photographs, and more for those of a design.
 */
export function* drawLineArt(picture: Packed, set: InkSet, inks: Uint8Array): Work<Uint8Array> {
  const map = yield* analyse(picture);
  if (!('flats' in map)) return map.labels;
  yield* releaseThickStrokes(map);
  const contrasts = yield* measureContrasts(map);
  const { strokes: all, tints } = yield* findStrokes(map, contrasts);
  const pure = findPureShapes(map, all, set);
  const strokes = all.filter((stroke) => !pure.has(stroke));

  const solids = inks.slice();
  const fillInks = chooseFillInks(map, strokes, set, inks);
  yield* drawFills(map, fillInks, inks);
  for (const tint of tints) forEachRun(tint, (start, end) => inks.fill(NO_INK, start, end));
  yield* drawHalos(map, strokes, fillInks, set, inks);
  yield* drawStrokes(map, strokes, contrasts.values, set, inks);
  for (const [shape, ink] of pure) forEachRun(shape, (start, end) => inks.fill(ink, start, end));
  yield* keepPureBands(map, solids, inks);
  yield* drawOutlines(map, fillInks, set, inks);
  return map.labels;
}

/** `drawLineArt` for a picture that lies on its side. Lines of text are looked for along rows. */
export function* drawLineArtSideways(
  { colours, width, height }: Packed,
  set: InkSet,
  inks: Uint8Array,
): Work<Uint8Array> {
  const upright = yield* transpose(colours, new Int32Array(colours.length), width);
  const drawn = yield* transpose(inks, new Uint8Array(inks.length), width);
  const labels = yield* drawLineArt({ colours: upright, width: height, height: width }, set, drawn);
  yield* transpose(drawn, inks, height);
  return yield* transpose(labels, drawn, height);
}

/** What `drawLineArt` returns, with nothing drawn. */
export function* findDesign(picture: Packed): Work<Uint8Array> {
  return (yield* analyse(picture)).labels;
}

/** Gives labels alone for a photograph, with or without bars around it. */
function* analyse(picture: Packed): Work<Backgrounds | Pick<Backgrounds, 'labels'>> {
  const { width, height } = picture;
  const whole = { x: 0, y: 0, width, height };
  const trimmed = withoutMargins(picture);
  const area = Math.min(trimmed.width, trimmed.height) < SMALLEST_PHOTOGRAPH ? whole : trimmed;
  const flats = yield* findFlatColours(picture, area);
  if (flats.length) {
    const isWhole = area.width === width && area.height === height;
    return yield* findBackgrounds(
      picture,
      isWhole ? flats : yield* findFlatColours(picture, whole),
    );
  }
  const labels = new Uint8Array(width * height).fill(1);
  for (let y = area.y; y < area.y + area.height; y++) {
    labels.fill(0, y * width + area.x, y * width + area.x + area.width);
  }
  return { labels };
}
