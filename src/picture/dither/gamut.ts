/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { CONES_TO_LAB, RGB_TO_CONES, isGrey, mapVector } from '../colour.js';
import { smaller, toLinear, transform } from '../colour.js';
import type { InkSet } from '../inks.js';
import { Mixer } from './mixer.js';
import type { Work } from '../slices.js';
import { WHITE_TONE, greyScale, wantedLight, type GreyScale } from './grey-scale.js';

/** Nodes along each side of the table of colours. */
const SIDE = 17;
const GREEN = SIDE;
const BLUE = SIDE * SIDE;
const NODES = SIDE * SIDE * SIDE;
/** The four weights of an interpolation add up to 2 to this power. */
const WEIGHT_BITS = 10;
/** A smaller share would only show as a stray dot. */
const LEAST_SHARE = 0.004;
/** How much a wrong colour counts against a wrong brightness when a pixel's ink is chosen. */
const CHROMA_WEIGHT = 1.5;

const nodeByte = (node: number) => Math.min(255, 16 * node);

/** The mix of inks that stands for each colour, on a panel with coloured inks. */
export interface Gamut {
  /** Three coordinates for each ink, linear in light: brightness and two of colour. */
  readonly inkPoints: Int32Array;
  /** The inks from the brightest down. In this order, ordered dots of white lie furthest apart. */
  readonly order: readonly number[];
  /** Tables like `nodes`. Each holds the running total of shares for three inks of `order`. */
  readonly totals: readonly Int32Array[];
  /** For each node, the point that its shares mix to, and then a bit for each ink used. */
  readonly nodes: Int32Array;
  /** For each byte, how far it lies from one node to the next, as a weight. */
  readonly fractions: Int32Array;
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
  // Scaled by the brightest ink, so that no palette can overflow the loops' integers.
  const cones = set.all.map(({ light }) => transform(RGB_TO_CONES, light));
  const brightest = Math.max(...cones.flat(), 1e-6);
  const points = cones.flatMap((ink) =>
    mapVector(
      transform(CONES_TO_LAB, ink),
      (value, axis) => (value / brightest) * WHITE_TONE * (axis ? CHROMA_WEIGHT : 1),
    ),
  );
  const gamut = {
    inkPoints: Int32Array.from(points),
    order: [...set.all].sort((a, b) => b.luminance - a.luminance).map((ink) => ink.index),
    totals: Array.from({ length: Math.ceil(set.all.length / 3) }, () => new Int32Array(4 * NODES)),
    nodes: new Int32Array(4 * NODES),
    fractions: Int32Array.from({ length: 256 }, (_, byte) => {
      const [low, high] = [toLinear(nodeByte(byte >> 4)), toLinear(nodeByte((byte >> 4) + 1))];
      return Math.round(((wantedLight(byte) - low) / (high - low)) * 2 ** WEIGHT_BITS);
    }),
  };
  const mixer = new Mixer(set);
  const shares = new Float64Array(set.all.length);
  for (let node = 0; node < NODES; node++) {
    const colour =
      nodeByte(node % SIDE) |
      (nodeByte(Math.floor(node / GREEN) % SIDE) << 8) |
      (nodeByte(Math.floor(node / BLUE)) << 16);
    mixer.mix(colour, shares);
    store(gamut, 4 * node, shares);
    if (node % SIDE === 0) yield;
  }
  return gamut;
}

function store({ order, totals, nodes, inkPoints }: Gamut, at: number, shares: Float64Array): void {
  let whole = 0;
  for (const share of shares) if (share >= LEAST_SHARE) whole += share;
  for (let place = 0, total = 0; place < order.length; place++) {
    const ink = order[place]!;
    const share = shares[ink]! < LEAST_SHARE ? 0 : shares[ink]! / whole;
    totals[Math.floor(place / 3)]![at + (place % 3)] = Math.round((total += share) * WHITE_TONE);
    if (share) nodes[at + 3]! |= 1 << ink;
    for (let axis = 0; axis < 3; axis++)
      nodes[at + axis]! += Math.round(share * inkPoints[3 * ink + axis]!);
  }
}

/**
 * Looks up each colour in `nodes`, which has four numbers a node, and writes four to `mixes`: three
 * interpolated, and then the bits of every node drawn on. The interpolation is tetrahedral, so a
 * grey draws on grey nodes alone.
 */
export function mixRow(
  colours: Int32Array,
  nodes: Int32Array,
  fractions: Int32Array,
  mixes: Int32Array,
): void {
  for (let x = 0; x < colours.length; x++) {
    let colour = colours[x]!;
    if (isGrey(colour)) colour = 0x010101 * ((colour >> 8) & 255);
    // Each fraction carries its axis's step in its low bits, so that sorting one sorts both.
    const red = (fractions[colour & 255]! << 9) | 1;
    const green = (fractions[(colour >> 8) & 255]! << 9) | GREEN;
    const blue = (fractions[colour >> 16]! << 9) | BLUE;
    const lower = smaller(green, blue);
    const least = smaller(red, lower);
    const middle = smaller(red ^ lower ^ least, green ^ blue ^ lower);
    const most = red ^ green ^ blue ^ least ^ middle;

    const node0 =
      (((colour >> 4) & 15) + GREEN * ((colour >> 12) & 15) + BLUE * (colour >> 20)) << 2;
    const node1 = node0 + ((most & 511) << 2);
    const node2 = node1 + ((middle & 511) << 2);
    const node3 = node2 + ((least & 511) << 2);
    const weight0 = (1 << WEIGHT_BITS) - (most >> 9);
    const weight1 = (most >> 9) - (middle >> 9);
    const weight2 = (middle >> 9) - (least >> 9);
    const weight3 = least >> 9;
    for (let axis = 0; axis < 3; axis++) {
      mixes[4 * x + axis] =
        (Math.imul(weight0, nodes[node0 + axis]!) +
          Math.imul(weight1, nodes[node1 + axis]!) +
          Math.imul(weight2, nodes[node2 + axis]!) +
          Math.imul(weight3, nodes[node3 + axis]!) +
          (1 << (WEIGHT_BITS - 1))) >>
        WEIGHT_BITS;
    }
    mixes[4 * x + 3] =
      (nodes[node0 + 3]! & (-weight0 >> 31)) |
      (nodes[node1 + 3]! & (-weight1 >> 31)) |
      (nodes[node2 + 3]! & (-weight2 >> 31)) |
      (nodes[node3 + 3]! & (-weight3 >> 31));
  }
}
