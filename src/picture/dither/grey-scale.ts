/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { DARK_SLACK, LIGHT_SLACK, LUMINANCE, clamp, toLinear } from '../colour.js';
import type { InkSet } from '../inks.js';

/** White's brightness is 2 to this power. Whole numbers make the loops several times faster. */
export const TONE_BITS = 14;
export const WHITE_TONE = 1 << TONE_BITS;

/** The light that an sRGB byte asks for. It eases into solid black and white without a step. */
export function wantedLight(byte: number): number {
  const toe = ((byte - DARK_SLACK) * 3) / 2;
  const shoulder = 255 - ((255 - LIGHT_SLACK - byte) * 3) / 2;
  return toLinear(clamp(clamp(byte, shoulder, toe), 0, 255));
}

/** Tones on a panel that has only black, white and greys. */
export interface GreyScale {
  /** By rank, from black to white: each ink's tone and its index in the palette. */
  readonly tones: Int32Array;
  readonly inks: Uint8Array;
  /** By tone: the rank of the darker of the two inks that mix to it. */
  readonly ranks: Uint8Array;
  /** By tone: the lighter ink's share of that mix, in 256ths. */
  readonly mixes: Uint8Array;
  /** What each value of red, then green, then blue adds to a tone. */
  readonly parts: Int32Array;
}

export function greyScale({ greys, black, white }: InkSet): GreyScale {
  const range = white.luminance - black.luminance || 1;
  const tones = Int32Array.from(
    greys,
    (ink) => (WHITE_TONE * (ink.luminance - black.luminance)) / range,
  );
  const ranks = new Uint8Array(WHITE_TONE + 1);
  for (let rank = 1; rank < greys.length - 1; rank++) ranks.fill(rank, tones[rank]);
  const mixes = ranks.map((rank, tone) =>
    Math.min(255, Math.round((256 * (tone - tones[rank]!)) / (tones[rank + 1]! - tones[rank]!))),
  );
  const parts = Int32Array.from(
    { length: 3 * 256 },
    (_, at) => WHITE_TONE * LUMINANCE[at >> 8]! * wantedLight(at & 255),
  );
  return { tones, inks: Uint8Array.from(greys, (ink) => ink.index), ranks, mixes, parts };
}

export function toneOf(colour: number, parts: Int32Array): number {
  return (
    (parts[colour & 255]! + parts[256 + ((colour >> 8) & 255)]! + parts[512 + (colour >> 16)]!) | 0
  );
}
