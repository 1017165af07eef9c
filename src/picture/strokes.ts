/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { packRounded } from './adjust.js';
import { distance, isGrey, unpack, type Packed } from './colour.js';
import type { InkSet, KnownInk } from './inks.js';
import type { Work } from './slices.js';
import { OPEN, nearestInk } from './solids.js';

/** The widest run between solid pixels that is taken for a stroke or a smoothed edge. */
const MAX_STROKE = 3;
/** As a squared distance: `#e5e5e5` on white is a line, and anything fainter is noise or texture. */
const MIN_CONTRAST = 3 * 24 ** 2;

/**
 * Draws text, rules and smoothed edges on a solid ground without dithering. They are too thin to
 * hold a pattern, so diffusion would fray them or break them into dots.
 */
export function* drawStrokes(picture: Packed, solids: Uint8Array, set: InkSet): Work<Uint8Array> {
  const inks = solids.slice();
  for (let y = 0; y < picture.height; y++) {
    drawRow(picture, solids, set, y, inks);
    yield;
  }
  return inks;
}

function drawRow(picture: Packed, solids: Uint8Array, set: InkSet, y: number, inks: Uint8Array) {
  const { width, height } = picture;
  for (let x = 0, at = y * width; x < width; x++, at++) {
    if (solids[at] !== OPEN) continue;
    const across = findEnds(solids, at, 1, x, width - 1 - x);
    const along = findEnds(solids, at, width, y, height - 1 - y);
    if (across < 0 && along < 0) continue;
    // Two different ends say more: the pixel is on the edge between them.
    const ends = across < 0 || (along >= 0 && along >> 8 !== (along & 255)) ? along : across;
    inks[at] = strokeInk(picture, x, y, set.all[ends >> 8]!, set.all[ends & 255]!, set);
  }
}

/** The solid inks that close a short run through `at`, a byte each, or -1. */
function findEnds(solids: Uint8Array, at: number, step: number, before: number, after: number) {
  let back = 1;
  while (back <= MAX_STROKE && back <= before && solids[at - back * step] === OPEN) back++;
  if (back > MAX_STROKE || back > before) return -1;
  for (let ahead = 1; back + ahead - 1 <= MAX_STROKE && ahead <= after; ahead++) {
    const end = solids[at + ahead * step]!;
    if (end !== OPEN) return (solids[at - back * step]! << 8) | end;
  }
  return -1;
}

function strokeInk(
  picture: Packed,
  x: number,
  y: number,
  ground: KnownInk,
  otherEnd: KnownInk,
  set: InkSet,
): number {
  const colour = picture.colours[y * picture.width + x]!;
  const allow = (ink: KnownInk) => (ink.neutral || !isGrey(colour) ? ink.index : OPEN);
  const shaded = set.greys.length > 2 && isGrey(colour) ? nearestInk(colour, set) : undefined;
  if (ground !== otherEnd) {
    const nearer = distance(colour, ground.pure) < distance(colour, otherEnd.pure);
    return allow(shaded ?? (nearer ? ground : otherEnd));
  }
  if (shaded && shaded !== ground) return shaded.index;

  const core = strongestNear(picture, x, y, ground.pure);
  const contrast = distance(core, ground.pure);
  if (contrast < MIN_CONTRAST) return OPEN;
  if (4 * distance(colour, ground.pure) < contrast) return allow(ground);
  return allow(nearestInk(shaded ? colour : fullStrength(core, ground.pure), set, ground));
}

/** The colour in the 3×3 block around a pixel that stands out most from the ground. */
function strongestNear({ colours, width, height }: Packed, x: number, y: number, ground: number) {
  let strongest = ground;
  let most = 0;
  for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
    for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
      const colour = colours[row * width + column]!;
      const gap = distance(colour, ground);
      if (gap > most) {
        most = gap;
        strongest = colour;
      }
    }
  }
  return strongest;
}

/** Undoes the blend with the ground: on white, pink was drawn in red and grey in black. */
function fullStrength(colour: number, ground: number): number {
  const [red, green, blue] = unpack(ground);
  const [r, g, b] = unpack(colour);
  const gain = 255 / Math.max(Math.abs(r - red), Math.abs(g - green), Math.abs(b - blue));
  return packRounded(red + gain * (r - red), green + gain * (g - green), blue + gain * (b - blue));
}
