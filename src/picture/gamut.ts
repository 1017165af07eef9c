/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { CONES_TO_LAB, RGB_TO_CONES, isGrey, mapVector, toLinear, transform } from './colour.js';
import type { InkSet } from './inks.js';
import { Mixer } from './mixer.js';
import type { Work } from './slices.js';
import { wantedLight } from './tones.js';

/** Nodes along each side of the table of colours. */
const SIDE = 17;
const GREEN = SIDE;
const BLUE = SIDE * SIDE;
const NODES = SIDE * SIDE * SIDE;
/** A smaller share would only show as a stray dot. */
const LEAST_SHARE = 0.004;
/** How much a wrong colour counts against a wrong brightness when a pixel's ink is chosen. */
const CHROMA_WEIGHT = 1;
const KEPT_PALETTES = 4;

const nodeByte = (node: number) => Math.min(255, 16 * node);

/** The mix of inks that stands for each colour, on a panel with coloured inks. */
export class Gamut {
  /** Three coordinates for each ink, linear in light: brightness and two of colour. */
  readonly inkPoints: Float64Array;
  /** For each node: the share of each ink, the point they mix to, and a bit for each ink used. */
  readonly shares: Float32Array;
  readonly points = new Float32Array(3 * NODES);
  readonly used = new Uint16Array(NODES);
  /** The four nodes around the colour last given to `locate`, and their weights. */
  readonly corners = new Int32Array(4);
  readonly weights = new Float64Array(4);
  private readonly cells = new Uint8Array(256);
  private readonly fractions = new Float64Array(256);

  constructor(private readonly set: InkSet) {
    this.shares = new Float32Array(set.all.length * NODES);
    const white = transform(RGB_TO_CONES, set.white.light);
    const points = set.all.flatMap(({ light }) => {
      const cones = mapVector(
        transform(RGB_TO_CONES, light),
        (cone, axis) => cone / (white[axis] || 1),
      );
      return mapVector(transform(CONES_TO_LAB, cones), (v, axis) => (axis ? v * CHROMA_WEIGHT : v));
    });
    this.inkPoints = Float64Array.from(points);
    for (let byte = 0; byte < 256; byte++) {
      const cell = (this.cells[byte] = byte >> 4);
      const low = toLinear(nodeByte(cell));
      this.fractions[byte] = (wantedLight(byte) - low) / (toLinear(nodeByte(cell + 1)) - low);
    }
  }

  *fill(): Work {
    const mixer = new Mixer(this.set);
    for (let node = 0; node < NODES; node++) {
      const place = [
        node % SIDE,
        Math.floor(node / GREEN) % SIDE,
        Math.floor(node / BLUE),
      ] as const;
      this.store(node, mixer.mix(mapVector(place, nodeByte)));
      if (place[0] === 0) yield;
    }
  }

  private store(node: number, shares: Float64Array): void {
    const total = shares.reduce((sum, share) => (share < LEAST_SHARE ? sum : sum + share), 0);
    shares.forEach((share, ink) => {
      if (share < LEAST_SHARE) return;
      this.shares[node * shares.length + ink] = share / total;
      this.used[node]! |= 1 << ink;
      for (let axis = 0; axis < 3; axis++) {
        this.points[3 * node + axis]! += (share / total) * this.inkPoints[3 * ink + axis]!;
      }
    });
  }

  /** Tetrahedral interpolation, in which a grey draws on grey nodes alone. */
  locate(colour: number): void {
    const { cells, fractions, corners, weights } = this;
    if (isGrey(colour)) colour = 0x010101 * ((colour >> 8) & 255);
    const red = fractions[colour & 255]!;
    const green = fractions[(colour >> 8) & 255]!;
    const blue = fractions[colour >> 16]!;
    const first =
      cells[colour & 255]! + GREEN * cells[(colour >> 8) & 255]! + BLUE * cells[colour >> 16]!;
    const last = first + 1 + GREEN + BLUE;
    const most = red > green ? (red > blue ? red : blue) : green > blue ? green : blue;
    const least = red < green ? (red < blue ? red : blue) : green < blue ? green : blue;
    const middle = red + green + blue - most - least;
    corners[0] = first;
    corners[1] = first + (most === red ? 1 : most === green ? GREEN : BLUE);
    corners[2] = last - (least === blue ? BLUE : least === green ? GREEN : 1);
    corners[3] = last;
    weights[0] = 1 - most;
    weights[1] = most - middle;
    weights[2] = middle - least;
    weights[3] = least;
  }
}

const gamuts = new Map<string, Gamut>();

/** Filling a table takes longer than dithering with it, so the last few are kept. */
export function* gamutOf(set: InkSet): Work<Gamut> {
  const key = JSON.stringify(set.all);
  let gamut = gamuts.get(key);
  if (!gamut) {
    gamut = new Gamut(set);
    yield* gamut.fill();
    if (gamuts.size >= KEPT_PALETTES) gamuts.delete([...gamuts.keys()][0]!);
    gamuts.set(key, gamut);
  }
  return gamut;
}
