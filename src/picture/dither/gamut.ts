/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { isGrey, smaller, toLinear } from '../colour.js';
import { NO_INK, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';
import { greyScale, wantedLight, type GreyScale } from './grey-scale.js';
import { Mixer } from './mixer.js';

/** Nodes along each side of the table of colours. */
const SIDE = 17;
const GREEN = SIDE;
const BLUE = SIDE * SIDE;
const NODES = SIDE * SIDE * SIDE;
/** A node's shares add up to this, and the four weights of an interpolation to the next. */
const NODE_TOTAL = 1023;
const WEIGHT_TOTAL = 64;
/** What the shares of a pixel's inks add up to. It fits in 16 bits, so one sum mixes two inks. */
export const WHOLE = NODE_TOTAL * WEIGHT_TOTAL;
/** A smaller share would only show as a stray dot. */
const LEAST_SHARE = 0.004;

const nodeByte = (node: number) => Math.min(255, 16 * node);

/** For each byte, how far it lies from one node to the next, as a weight. */
const FRACTIONS = Int32Array.from({ length: 256 }, (_, byte) => {
  const [low, high] = [toLinear(nodeByte(byte >> 4)), toLinear(nodeByte((byte >> 4) + 1))];
  return Math.round(((wantedLight(byte) - low) / (high - low)) * WEIGHT_TOTAL);
});

/** The mix of inks that stands for each colour, on a panel with coloured inks. */
export interface Gamut {
  /** The inks from the brightest down. In this order, ordered dots of white lie furthest apart. */
  readonly order: Uint8Array;
  /** How bright each ink of `order` is, from 0 for the darkest to 256. */
  readonly levels: Int32Array;
  /** The length of a list of shares: the number of inks, made even. */
  readonly stride: number;
  /** For each node, the share of each ink of `order`. */
  readonly nodes: Uint16Array;
}

/** The tables that say how a palette's inks mix. */
export type MixTables = GreyScale | Gamut;

const KEPT_PALETTES = 8;
const kept = new Map<string, MixTables>();

/** Filling the tables takes longer than dithering with them, so the last few are kept. */
export function* mixTablesOf(set: InkSet): Work<MixTables> {
  const key = JSON.stringify(set.all);
  const tables =
    kept.get(key) ?? (set.greys.length < set.all.length ? yield* buildGamut(set) : greyScale(set));
  kept.delete(key);
  kept.set(key, tables);
  for (const old of [...kept.keys()].slice(0, -KEPT_PALETTES)) kept.delete(old);
  return tables;
}

function* buildGamut(set: InkSet): Work<Gamut> {
  const inks = [...set.all].sort((a, b) => b.luminance - a.luminance);
  const [brightest, darkest] = [inks[0]!.luminance, inks.at(-1)!.luminance];
  const stride = inks.length + (inks.length % 2);
  const gamut = {
    order: Uint8Array.from(inks, (ink) => ink.index),
    levels: Int32Array.from(
      { length: stride },
      (_, at) => (256 * ((inks[at]?.luminance ?? darkest) - darkest)) / (brightest - darkest),
    ),
    stride,
    nodes: new Uint16Array(stride * NODES),
  };
  const mixer = new Mixer(set);
  const shares = new Float64Array(inks.length);
  for (let node = 0; node < NODES; node++) {
    const colour =
      nodeByte(node % SIDE) |
      (nodeByte(Math.floor(node / GREEN) % SIDE) << 8) |
      (nodeByte(Math.floor(node / BLUE)) << 16);
    mixer.mix(colour, shares);
    store(gamut, stride * node, shares);
    if (node % SIDE === 0) yield;
  }
  return gamut;
}

/** Rounds the running total, so that the shares add up exactly. */
function store({ order, nodes }: Gamut, at: number, shares: Float64Array): void {
  let whole = 0;
  for (const share of shares) if (share >= LEAST_SHARE) whole += share;
  for (let place = 0, total = 0, stored = 0; place < order.length; place++) {
    const share = shares[order[place]!]!;
    if (share >= LEAST_SHARE) total += share;
    stored += nodes[at + place] = Math.round((NODE_TOTAL * total) / whole) - stored;
  }
}

/**
 * Writes a list of shares for each pixel that has no ink yet. The interpolation is tetrahedral, so
 * a grey draws on grey nodes alone.
 */
export function mixRow(
  colours: Int32Array,
  inks: Uint8Array,
  gamut: Gamut,
  shares: Uint16Array,
): void {
  const nodes = new Int32Array(gamut.nodes.buffer);
  const mixes = new Int32Array(shares.buffer);
  const pairs = gamut.stride >> 1;
  for (let x = 0, last = -1, lastAt = 0; x < colours.length; x++) {
    if (inks[x] !== NO_INK) continue;
    let at = Math.imul(x, pairs);
    let colour = colours[x]!;
    if (colour === last) {
      for (let pair = 0; pair < pairs; pair++) mixes[at++] = mixes[lastAt + pair]!;
      continue;
    }
    last = colour;
    lastAt = at;
    if (isGrey(colour)) colour = 0x010101 * ((colour >> 8) & 255);
    // Each fraction carries its axis's step in its low bits, so that sorting one sorts both.
    const red = (FRACTIONS[colour & 255]! << 9) | 1;
    const green = (FRACTIONS[(colour >> 8) & 255]! << 9) | GREEN;
    const blue = (FRACTIONS[colour >> 16]! << 9) | BLUE;
    const lower = smaller(green, blue);
    const least = smaller(red, lower);
    const middle = smaller(red ^ lower ^ least, green ^ blue ^ lower);
    const most = red ^ green ^ blue ^ least ^ middle;

    const corner = ((colour >> 4) & 15) + GREEN * ((colour >> 12) & 15) + BLUE * (colour >> 20);
    const node0 = Math.imul(corner, pairs);
    const node1 = (node0 + Math.imul(most & 511, pairs)) | 0;
    const node2 = (node1 + Math.imul(middle & 511, pairs)) | 0;
    const node3 = (node2 + Math.imul(least & 511, pairs)) | 0;
    const weight0 = WEIGHT_TOTAL - (most >> 9);
    const weight1 = (most >> 9) - (middle >> 9);
    const weight2 = (middle >> 9) - (least >> 9);
    const weight3 = least >> 9;
    for (let pair = 0; pair < pairs; pair++) {
      mixes[at++] =
        Math.imul(weight0, nodes[node0 + pair]!) +
        Math.imul(weight1, nodes[node1 + pair]!) +
        Math.imul(weight2, nodes[node2 + pair]!) +
        Math.imul(weight3, nodes[node3 + pair]!);
    }
  }
}
