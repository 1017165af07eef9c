import type { Palette, Rgb } from '../core/image.js';
import { LUMINANCE, dot, hueOf, mapVector, pack, toByte, toLinear, toOklab } from './colour.js';
import { distance, isGrey, unpack, type Vector } from './colour.js';

/** Marks a pixel that has no ink yet. */
export const NO_INK = 255;

/** Degrees on the colour wheel. */
type Arc = readonly [from: number, to: number];

/** An ink, with the part that it plays in a picture. */
export interface InkInfo {
  /** Its place in the palette. */
  readonly index: number;
  /** How it looks, in linear light. */
  readonly light: Vector;
  readonly luminance: number;
  /** Black, white or a grey between them. */
  readonly neutral: boolean;
  /** The packed colour that the palette gives it. */
  readonly real: number;
  /** The packed colour that a drawing uses to ask for this ink, such as `#f00` for red. */
  readonly pure: number;
  /** `pure`, and other colours that go by the same name. */
  readonly aliases: readonly number[];
  /** The hues that a coloured ink may help to mix. */
  readonly hues: Arc;
}

export interface InkSet {
  /** In the palette's order. */
  readonly all: readonly InkInfo[];
  /** From black to white. */
  readonly greys: readonly InkInfo[];
  readonly black: InkInfo;
  readonly white: InkInfo;
}

interface NamedInk {
  /** The pure colour, then others that drivers or CSS mean by the name. */
  readonly aliases: readonly Rgb[];
  readonly hues: Arc;
}

// prettier-ignore
const NAMED_INKS = new Map<string, NamedInk>([
  ['red', { aliases: [[255, 0, 0]], hues: [-90, 55] }],
  ['orange', { aliases: [[255, 128, 0], [255, 140, 0], [255, 165, 0]], hues: [-5, 65] }],
  ['yellow', { aliases: [[255, 255, 0]], hues: [12, 112] }],
  ['green', { aliases: [[0, 255, 0], [0, 128, 0]], hues: [45, 165] }],
  ['blue', { aliases: [[0, 0, 255]], hues: [150, 340] }],
]);
/** How far to either side of its own hue an ink with another name serves. */
const HUE_REACH = 60;

/** By how many degrees a hue misses an arc. */
export function degreesOutside([from, to]: Arc, hue: number): number {
  const turn = Math.abs(((hue - (from + to) / 2 + 900) % 360) - 180);
  return Math.max(0, turn - (to - from) / 2);
}

/** In OKLab. Measured blacks and whites are a little tinted. */
const NEUTRAL_CHROMA = 0.04;

/** Goes by an ink's name where it is a usual one, and otherwise by its colour. */
export function describeInks(palette: Palette): InkSet {
  const inks = palette.map(({ name, color }, index) => {
    const light = mapVector(color, toLinear);
    const [, a, b] = toOklab(light);
    const key = name.toLowerCase();
    const named = NAMED_INKS.get(key);
    const neutral =
      /black|white|gr[ae]y/.test(key) || (!named && Math.hypot(a, b) < NEUTRAL_CHROMA);
    const aliases = named?.aliases.map(pack) ?? [];
    const hues: Arc = named?.hues ?? [hueOf(color) - HUE_REACH, hueOf(color) + HUE_REACH];
    const luminance = dot(LUMINANCE, light);
    return { index, light, luminance, neutral, real: pack(color), pure: 0, aliases, hues };
  });
  const byLuminance = [...inks].sort((a, b) => a.luminance - b.luminance);
  const neutrals = byLuminance.filter((ink) => ink.neutral);
  const ends = neutrals.length > 1 ? neutrals : byLuminance;
  const black = ends.reduce((darkest) => darkest);
  const white = ends.reduce((_, lighter) => lighter);
  black.neutral = white.neutral = true;
  const greys = byLuminance.filter((ink) => ink.neutral);

  greys.forEach((ink, rank) => {
    ink.aliases = [0x010101 * Math.round((255 * rank) / (greys.length - 1))];
  });
  for (const ink of inks) {
    const stretched = mapVector(ink.light, (light, axis) =>
      toByte((light - black.light[axis]) / (white.light[axis] - black.light[axis] || 1)),
    );
    ink.pure = ink.aliases[0] ?? pack(stretched);
    ink.aliases[0] = ink.pure;
  }
  return { all: inks, greys, black, white };
}

/** The same inks in their pure colours, which find their inks again on any panel. */
export function purePalette(palette: Palette): Palette {
  const { all } = describeInks(palette);
  return palette.map(({ name }, index) => ({ name, color: unpack(all[index]?.pure ?? 0) }));
}

/** In degrees: yellow may still be drawn in red, but cyan not in green. */
const HUE_SLACK = 10;

const suitsHue = (ink: InkInfo, colour: number) =>
  ink.neutral || (!isGrey(colour) && degreesOutside(ink.hues, hueOf(unpack(colour))) <= HUE_SLACK);

/** The ink whose pure colour is nearest. A coloured one never stands for a grey or a foreign hue. */
export function nearestInk(colour: number, set: InkSet, among = set.all): InkInfo {
  let nearest = set.black;
  let least = Infinity;
  for (const ink of among) {
    const gap = distance(colour, ink.pure);
    if (gap < least && suitsHue(ink, colour)) {
      least = gap;
      nearest = ink;
    }
  }
  return nearest;
}

/** Any light ink can be read on any dark one, and no two of a kind on each other. */
export function isLightInk({ luminance }: InkInfo, { black, white }: InkSet): boolean {
  return 2 * luminance > black.luminance + 0.9 * white.luminance;
}

/** The nearest ink among the light ones or the dark ones, leaving out greys. */
export function nearestOfSide(colour: number, isLight: boolean, set: InkSet): InkInfo {
  const coloured = set.all.filter((ink) => !ink.neutral && isLightInk(ink, set) === isLight);
  return nearestInk(colour, set, [isLight ? set.white : set.black, ...coloured]);
}
