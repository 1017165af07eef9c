/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, lumaOf, unpack } from '../colour.js';
import { NO_INK, isLightInk, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';
import { STEP, labelBeside, type Backgrounds } from './backgrounds.js';
import { TILE, type FlatColour } from './flat-colours.js';
import { LEAST_TEXT, type Stroke } from './strokes.js';

/** In luma. Dithered, such a page would only be black or white with stray dots. */
const NEARLY_BLACK = 0x38;
const NEARLY_WHITE = 0xec;
/** On a panel that has colours, a colour with a channel between these is worth showing. */
const DARK_CHANNEL = 0x44;
const LIGHT_CHANNEL = 0xe8;
/** The share of the picture that the most common dark or light colour needs to be solid. */
const LEAST_SHARE = 0.08;
/** In luma: `#ccc` on `#f4f4f4`. */
const LEAST_CONTRAST = 40;

/** How far a narrow band reaches to either side of where the backgrounds meet. */
const BAND = 4;

/**
 * By label: the one ink that a background is drawn in, or `NO_INK` if it is dithered. A nearly
 * black or white one is solid if it carries text or is the page.
 */
export function chooseFillInks(
  map: Backgrounds,
  strokes: readonly Stroke[],
  set: InkSet,
  solids: Uint8Array,
): Uint8Array {
  const written = new Set(strokes.map((one) => (one.contrast >= LEAST_TEXT ? one.label : 0)));
  const { colours, flats } = map;
  const isColourless = set.greys.length === set.all.length;
  const sideOf = ({ colour }: FlatColour) => {
    const [luma, channels] = [lumaOf(colour), unpack(colour)];
    if (luma <= NEARLY_BLACK && Math.max(...channels) <= (isColourless ? 2 : 1) * DARK_CHANNEL) {
      return set.black;
    }
    const isLight =
      luma >= NEARLY_WHITE && (isColourless || Math.min(...channels) >= LIGHT_CHANNEL);
    return isLight ? set.white : undefined;
  };
  return Uint8Array.from(flats, (flat, label) => {
    if (!label) return NO_INK;
    const [side, pure] = [sideOf(flat), solids[flat.tiles[0]!]!];
    if (pure !== NO_INK || !side) return pure;
    if (written.has(label)) return side.index;
    const isMain =
      flat.tiles.length * TILE ** 2 >= LEAST_SHARE * colours.length &&
      flats.findIndex((other, index) => index && sideOf(other) === side) === label;
    if (!isMain && !spansPicture(flat, map)) return NO_INK;
    // With nothing to stand out against it, a flat colour is a tone like any other.
    const luma = lumaOf(flat.colour);
    const hasContrast = colours.some((other) => Math.abs(lumaOf(other) - luma) >= LEAST_CONTRAST);
    return hasContrast ? side.index : NO_INK;
  });
}

/** A page does, even where cards cover most of it. */
function spansPicture({ tiles }: FlatColour, { width, height }: Backgrounds): boolean {
  let [left, right, first, last] = [width, 0, Infinity, 0];
  for (const tile of tiles) {
    left = Math.min(left, tile % width);
    right = Math.max(right, tile % width);
    first = Math.min(first, tile);
    last = Math.max(last, tile);
  }
  const rows = (last - first) / width;
  return 2 * (right - left) * rows >= width * height;
}

/** Draws the solid backgrounds, and settles each smoothed edge for the nearer of its two sides. */
export function* drawFills(map: Backgrounds, fillInks: Uint8Array, inks: Uint8Array): Work {
  for (let y = 0; y < map.height; y++) {
    fillRow(map, y, fillInks, inks);
    yield;
  }
}

function fillRow(map: Backgrounds, y: number, fillInks: Uint8Array, inks: Uint8Array): void {
  const { colours, width, labels, depths, flats } = map;
  for (let x = 0, at = y * width; x < width; x++, at++) {
    let label = labels[at]!;
    if (!label) continue;
    const other = depths[at]! > 1 && labelBeside(map, x, y);
    if (other) {
      const gap = channelGap(colours[at]!, flats[label]!.colour);
      if (channelGap(colours[at]!, flats[other]!.colour) < gap) label = other;
    }
    inks[at] = fillInks[label]!;
  }
}

/** Draws a line where two backgrounds of one ink meet, such as a white card and a pale page. */
export function* drawOutlines(
  map: Backgrounds,
  fillInks: Uint8Array,
  set: InkSet,
  inks: Uint8Array,
): Work {
  const solid = fillInks.filter((ink) => ink !== NO_INK);
  if (new Set(solid).size === solid.length) return;
  const drawn = inks.slice();
  const outline = (at: number, step: number) => {
    const ink = set.all[fillInks[map.labels[at]!]!];
    if (!ink || fillInks[map.labels[at + step]!] !== ink.index) return;
    // A border of the design's own will do.
    for (let near = at - 3 * step; near <= at + 4 * step; near += step) {
      if ((drawn[near] ?? ink.index) !== ink.index) return;
    }
    inks[at] = (isLightInk(ink, set) ? set.black : set.white).index;
  };
  for (let y = 0; y < map.height; y++) {
    forEachBorder(map, y, outline);
    yield;
  }
}

/** Visits each pixel of a row whose neighbour, `step` further on, has another background. */
function forEachBorder(
  map: Backgrounds,
  y: number,
  visit: (at: number, step: number) => void,
): void {
  const { width, height, labels } = map;
  const down = y < height - 1 ? width : 0;
  for (let at = y * width, last = at + width - 1; at <= last; at++) {
    if (at < last && labels[at] !== labels[at + 1]) visit(at, 1);
    if (labels[at] !== labels[at + down]) visit(at, width);
  }
}

/** A band of pure colour between two backgrounds is a stroke on neither, and keeps its own ink. */
export function* keepPureBands(map: Backgrounds, solids: Uint8Array, inks: Uint8Array): Work {
  const { height, labels, depths } = map;
  const restore = (border: number, step: number) => {
    for (let at = border - (BAND - 1) * step; at <= border + BAND * step; at += step) {
      if (labels[at] && depths[at]! >= STEP && solids[at] !== NO_INK) inks[at] = solids[at]!;
    }
  };
  for (let y = 0; y < height; y++) {
    forEachBorder(map, y, restore);
    yield;
  }
}
