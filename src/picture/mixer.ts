/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { CONES_TO_LAB, RGB_TO_CONES, clamp, distance, hueOf, isGrey } from './colour.js';
import { mapVector, pack, toLinear, toOklab, transform, unpack, type Vector } from './colour.js';
import type { Rgb } from '../core/image.js';
import type { InkSet, KnownInk } from './inks.js';

/** An ink costs nothing this many degrees from a colour's hue, and ever more beyond. */
const FREE_HUE = 55;
const HUE_COST = 1e-4;
/** Of two mixes that look alike, prefers the one with less coloured ink. */
const COLOUR_COST = 1e-4;
/** Green ink counts as this much yellower, which keeps it out of skies. */
const GREEN_SHIFT = 15;
/** Within these distances of an ink's pure colour, the mix is all that ink and fades into it. */
const PURE_RADIUS = 28;
const FADE_RADIUS = 90;
const MAX_STEPS = 40;

/** Finds the shares of each ink that look most like a colour. */
export class Mixer {
  private readonly cones: Vector[];
  private readonly hues: number[];
  /** Kept from the last colour, since the next one is its neighbour. */
  private readonly shares: Float64Array;

  constructor(private readonly set: InkSet) {
    this.cones = set.all.map((ink) => transform(RGB_TO_CONES, ink.light));
    this.hues = set.all.map(
      ({ pure }) => hueOf(unpack(pure)) - (pure === 0xff00 ? GREEN_SHIFT : 0),
    );
    this.shares = new Float64Array(set.all.length);
    this.shares[set.black.index] = 1;
  }

  mix(colour: Rgb): Float64Array {
    const { all, black, white } = this.set;
    const packed = pack(colour);
    if (isGrey(packed)) return this.mixGrey(toLinear(colour[0]));
    // The picture's black and white become the panel's.
    const wanted = mapVector(colour, (byte, axis) => {
      return black.light[axis] + (white.light[axis] - black.light[axis]) * toLinear(byte);
    });
    const hue = hueOf(colour);
    const costs = all.map((ink) => {
      const turn = Math.abs(((hue - this.hues[ink.index]! + 540) % 360) - 180);
      return ink.neutral ? 0 : COLOUR_COST + HUE_COST * Math.max(0, turn - FREE_HUE) ** 2;
    });
    const target = toOklab(wanted);
    for (let step = 0; step < MAX_STEPS && this.improve(target, costs); step++);
    return all.reduce<Float64Array>(
      (shares, ink) => pullToPure(shares, packed, ink),
      this.shares.slice(),
    );
  }

  private mixGrey(tone: number): Float64Array {
    const { all, greys, black, white } = this.set;
    const wanted = black.luminance + (white.luminance - black.luminance) * tone;
    const rank = clamp(
      greys.findLastIndex((ink) => ink.luminance <= wanted),
      0,
      greys.length - 2,
    );
    const [darker, lighter] = [greys[rank]!, greys[rank + 1]!];
    const share = (wanted - darker.luminance) / (lighter.luminance - darker.luminance || 1);
    const shares = new Float64Array(all.length);
    shares[darker.index] = 1 - share;
    shares[lighter.index] = share;
    return shares;
  }

  /**
   * Moves share between the two inks for which that most lowers the squared OKLab distance plus
   * the inks' costs, taking OKLab as linear around the present mix. False when nothing helps.
   */
  private improve(target: Vector, costs: readonly number[]): boolean {
    const { cones, shares } = this;
    // The trace of light keeps the cube root's slope finite at a perfect black.
    const roots = mapVector([1e-4, 1e-4, 1e-4], (sum, axis) => {
      for (let ink = 0; ink < shares.length; ink++) sum += shares[ink]! * cones[ink]![axis];
      return Math.cbrt(sum);
    });
    const miss = mapVector(transform(CONES_TO_LAB, roots), (value, axis) => value - target[axis]);
    const pulls = cones.map((ink) =>
      transform(
        CONES_TO_LAB,
        mapVector(ink, (value, axis) => value / (3 * roots[axis] ** 2)),
      ),
    );
    let best = { gain: 1e-8, from: 0, to: 0, amount: 0 };
    for (let from = 0; from < shares.length; from++) {
      if (!shares[from]) continue;
      for (let to = 0; to < shares.length; to++) {
        let slope = (costs[from]! - costs[to]!) / 2;
        let curve = 1e-12;
        for (let axis = 0; axis < 3; axis++) {
          const change = pulls[to]![axis]! - pulls[from]![axis]!;
          slope -= miss[axis]! * change;
          curve += change * change;
        }
        const amount = clamp(slope / curve, 0, shares[from]!);
        const gain = amount * (2 * slope - amount * curve);
        if (gain > best.gain) best = { gain, from, to, amount };
      }
    }
    shares[best.from]! -= best.amount;
    shares[best.to]! += best.amount;
    return best.amount > 0;
  }
}

/** Makes a ramp towards `#f00` arrive at solid red smoothly. */
function pullToPure(shares: Float64Array, colour: number, ink: KnownInk): Float64Array {
  if (ink.neutral) return shares;
  const gap = Math.sqrt(Math.min(...ink.spellings.map((pure) => distance(colour, pure))));
  const pull = clamp((FADE_RADIUS - gap) / (FADE_RADIUS - PURE_RADIUS), 0, 1) ** 2;
  if (!pull) return shares;
  return shares.map((share, index) => share * (1 - pull) + (index === ink.index ? pull : 0));
}
