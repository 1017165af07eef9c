import { LUMINANCE, dot, lumaOf, mapVector, toLinear, unpack, type Packed } from './colour.js';
import type { InkSet } from './inks.js';
import type { Solid } from './solids.js';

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
export function findGrounds({ colours }: Packed, set: InkSet): Solid[] {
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
  const hasContrast = (ground: number) =>
    colours.some((colour) => Math.abs(lumaOf(colour) - lumaOf(ground)) >= LEAST_CONTRAST);
  const grounds: Solid[] = [];
  if (dark && hasContrast(dark)) grounds.push([dark, set.black]);
  if (light && hasContrast(light)) grounds.push([light, set.white]);
  return grounds;
}
