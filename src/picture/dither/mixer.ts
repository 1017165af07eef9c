/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { CONES_TO_LAB, RGB_TO_CONES, clamp, distance, hueOf, isGrey } from '../colour.js';
import { toLinear, transform, unpack } from '../colour.js';
import { degreesOutside, type InkSet, type InkInfo } from '../inks.js';

/** What an ink costs for each squared degree that a colour lies outside its hues. */
const HUE_COST = 1e-4;
/** Of two mixes that look alike, prefers the one with less coloured ink. */
const COLOUR_COST = 1e-4;
/** In the dark, green ink deepens a blue without showing as green, so its hues reach further. */
const DARK_GREEN_REACH = 60;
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
  private readonly costs: Float64Array;
  /** Kept from the last colour, since the next one is its neighbour. */
  private readonly shares: Float64Array;
  private readonly wantedRoots = new Float64Array(3);
  private readonly miss = new Float64Array(3);

  constructor(private readonly set: InkSet) {
    this.cones = Float64Array.from(set.all.flatMap((ink) => transform(RGB_TO_CONES, ink.light)));
    this.pulls = new Float64Array(this.cones.length);
    this.costs = new Float64Array(set.all.length);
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
    const rgb = unpack(colour);
    const hue = hueOf(rgb);
    const darkness = clamp((176 - Math.max(...rgb)) / 64, 0, 1);
    for (const ink of all) this.costs[ink.index] = ink.neutral ? 0 : costOf(ink, hue, darkness);

    for (let step = 0; step < MAX_STEPS; step++) {
      this.linearise();
      if (!this.trade()) break;
    }
    shares.set(this.shares);
    for (const ink of all) if (!ink.neutral) pullToPure(shares, colour, ink);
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
    const { shares, pulls, miss, costs } = this;
    let bestGain = LEAST_GAIN,
      giver = 0,
      taker = 0,
      moved = 0;
    for (let from = 0; from < shares.length; from++) {
      for (let to = 0; shares[from]! > 0 && to < shares.length; to++) {
        let slope = (costs[from]! - costs[to]!) / 2;
        let curve = 1e-12;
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

/** The nearest mix alone would turn light blue green and pink tan; this keeps the hue. */
function costOf({ pure, hues }: InkInfo, hue: number, darkness: number): number {
  const end = hues[1] + (pure === 0x00ff00 ? DARK_GREEN_REACH * darkness : 0);
  const outside = degreesOutside([hues[0], end], hue);
  return COLOUR_COST + HUE_COST * outside * outside;
}

/** Makes a ramp towards `#f00` arrive at solid red smoothly. */
function pullToPure(shares: Float64Array, colour: number, ink: InkInfo): void {
  const gap = Math.sqrt(distance(colour, ink.pure));
  if (gap >= FADE_RADIUS) return;
  const pull = Math.min(1, (FADE_RADIUS - gap) / (FADE_RADIUS - PURE_RADIUS)) ** 2;
  for (let index = 0; index < shares.length; index++) shares[index]! *= 1 - pull;
  shares[ink.index]! += pull;
}
