/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { CONES_TO_LAB, RGB_TO_CONES, clamp, distance, hueOf, isGrey } from '../colour.js';
import { toLinear, transform, unpack } from '../colour.js';
import { degreesOutside, type InkSet, type InkInfo } from '../inks.js';

const [RED, GREEN, BLUE] = [0x0000ff, 0x00ff00, 0xff0000];
/** In a mix, red serves hues from this one on, so that it sets in slowly between blue and purple. */
const VIOLET = -115;

// Costs are squared distances in OKLab, which a mix may be off by to avoid them.

/** Of two mixes that look alike, prefers the one with less coloured ink. */
const COLOUR_COST = 1e-4;
/**
 * What an ink costs for each squared degree that a colour lies outside its hues. Most of it grows
 * with the square of the ink's share, so that in a gradient the ink fades out and does not stop.
 */
const HUE_COST = 2e-6;
const SQUARED_HUE_COST = 1e-4;
/** In the dark, green and blue dots do not show as colours, and this much is left of their cost. */
const DARK_DISCOUNT = 1e-4;
/** A colour starts to be dark when its brightest channel is below the first, and is at the second. */
const DARKNESS_RANGE = [224, 90] as const;
/** What a dot costs for standing out from the colour. It keeps white specks out of shadows. */
const GRAIN_COST = 3e-3;
/** Within these distances of an ink's pure colour, the mix is all that ink and fades into it. */
const PURE_RADIUS = 28;
const FADE_RADIUS = 90;
const MAX_STEPS = 40;
/** A step that lowers the squared OKLab distance by less than this cannot be seen. */
const LEAST_GAIN = 1e-7;

/** Finds the share of each ink in the mix that looks most like a colour. */
export class Mixer {
  private readonly toCones = Float64Array.from(RGB_TO_CONES.flat());
  private readonly toLab = Float64Array.from(CONES_TO_LAB.flat());
  private readonly lights = Float64Array.from({ length: 256 }, (_, byte) => toLinear(byte));
  /** Three numbers for each ink: its cone responses, and which way it moves the mix in OKLab. */
  private readonly cones: Float64Array;
  private readonly pulls: Float64Array;
  /** For each ink, what its share costs, and what the square of its share costs. */
  private readonly costs: Float64Array;
  private readonly squaredCosts: Float64Array;
  /** Kept from the last colour, since the next one is its neighbour. */
  private readonly shares: Float64Array;
  private readonly wantedRoots = new Float64Array(3);
  private readonly miss = new Float64Array(3);
  private readonly hasBlue: boolean;

  constructor(private readonly set: InkSet) {
    this.hasBlue = set.all.some(({ pure }) => pure === BLUE);
    this.cones = Float64Array.from(set.all.flatMap((ink) => transform(RGB_TO_CONES, ink.light)));
    this.pulls = new Float64Array(this.cones.length);
    this.costs = new Float64Array(set.all.length);
    this.squaredCosts = new Float64Array(set.all.length);
    this.shares = new Float64Array(set.all.length);
    this.shares[set.black.index] = 1;
  }

  mix(colour: number, shares: Float64Array): void {
    const { all, black, white } = this.set;
    if (isGrey(colour)) {
      mixGrey(this.set, this.lights[colour & 255]!, shares);
      return;
    }
    for (let cone = 0; cone < 3; cone++) {
      let response = 0;
      for (let channel = 0; channel < 3; channel++) {
        // The picture's black and white become the panel's.
        const light = this.lights[(colour >> (8 * channel)) & 255]!;
        const wanted = black.light[channel]! * (1 - light) + white.light[channel]! * light;
        response += this.toCones[3 * cone + channel]! * wanted;
      }
      this.wantedRoots[cone] = Math.cbrt(response);
    }
    this.price(colour);

    for (let step = 0; step < MAX_STEPS; step++) {
      this.linearise();
      if (!this.trade()) break;
    }
    shares.set(this.shares);
    for (const ink of all) if (!ink.neutral) pullToPure(shares, colour, ink);
  }

  /** The nearest mix alone would turn light blue green and pink tan; the costs keep the hue. */
  private price(colour: number): void {
    const rgb = unpack(colour);
    const hue = hueOf(rgb);
    const [light, dark] = DARKNESS_RANGE;
    const discount = DARK_DISCOUNT ** clamp((light - Math.max(...rgb)) / (light - dark), 0, 1);
    // With red as the only dark colour, it would redden every shadow.
    const grainCost = this.hasBlue ? GRAIN_COST : 0;
    for (const { index, neutral, hues, pure } of this.set.all) {
      const from = pure === RED ? VIOLET : hues[0];
      const outside = neutral ? 0 : degreesOutside([from, hues[1]], hue);
      const foreign = outside * outside * (pure === GREEN || pure === BLUE ? discount : 1);
      this.costs[index] =
        (neutral ? 0 : COLOUR_COST) + HUE_COST * foreign + grainCost * this.grainOf(index);
      this.squaredCosts[index] = SQUARED_HUE_COST * foreign;
    }
  }

  /** The squared distance from the wanted colour to an ink, with OKLab taken as linear there. */
  private grainOf(ink: number): number {
    let grain = 0;
    for (let axis = 0; axis < 3; axis++) {
      let off = 0;
      for (let cone = 0; cone < 3; cone++) {
        const root = this.wantedRoots[cone]!;
        const change = this.cones[3 * ink + cone]! - root * root * root;
        off += (this.toLab[3 * axis + cone]! * change) / (3 * root * root + 1e-3);
      }
      grain += off * off;
    }
    return grain;
  }

  /** Takes OKLab as linear around the present mix. */
  private linearise(): void {
    const { cones, shares, pulls, miss, toLab } = this;
    for (let cone = 0; cone < 3; cone++) {
      // The trace of light keeps the cube root's slope finite at a perfect black.
      let response = 1e-5;
      for (let ink = 0; ink < shares.length; ink++)
        response += shares[ink]! * cones[3 * ink + cone]!;
      const root = Math.cbrt(response);
      for (let axis = 0; axis < 3; axis++) {
        const weight = toLab[3 * axis + cone]!;
        const slope = weight / (3 * root * root);
        miss[axis] = (cone ? miss[axis]! : 0) + weight * (root - this.wantedRoots[cone]!);
        for (let at = 0; at < pulls.length; at += 3) {
          pulls[at + axis] = (cone ? pulls[at + axis]! : 0) + slope * cones[at + cone]!;
        }
      }
    }
  }

  /**
   * Moves share between the two inks for which that most lowers the squared distance plus the
   * inks' costs. False when no move helps.
   */
  private trade(): boolean {
    const { shares, pulls, miss, costs, squaredCosts } = this;
    let bestGain = LEAST_GAIN,
      giver = 0,
      taker = 0,
      moved = 0;
    for (let from = 0; from < shares.length; from++) {
      for (let to = 0; shares[from]! > 0 && to < shares.length; to++) {
        let slope = (costs[from]! - costs[to]!) / 2;
        slope += squaredCosts[from]! * shares[from]! - squaredCosts[to]! * shares[to]!;
        let curve = 1e-12 + squaredCosts[from]! + squaredCosts[to]!;
        for (let axis = 0; axis < 3; axis++) {
          const change = pulls[3 * to + axis]! - pulls[3 * from + axis]!;
          slope -= miss[axis]! * change;
          curve += change * change;
        }
        if (slope <= 0) continue;
        const amount = Math.min(slope / curve, shares[from]!);
        const gain = amount * (2 * slope - amount * curve);
        if (gain <= bestGain) continue;
        bestGain = gain;
        giver = from;
        taker = to;
        moved = amount;
      }
    }
    shares[giver]! -= moved;
    shares[taker]! += moved;
    return moved > 0;
  }
}

function mixGrey({ greys, black, white }: InkSet, tone: number, shares: Float64Array): void {
  const wanted = black.luminance + (white.luminance - black.luminance) * tone;
  const rank = clamp(
    greys.findLastIndex((ink) => ink.luminance <= wanted),
    0,
    greys.length - 2,
  );
  const [darker, lighter] = [greys[rank]!, greys[rank + 1]!];
  const share = (wanted - darker.luminance) / (lighter.luminance - darker.luminance || 1);
  shares.fill(0);
  shares[darker.index] = 1 - share;
  shares[lighter.index] = share;
}

/** Makes a ramp towards `#f00` arrive at solid red smoothly. */
function pullToPure(shares: Float64Array, colour: number, ink: InkInfo): void {
  const gap = Math.sqrt(distance(colour, ink.pure));
  if (gap >= FADE_RADIUS) return;
  const pull = Math.min(1, (FADE_RADIUS - gap) / (FADE_RADIUS - PURE_RADIUS)) ** 2;
  for (let index = 0; index < shares.length; index++) shares[index]! *= 1 - pull;
  shares[ink.index]! += pull;
}
