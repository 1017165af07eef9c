/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { DARK_SLACK, LIGHT_SLACK, LUMINANCE, dot, lumaOf, mapVector } from '../colour.js';
import { toLinear, unpack, type Packed } from '../colour.js';
import { NO_INK, type InkSet, type InkInfo } from '../inks.js';
import type { Work } from '../slices.js';

/** The picture's inks if it has no colours but `aliases`, which lists each ink's. */
export function* matchInks(
  { colours, width }: Packed,
  aliases: readonly (readonly number[])[],
): Work<Uint8Array | undefined> {
  const known = new Map(aliases.flatMap((list, ink) => list.map((colour) => [colour, ink])));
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
type Solid = readonly [colour: number, ink: InkInfo];

/** Gives `backgrounds` and pure black, white and colours their ink, and leaves other pixels `NO_INK`. */
export function* markSolids(
  { colours, width }: Packed,
  set: InkSet,
  backgrounds: readonly Solid[],
): Work<Uint8Array> {
  const pure = [set.black, set.white, ...set.all.filter(({ neutral }) => !neutral)].flatMap((ink) =>
    ink.aliases.map((colour): Solid => [colour, ink]),
  );
  // One bit for each solid colour, set at the values of each channel that agree with it.
  const agrees = new Int32Array(3 * 256);
  const inkByLeadingZeros = new Uint8Array(33).fill(NO_INK);
  for (const [bit, [colour, ink]] of [...backgrounds, ...pure].slice(0, 32).entries()) {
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

const SAMPLES = 1000;
/** The share of a picture that one exact colour must cover. Photographs seldom come near it. */
const LEAST_SHARE = 0.08;
/** In linear light: `#383838`, and `#f3f3f3`. */
const NEARLY_BLACK = 0.04;
const NEARLY_WHITE = 0.89;
/** On a panel that has colours, a colour with a channel between these is worth showing. */
const DARK_CHANNEL = 0x40;
const LIGHT_CHANNEL = 0xeb;
/** In luma: `#ccc` on `#f4f4f4`. */
const LEAST_CONTRAST = 40;

/**
 * The flat colours that stand for black and white in a design, such as a QR code in `#222` or a
 * page in `#f8f8f8`. Dithered, they would only be black and white with stray dots.
 */
export function findBackgrounds({ colours }: Packed, set: InkSet): Solid[] {
  const counts = new Map<number, number>();
  for (let sample = 0; sample < SAMPLES; sample++) {
    // Steps of the golden ratio fall in with no row length or pattern.
    const colour = colours[Math.floor(((sample * 0.6180339887) % 1) * colours.length)] ?? 0;
    counts.set(colour, (counts.get(colour) ?? 0) + 1);
  }
  const common = [...counts]
    .filter(([, count]) => count >= LEAST_SHARE * SAMPLES)
    .sort((a, b) => b[1] - a[1])
    .map(([colour]) => colour);
  if (!common.length) return [];

  const lightOf = (colour: number) => dot(LUMINANCE, mapVector(unpack(colour), toLinear));
  const colourless = set.greys.length === set.all.length;
  const dark = common.find(
    (colour) =>
      lightOf(colour) < NEARLY_BLACK && (colourless || Math.max(...unpack(colour)) <= DARK_CHANNEL),
  );
  const light = common.find(
    (colour) =>
      lightOf(colour) > NEARLY_WHITE &&
      (colourless || Math.min(...unpack(colour)) >= LIGHT_CHANNEL),
  );
  // With nothing to stand out against it, a flat colour is a tone like any other. The samples
  // would miss a thin rule, so every pixel counts.
  const hasContrast = (background: number) =>
    colours.some((colour) => Math.abs(lumaOf(colour) - lumaOf(background)) >= LEAST_CONTRAST);
  const backgrounds: Solid[] = [];
  if (dark && hasContrast(dark)) backgrounds.push([dark, set.black]);
  if (light && hasContrast(light)) backgrounds.push([light, set.white]);
  return backgrounds;
}
