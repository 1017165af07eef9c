/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { LUMINANCE, clamp, toLinear } from './colour.js';
import type { InkSet } from './inks.js';
import { DARK_SLACK, LIGHT_SLACK } from './solids.js';

/** The light that an sRGB byte asks for. It eases into solid black and white without a step. */
export function wantedLight(byte: number): number {
  const toe = ((byte - DARK_SLACK) * 3) / 2;
  const shoulder = 255 - ((255 - LIGHT_SLACK - byte) * 3) / 2;
  return toLinear(clamp(clamp(byte, shoulder, toe), 0, 255));
}

/** Tones on a panel that has only black, white and greys. */
export class GreyScale {
  /** Each grey ink's tone, from black at 0 to white at 1. */
  readonly tones: Float64Array;
  readonly inks: Uint8Array;
  private readonly shares = new Float64Array(3 * 256);

  constructor({ greys, black, white }: InkSet) {
    const range = white.luminance - black.luminance || 1;
    this.tones = Float64Array.from(greys, (ink) => (ink.luminance - black.luminance) / range);
    this.inks = Uint8Array.from(greys, (ink) => ink.index);
    for (let byte = 0; byte < 256; byte++) {
      const light = wantedLight(byte);
      LUMINANCE.forEach((weight, channel) => (this.shares[256 * channel + byte] = weight * light));
    }
  }

  toneOf(colour: number): number {
    const { shares } = this;
    return (
      shares[colour & 255]! + shares[256 + ((colour >> 8) & 255)]! + shares[512 + (colour >> 16)]!
    );
  }

  /** The rank of the darker of the two inks that mix to this tone. */
  rankBelow(tone: number): number {
    const { tones } = this;
    let rank = 0;
    for (let next = 1; next < tones.length - 1; next++) rank += +(tone >= tones[next]!);
    return rank;
  }
}
