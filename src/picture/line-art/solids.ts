/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { DARK_SLACK, LIGHT_SLACK, type Packed } from '../colour.js';
import { NO_INK, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';

/** Gives pure black, white and colours their ink, and leaves other pixels `NO_INK`. */
export function* markSolids({ colours, width }: Packed, set: InkSet): Work<Uint8Array> {
  const pure = [set.black, set.white, ...set.all.filter(({ neutral }) => !neutral)].flatMap((ink) =>
    ink.aliases.map((colour) => [colour, ink] as const),
  );
  // One bit for each solid colour, set at the values of each channel that agree with it.
  const agrees = new Int32Array(3 * 256);
  const inkByLeadingZeros = new Uint8Array(33).fill(NO_INK);
  for (const [bit, [colour, ink]] of pure.slice(0, 32).entries()) {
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
