/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { distance, isGrey, packRounded, unpack, type Packed } from '../colour.js';
import { NO_INK, nearestInk, type InkSet, type InkInfo } from '../inks.js';
import type { Work } from '../slices.js';

/** A square of unassigned pixels with this side can hold a pattern: it belongs to an area, not a stroke. */
const AREA_SIDE = 6;
/** An area takes in this many pixels around its squares, which are its corners and ragged edge. */
const AREA_MARGIN = 2;
/** As a squared distance: `#e5e5e5` on white is a line, and anything fainter is noise or texture. */
const MIN_CONTRAST = 3 * 24 ** 2;
/** On black, a white dot glares, and photographs have faint specks in their shadows. */
const MIN_CONTRAST_ON_BLACK = 3 * 64 ** 2;

/**
 * Draws text, rules and smoothed edges on a solid background without dithering. They are too thin to
 * hold a pattern, so diffusion would fray them or break them into dots.
 */
export function* drawStrokes(picture: Packed, solids: Uint8Array, set: InkSet): Work<Uint8Array> {
  const { width, height } = picture;
  const inks = solids.slice();
  const [depths, bottoms] = [new Int32Array(width), new Int32Array(width)];
  const votes = new Uint8Array(set.all.length);
  for (let ahead = 0, y = 1 - AREA_SIDE - AREA_MARGIN; y < height; ahead++, y++) {
    if (ahead < height) findAreas(solids, ahead, depths, bottoms);
    for (let x = -1; y >= 0 && (x = nextThin(solids, bottoms, x + 1, y)) < width;) {
      inks[y * width + x] = thinInk(picture, solids, x, y, set, votes);
    }
    yield;
  }
  return inks;
}

/**
 * Finds the squares whose last row is `y`. For each column, `depths` counts the rows in succession
 * in which a full side ends there, and `bottoms` holds the first row below the areas found so far.
 */
function findAreas(solids: Uint8Array, y: number, depths: Int32Array, bottoms: Int32Array): void {
  const width = depths.length;
  const bottom = y + 1 + AREA_MARGIN;
  let from = -1;
  for (let x = 0, at = y * width, run = 0; x <= width; x++, at++) {
    let depth = 0;
    if (x < width) {
      run = solids[at] === NO_INK ? run + 1 : 0;
      depths[x] = depth = run < AREA_SIDE ? 0 : depths[x]! + 1;
    }
    if (depth >= AREA_SIDE) {
      if (from < 0) from = Math.max(0, x + 1 - AREA_SIDE - AREA_MARGIN);
    } else if (from >= 0) {
      bottoms.fill(bottom, from, x + AREA_MARGIN);
      from = -1;
    }
  }
}

/** The first unassigned pixel from `x` on that is in no area, or the width. */
function nextThin(solids: Uint8Array, bottoms: Int32Array, x: number, y: number): number {
  const width = bottoms.length;
  while (x < width && (y < bottoms[x]! || solids[y * width + x] !== NO_INK)) x++;
  return x;
}

/**
 * Looks in eight directions for the first solid pixel, and returns the ink met most, or `NO_INK`.
 * A nearer pixel has more votes.
 */
function findBackground(
  { width, height }: Packed,
  solids: Uint8Array,
  x: number,
  y: number,
  votes: Uint8Array,
): number {
  let background = NO_INK;
  for (let down = -1; down <= 1; down++) {
    for (let right = -1; right <= 1; right++) {
      for (let steps = 1; steps <= AREA_SIDE / 2; steps++) {
        const column = x + steps * right;
        const row = y + steps * down;
        if (column < 0 || column >= width || row < 0 || row >= height) break;
        const ink = solids[row * width + column]!;
        if (ink === NO_INK) continue;
        votes[ink]! += AREA_SIDE - steps;
        if (background === NO_INK || votes[ink]! > votes[background]!) background = ink;
        break;
      }
    }
  }
  return background;
}

function thinInk(
  picture: Packed,
  solids: Uint8Array,
  x: number,
  y: number,
  set: InkSet,
  votes: Uint8Array,
): number {
  const background = set.all[findBackground(picture, solids, x, y, votes.fill(0))];
  if (!background) return NO_INK;
  const other = set.all.find((ink) => ink !== background && votes[ink.index]);
  const colour = picture.colours[y * picture.width + x]!;
  const allow = (ink: InkInfo) => (ink.neutral || !isGrey(colour) ? ink.index : NO_INK);
  const shaded = set.greys.length > 2 && isGrey(colour) ? nearestInk(colour, set) : undefined;
  if (other) {
    // On the edge between two inks.
    const nearer = distance(colour, background.pure) < distance(colour, other.pure);
    return allow(shaded ?? (nearer ? background : other));
  }
  if (shaded && shaded !== background) return shaded.index;

  const core = strongestNear(picture, x, y, background.pure);
  const contrast = distance(core, background.pure);
  if (contrast < (background === set.black ? MIN_CONTRAST_ON_BLACK : MIN_CONTRAST)) return NO_INK;
  if (4 * distance(colour, background.pure) < contrast) return allow(background);
  return allow(nearestInk(shaded ? colour : fullStrength(core, background.pure), set, background));
}

/** The colour in the 3×3 block around a pixel that stands out most from the background. */
function strongestNear(
  { colours, width, height }: Packed,
  x: number,
  y: number,
  background: number,
) {
  let strongest = background;
  let most = 0;
  for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
    for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
      const colour = colours[row * width + column]!;
      const gap = distance(colour, background);
      if (gap > most) {
        most = gap;
        strongest = colour;
      }
    }
  }
  return strongest;
}

/** Undoes the blend with the background: on white, pink was drawn in red and grey in black. */
function fullStrength(colour: number, background: number): number {
  const [red, green, blue] = unpack(background);
  const [r, g, b] = unpack(colour);
  const gain = 255 / Math.max(Math.abs(r - red), Math.abs(g - green), Math.abs(b - blue));
  return packRounded(red + gain * (r - red), green + gain * (g - green), blue + gain * (b - blue));
}
