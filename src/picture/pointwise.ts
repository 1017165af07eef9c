/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { LUMINANCE, dot, unpack, type Packed } from './colour.js';
import { Gamut } from './gamut.js';
import type { InkSet } from './inks.js';
import type { Work } from './slices.js';
import { OPEN, nearestInk } from './solids.js';
import type { GreyScale } from './tones.js';

/** Picks an ink from a pixel's own colour and place, so that no change spreads to its neighbours. */
type Picker = (colour: number, x: number, y: number) => number;

export function* pickEach(
  { colours, width, height }: Packed,
  inks: Uint8Array,
  pick: Picker,
): Work {
  const pickRow = (y: number) => {
    for (let x = 0, at = y * width; x < width; x++, at++) {
      if (inks[at] === OPEN) inks[at] = pick(colours[at]!, x, y);
    }
  };
  for (let y = 0; y < height; y++) {
    pickRow(y);
    yield;
  }
}

export function nearestPicker(set: InkSet): Picker {
  if (set.greys.length < set.all.length) return (colour) => nearestInk(colour, set).index;
  return (colour) => nearestInk(0x010101 * Math.round(dot(LUMINANCE, unpack(colour))), set).index;
}

/** The threshold of a 16×16 Bayer matrix, between 0 and 1. */
function bayer(x: number, y: number): number {
  let rank = 0;
  for (let bit = 0; bit < 4; bit++) {
    rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
  }
  return (rank + 0.5) / 256;
}

export function orderedPicker(set: InkSet, shades: GreyScale | Gamut): Picker {
  if (!(shades instanceof Gamut)) {
    const { tones, inks } = shades;
    return (colour, x, y) => {
      const tone = shades.toneOf(colour);
      const rank = shades.rankBelow(tone);
      return inks[rank + +(tone > tones[rank]! + bayer(x, y) * (tones[rank + 1]! - tones[rank]!))]!;
    };
  }
  const { corners, weights, shares } = shades;
  // In this order the brightest dots lie furthest apart.
  const order = [...set.all].sort((a, b) => b.luminance - a.luminance).map((ink) => ink.index);
  return (colour, x, y) => {
    shades.locate(colour);
    let left = bayer(x, y);
    for (const ink of order) {
      for (let corner = 0; corner < 4; corner++) {
        left -= weights[corner]! * shares[corners[corner]! * order.length + ink]!;
      }
      if (left < 0) return ink;
    }
    return set.black.index;
  };
}
