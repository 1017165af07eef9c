/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
// Methods that pick an ink from a pixel's own colour and place, so no change spreads to others.
import { LUMINANCE, dot, unpack, type Packed } from '../colour.js';
import { WHOLE, mixRow, type Gamut, type MixTables } from './gamut.js';
import { NO_INK, nearestInk, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';
import { toneOf, type GreyScale } from './grey-scale.js';

type RowPicker = (colours: Int32Array, inks: Uint8Array, y: number) => void;

function* pickRows({ colours, width, height }: Packed, inks: Uint8Array, pick: RowPicker): Work {
  for (let y = 0, at = 0; y < height; y++, at += width) {
    pick(colours.subarray(at, at + width), inks.subarray(at, at + width), y);
    yield;
  }
}

/** Gives each pixel that has no ink yet the nearest ink. */
export function pickNearest(picture: Packed, inks: Uint8Array, set: InkSet): Work {
  const colourless = set.greys.length === set.all.length;
  return pickRows(picture, inks, (colours, row) => {
    for (let x = 0; x < row.length; x++) {
      if (row[x] !== NO_INK) continue;
      const colour = colourless
        ? 0x010101 * Math.round(dot(LUMINANCE, unpack(colours[x]!)))
        : colours[x]!;
      row[x] = nearestInk(colour, set).index;
    }
  });
}

/** Fills the pixels that have no ink yet with a 16×16 Bayer pattern. */
export function pickOrdered(picture: Packed, inks: Uint8Array, tables: MixTables): Work {
  const shares = new Uint16Array('nodes' in tables ? tables.stride * picture.width : 0);
  return pickRows(picture, inks, (colours, row, y) => {
    const ranks = Uint8Array.from({ length: 16 }, (_, x) => bayerRank(x, y));
    if ('nodes' in tables) orderColours(colours, row, ranks, tables, shares);
    else orderGreys(colours, row, ranks, tables);
  });
}

function bayerRank(x: number, y: number): number {
  let rank = 0;
  for (let bit = 0; bit < 4; bit++) {
    rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
  }
  return rank;
}

function orderGreys(colours: Int32Array, row: Uint8Array, bayer: Uint8Array, scale: GreyScale) {
  const { inks, ranks, mixes, parts } = scale;
  for (let x = 0; x < row.length; x++) {
    if (row[x] !== NO_INK) continue;
    const tone = toneOf(colours[x]!, parts);
    // A mix stops at 255, which stands for the lighter ink alone.
    row[x] = inks[ranks[tone]! + +(mixes[tone]! > Math.min(254, bayer[x & 15]!))]!;
  }
}

function orderColours(
  colours: Int32Array,
  row: Uint8Array,
  bayer: Uint8Array,
  gamut: Gamut,
  shares: Uint16Array,
) {
  mixRow(colours, row, gamut, shares);
  for (let x = 0; x < row.length; x++) {
    if (row[x] !== NO_INK) continue;
    let place = 0;
    let left = ((2 * bayer[x & 15]! + 1) * WHOLE) >> 9;
    while ((left -= shares[x * gamut.stride + place]!) >= 0) place++;
    row[x] = gamut.order[place]!;
  }
}
