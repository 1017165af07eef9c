/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { distance, hueOf, isGrey, unpack, type Packed } from './colour.js';
import { degreesOutside, type InkSet, type KnownInk } from './inks.js';
import type { Work } from './slices.js';

/** Marks a pixel that has no ink yet. */
export const OPEN = 255;

/** A channel this near to 0 or to 255 counts as there: JPEG never leaves a flat colour exact. */
export const DARK_SLACK = 5;
export const LIGHT_SLACK = 3;

/** The picture's inks if it has no colours but `spellings`, which lists each ink's. */
export function* matchInks(
  { colours, width }: Packed,
  spellings: readonly (readonly number[])[],
): Work<Uint8Array | undefined> {
  const known = new Map(spellings.flatMap((list, ink) => list.map((colour) => [colour, ink])));
  if (!known.has(colours[0]!)) return undefined;
  const inks = new Uint8Array(colours.length);
  for (let start = 0; start < inks.length; start += width) {
    if (!matchRow(colours, known, inks, start, start + width)) return undefined;
    yield;
  }
  return inks;
}

function matchRow(
  colours: Int32Array,
  known: Map<number, number>,
  inks: Uint8Array,
  start: number,
  end: number,
): boolean {
  for (let at = start, last = -1, ink: number | undefined; at < end; at++) {
    if (colours[at] !== last) ink = known.get((last = colours[at]!));
    if (ink === undefined) return false;
    inks[at] = ink;
  }
  return true;
}

/** A packed colour that is drawn in one ink. */
export type Solid = readonly [colour: number, ink: KnownInk];

/** Gives `grounds` and pure black, white and colours their ink, and leaves other pixels `OPEN`. */
export function* markSolids(
  { colours, width }: Packed,
  set: InkSet,
  grounds: readonly Solid[],
): Work<Uint8Array> {
  const pure = [set.black, set.white, ...set.all.filter(({ neutral }) => !neutral)].flatMap((ink) =>
    ink.spellings.map((colour): Solid => [colour, ink]),
  );
  // One bit for each solid colour, set at the values of each channel that agree with it.
  const agrees = new Int32Array(3 * 256);
  const inkByLeadingZeros = new Uint8Array(33).fill(OPEN);
  for (const [bit, [colour, ink]] of [...grounds, ...pure].slice(0, 32).entries()) {
    for (let channel = 0; channel < 3; channel++) {
      const value = (colour >> (8 * channel)) & 255;
      const low = value === 255 ? 255 - LIGHT_SLACK : value;
      const high = value === 0 ? DARK_SLACK : value;
      for (let near = low; near <= high; near++) agrees[256 * channel + near]! |= 1 << bit;
    }
    inkByLeadingZeros[31 - bit] = ink.index;
  }
  const inks = new Uint8Array(colours.length);
  for (let start = 0; start < inks.length; start += width) {
    markRow(colours, agrees, inkByLeadingZeros, inks, start, start + width);
    yield;
  }
  return inks;
}

function markRow(
  colours: Int32Array,
  agrees: Int32Array,
  inkByLeadingZeros: Uint8Array,
  inks: Uint8Array,
  start: number,
  end: number,
): void {
  for (let at = start; at < end; at++) {
    const colour = colours[at]!;
    const bits =
      agrees[colour & 255]! & agrees[256 + ((colour >> 8) & 255)]! & agrees[512 + (colour >> 16)]!;
    inks[at] = inkByLeadingZeros[Math.clz32(bits)]!;
  }
}

/** In degrees: yellow may still be drawn in red, but cyan not in green. */
const HUE_SLACK = 10;

const suitsHue = (ink: KnownInk, colour: number) =>
  ink.neutral || degreesOutside(ink.hues, hueOf(unpack(colour))) <= HUE_SLACK;

/** The ink whose pure colour is nearest. A coloured one never stands for a grey or a foreign hue. */
export function nearestInk(colour: number, set: InkSet, except?: KnownInk): KnownInk {
  let nearest = set.black;
  let least = Infinity;
  for (const ink of isGrey(colour) ? set.greys : set.all) {
    const gap = distance(colour, ink.pure);
    if (gap < least && ink !== except && suitsHue(ink, colour)) {
      least = gap;
      nearest = ink;
    }
  }
  return nearest;
}
