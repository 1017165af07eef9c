import type { Pixels } from '../../core/image.js';
import { clamp, flattenRow, lumaOf, unpack } from '../colour.js';
import type { InkSet } from '../inks.js';
import { BACKDROP, BRIGHTEST, levelOf, stretch, type ToneCurve } from './curve.js';

const SAMPLES = 4096;
/** What fills less of the picture than this is an icon, or the edges of a drawing. */
const LEAST_SHARE = 0.03;
/** In luma. Under the first spread a picture is a plain fill, and from the second a photograph. */
const SPREAD = [12, 32] as const;
/** Where the darkest tones go. It is short of black, so that none is clipped. */
const DARKEST = 16;
/** To stretch a narrower range than this, in bytes, would mostly show its noise. */
const LEAST_RANGE = 96;
/** The middle tone of a well-exposed photograph is at least this, from 0 to 1. */
const WELL_EXPOSED = 0.44;
const LEAST_GAMMA = { withDarkInks: 0.7, without: 0.6 };
/** Below this tone, dots of white are too far apart to draw anything. */
const SHADOW = 0.33;
const MOST_SHADOWS = 0.35;
/** Under the first share of tones above `BACKDROP` nothing is lifted, and from the second all is. */
const SUBJECT_SHARE = [0.15, 0.65] as const;

/** Blue and green can draw a shadow. A panel without them has only dots of white to do it with. */
export const hasDarkInks = ({ all, greys }: InkSet): boolean => all.length - greys.length > 2;

const ramp = (value: number, [low, high]: readonly [number, number]) =>
  clamp((value - low) / (high - low), 0, 1);

const quantile = (sorted: Uint8Array, share: number) =>
  sorted[Math.floor(share * (sorted.length - 1))] ?? 0;

/** The curve for the pixels that `isPhotograph` picks by index, unless they make no photograph. */
export function measureTone(
  pixels: Pixels,
  isPhotograph: (at: number) => boolean,
  set: InkSet,
): ToneCurve | undefined {
  const colourless = set.greys.length === set.all.length;
  const colours = sample(pixels, isPhotograph);
  const sorted = (value: (colour: number) => number) => Uint8Array.from(colours, value).sort();
  const lumas = sorted(lumaOf);
  const strength = ramp(quantile(lumas, 0.99) - quantile(lumas, 0.01), SPREAD);
  if (colours.length < LEAST_SHARE * SAMPLES || !strength) return undefined;

  const lows = sorted((colour) => Math.min(...unpack(colour)));
  const highs = sorted((colour) => Math.max(...unpack(colour)));
  const black = strength * clamp(quantile(lows, 0.005) - DARKEST, 0, LEAST_RANGE);
  const highest = clamp(quantile(highs, 0.998), black + LEAST_RANGE, BRIGHTEST);
  const white = BRIGHTEST + strength * (highest - BRIGHTEST);

  const levels = sorted((colour) => stretch(levelOf(colour, colourless), black, white));
  const subject = levels.filter((level) => level > BACKDROP);
  const lift = strength * ramp(subject.length / levels.length, SUBJECT_SHARE);
  const middle = Math.min(quantile(subject, 0.5) / 255, WELL_EXPOSED);
  const leastGamma = LEAST_GAMMA[hasDarkInks(set) ? 'withDarkInks' : 'without'];
  const gamma = Math.max(leastGamma, Math.log(WELL_EXPOSED) / Math.log(middle));
  const inShadow = subject.filter((level) => level < 255 * SHADOW).length / levels.length;
  return {
    black,
    white,
    gamma: 1 - lift * (1 - gamma),
    shadows: lift * Math.min(MOST_SHADOWS, inShadow),
    colourless,
  };
}

function sample({ data, width, height }: Pixels, isWanted: (at: number) => boolean): number[] {
  const colours: number[] = [];
  const pixel = new Int32Array(1);
  for (let count = 0; count < SAMPLES; count++) {
    // Steps of the golden ratio fall in with no row length or pattern.
    const at = Math.floor(((count * 0.6180339887) % 1) * width * height);
    if (!isWanted(at)) continue;
    flattenRow(data, 4 * at, pixel);
    colours.push(pixel[0] ?? 0);
  }
  return colours;
}
