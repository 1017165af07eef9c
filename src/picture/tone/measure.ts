/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Pixels } from '../../core/image.js';
import { clamp, flattenRow, lumaOf } from '../colour.js';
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
const LEAST_RANGE = 60;
/** The most haze that is taken off. A picture that is paler still is meant to be pale. */
const MOST_BLACK = 112;
/** Below this luma, the eye sees a spread as larger, up to twice. */
const DIM = 80;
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

/** The byte that this share of a histogram does not exceed. */
function quantile(counts: Int32Array, share: number): number {
  let left = share * (total(counts) - 1);
  return counts.findIndex((count) => (left -= count) < 0);
}

const total = (counts: Int32Array) => counts.reduce((sum, count) => sum + count, 0);

/** The curve for the pixels that `isPhotograph` picks by index, unless they make no photograph. */
export function measureTone(
  pixels: Pixels,
  isPhotograph: (at: number) => boolean,
  set: InkSet,
): ToneCurve | undefined {
  const colourless = set.greys.length === set.all.length;
  const colours = sample(pixels, isPhotograph);
  const { lumas, lows, highs, levels } = histograms(colours, colourless);
  const top = quantile(lumas, 0.99);
  const strength = ramp((top - quantile(lumas, 0.01)) * clamp(DIM / top, 1, 2), SPREAD);
  if (colours.length < LEAST_SHARE * SAMPLES || !strength) return undefined;

  const black = strength * clamp(quantile(lows, 0.005) - DARKEST, 0, MOST_BLACK);
  const highest = clamp(quantile(highs, 0.998), black + LEAST_RANGE, BRIGHTEST);
  const white = BRIGHTEST + strength * (highest - BRIGHTEST);

  const stretched = (byte: number) => stretch(byte, black, white);
  const subject = levels.map((count, byte) => (stretched(byte) > BACKDROP ? count : 0));
  const shadow = subject.map((count, byte) => (stretched(byte) < 255 * SHADOW ? count : 0));
  const lift = strength * ramp(total(subject) / colours.length, SUBJECT_SHARE);
  const middle = Math.min(stretched(quantile(subject, 0.5)) / 255, WELL_EXPOSED);
  const leastGamma = LEAST_GAMMA[hasDarkInks(set) ? 'withDarkInks' : 'without'];
  const gamma = Math.max(leastGamma, Math.log(WELL_EXPOSED) / Math.log(middle));
  return {
    black,
    white,
    gamma: 1 - lift * (1 - gamma),
    shadows: lift * Math.min(MOST_SHADOWS, total(shadow) / colours.length),
    colourless,
  };
}

function sample({ data, width, height }: Pixels, isWanted: (at: number) => boolean): Int32Array {
  const bytes = new Uint8Array(4 * SAMPLES);
  let end = 0;
  for (let count = 0; count < SAMPLES; count++) {
    // Steps of the golden ratio fall in with no row length or pattern.
    const at = Math.floor(((count * 0.6180339887) % 1) * width * height);
    if (!isWanted(at)) continue;
    for (let channel = 0; channel < 4; channel++) bytes[end++] = data[4 * at + channel]!;
  }
  const colours = new Int32Array(end / 4);
  flattenRow(bytes, 0, colours);
  return colours;
}

/** Of each colour's luma, its lowest and its highest channel, and its level. */
function histograms(colours: Int32Array, colourless: boolean) {
  const empty = () => new Int32Array(256);
  const counts = { lumas: empty(), lows: empty(), highs: empty(), levels: empty() };
  for (const colour of colours) {
    counts.lumas[lumaOf(colour)]!++;
    counts.lows[Math.min(colour & 255, (colour >> 8) & 255, colour >> 16)]!++;
    counts.highs[Math.max(colour & 255, (colour >> 8) & 255, colour >> 16)]!++;
    counts.levels[levelOf(colour, colourless)]!++;
  }
  return counts;
}
