/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, clamp, mapVector, packRounded, unpack } from '../colour.js';
import { isLightInk, nearestOfSide, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';
import type { Backgrounds } from './backgrounds.js';
import { forEachRun, thicknessOf } from './shapes.js';
import type { Stroke } from './strokes.js';

/** A stroke no larger than this is a letter or a word, and has one colour. */
const LARGEST_WORD = 40;
/** A larger stroke has one ink too, if this share of its pixels ask for that ink. */
const MAJORITY = 0.8;
/** A colour whose channels spread this far shows its hue, however dark it is. */
const LEAST_CHROMA = 64;
/** In pixels, by `thicknessOf`. */
const BOLD = 4.5;
/** Strokes this near in colour share an ink, so that JPEG's noise gives no word two. */
const ALIKE = 32;
/** A smoothed stroke in the palette's own colour for an ink comes this near to it. */
const REAL_SLACK = 12;

/** Draws each stroke in the ink nearest to its colour, among those that show on its background. */
export function* drawStrokes(
  map: Backgrounds,
  strokes: readonly Stroke[],
  contrasts: Int16Array,
  set: InkSet,
  inks: Uint8Array,
): Work {
  const { colours, flats } = map;
  const isColourless = set.greys.length === set.all.length;
  // By background and side: the colours met so far.
  const chosen = new Map<number, { colour: number; ink: number }[]>();
  const inkFor = (blend: number, { value, label, isLight }: Stroke) => {
    const own = set.all.find((ink) => !ink.neutral && channelGap(blend, ink.real) <= REAL_SLACK);
    if (own && isLightInk(own, set) === isLight) return own.index;
    const colour = fullStrength(blend, flats[label]!.colour);
    const known = chosen.get(value) ?? [];
    const alike = known.find((other) => channelGap(other.colour, colour) <= ALIKE);
    if (alike) return alike.ink;
    const ink = nearestOfSide(brightened(colour), isLight, set).index;
    chosen.set(value, [...known, { colour, ink }]);
    return ink;
  };
  // The largest first, since their colours are the surest.
  for (const stroke of strokes.toSorted((a, b) => b.area - a.area)) {
    const ink = inkFor(meanColour(stroke, colours), stroke);
    let others = 0;
    if (!isColourless && stroke.bottom - stroke.top > LARGEST_WORD) {
      // Lines of a chart cross, and so make one stroke of several colours.
      forEachRun(stroke, (start, end) => {
        for (let at = start; at < end; at++) {
          const isNew = at === start || colours[at] !== colours[at - 1];
          inks[at] = isNew ? inkFor(colours[at]!, stroke) : inks[at - 1]!;
          if (inks[at] !== ink) others++;
        }
      });
    }
    if (isColourless && set.greys.length > 2) shade(stroke, contrasts, set, inks);
    else if (stroke.area - others >= MAJORITY * stroke.area) {
      forEachRun(stroke, (start, end) => inks.fill(ink, start, end));
    }
    yield;
  }
}

/**
 * Picks out the bold shapes in an ink's pure colour, such as `#f00`, and gives their inks. Whoever
 * draws a red headline on black means that ink, and at that size it can be read.
 */
export function findPureShapes(
  { colours }: Backgrounds,
  strokes: readonly Stroke[],
  set: InkSet,
): Map<Stroke, number> {
  const shapes = strokes.flatMap((stroke) => {
    if (thicknessOf(stroke) < BOLD / 2) return [];
    const pure = set.all.find((ink) => {
      let count = 0;
      forEachRun(stroke, (start, end) => {
        for (let at = start; at < end; at++) if (colours[at] === ink.pure) count++;
      });
      return !ink.neutral && 2 * count > stroke.area;
    });
    return pure ? [[stroke, pure.index] as const] : [];
  });
  // One bold letter decides for the thinner ones of its colour, so that a word is even.
  const bold = new Set(shapes.flatMap(([one, ink]) => (thicknessOf(one) >= BOLD ? [ink] : [])));
  return new Map(shapes.filter(([, ink]) => bold.has(ink)));
}

/** The mean cancels JPEG's noise, and the coloured fringes of text smoothed for an LCD. */
function meanColour(stroke: Stroke, colours: Int32Array): number {
  let [red, green, blue] = [0, 0, 0];
  forEachRun(stroke, (start, end) => {
    for (let at = start; at < end; at++) {
      red += colours[at]! & 255;
      green += (colours[at]! >> 8) & 255;
      blue += colours[at]! >> 16;
    }
  });
  return packRounded(red / stroke.area, green / stroke.area, blue / stroke.area);
}

/** Undoes the blend with the background: on white, pink was drawn in red and grey in black. */
function fullStrength(blend: number, background: number): number {
  const from = unpack(background);
  const offset = mapVector(unpack(blend), (part, axis) => part - from[axis]);
  const room = mapVector(offset, (part, axis) =>
    // A channel that hardly moves sets no limit.
    Math.abs(part) < 8 ? 255 : ((part > 0 ? 255 : 0) - from[axis]) / part,
  );
  const gain = Math.max(1, Math.min(...room));
  return packRounded(...mapVector(offset, (part, axis) => from[axis] + gain * part));
}

/** Dark green is nearer to black than to pure green, but is meant as green. */
function brightened(colour: number): number {
  const parts = unpack(colour);
  const most = Math.max(...parts);
  if (most - Math.min(...parts) < LEAST_CHROMA) return colour;
  return packRounded(...mapVector(parts, (part) => (255 * part) / most));
}

/** On a panel with greys, smoothed edges and faint rules take the grey next to the full ink. */
function shade(stroke: Stroke, contrasts: Int16Array, { greys }: InkSet, inks: Uint8Array): void {
  const last = greys.length - 1;
  const full = Math.max(stroke.contrast, 128);
  forEachRun(stroke, (start, end) => {
    for (let at = start; at < end; at++) {
      const steps = clamp(Math.round((last * Math.abs(contrasts[at]!)) / full), 1, last);
      inks[at] = greys[stroke.isLight ? steps : last - steps]!.index;
    }
  });
}
