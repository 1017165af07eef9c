import type { Palette, Rgb } from '../core/image.js';
import { LUMINANCE, dot, mapVector, pack, toByte, toLinear, toOklab } from './colour.js';
import type { Vector } from './colour.js';

/** An ink, with the part that it plays in a picture. */
export interface KnownInk {
  /** Its place in the palette. */
  readonly index: number;
  /** How it looks, in linear light. */
  readonly light: Vector;
  readonly luminance: number;
  /** Black, white or a grey between them. */
  readonly neutral: boolean;
  /** The packed colour that a drawing uses to ask for this ink, such as `#f00` for red. */
  readonly pure: number;
  /** `pure`, and other colours that go by the same name. */
  readonly spellings: readonly number[];
}

export interface InkSet {
  /** In the palette's order. */
  readonly all: readonly KnownInk[];
  /** From black to white. */
  readonly greys: readonly KnownInk[];
  readonly black: KnownInk;
  readonly white: KnownInk;
}

// The primaries, then what CSS means by the name where that differs.
// prettier-ignore
const SPELLINGS: Readonly<Record<string, readonly [Rgb, ...Rgb[]]>> = {
  red: [[255, 0, 0]],
  yellow: [[255, 255, 0]],
  green: [[0, 255, 0], [0, 128, 0]],
  blue: [[0, 0, 255]],
  orange: [[255, 128, 0], [255, 165, 0]],
};

/** In OKLab. Measured blacks and whites are a little tinted. */
const NEUTRAL_CHROMA = 0.04;

/** Goes by an ink's name where it is a usual one, and otherwise by its colour. */
export function describeInks(palette: Palette): InkSet {
  const inks = palette.map(({ name, color }, index) => {
    const light = mapVector(color, toLinear);
    const [, a, b] = toOklab(light);
    const key = name.toLowerCase();
    const named = Object.hasOwn(SPELLINGS, key) ? SPELLINGS[key] : undefined;
    const neutral =
      /black|white|gr[ae]y/.test(key) || (!named && Math.hypot(a, b) < NEUTRAL_CHROMA);
    const spellings = named?.map(pack) ?? [];
    return { index, light, luminance: dot(LUMINANCE, light), neutral, pure: 0, spellings };
  });
  const byLuminance = [...inks].sort((a, b) => a.luminance - b.luminance);
  const neutrals = byLuminance.filter((ink) => ink.neutral);
  const ends = neutrals.length > 1 ? neutrals : byLuminance;
  const black = ends.reduce((darkest) => darkest);
  const white = ends.reduce((_, lighter) => lighter);
  black.neutral = white.neutral = true;
  const greys = byLuminance.filter((ink) => ink.neutral);

  greys.forEach((ink, rank) => {
    ink.spellings = [0x010101 * Math.round((255 * rank) / (greys.length - 1))];
  });
  for (const ink of inks) {
    const stretched = mapVector(ink.light, (light, axis) =>
      toByte((light - black.light[axis]) / (white.light[axis] - black.light[axis] || 1)),
    );
    ink.pure = ink.spellings[0] ??= pack(stretched);
  }
  return { all: inks, greys, black, white };
}
