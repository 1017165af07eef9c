/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Rect } from '../../core/image.js';
import { channelGap, larger, type Packed } from '../colour.js';
import type { Work } from '../slices.js';

/** The side of the squares in which the picture is searched. */
export const TILE = 4;
/** Colours no further apart than this, in any channel, are the same but for rounding. */
export const SAME = 2;
/** Of the tiles in or near a colour, the share that must have exactly that colour. */
const LEAST_PEAK = { even: 0.4, all: 0.25 };
/** The fewest tiles of a flat colour: anywhere, and in a design. */
const LEAST_TILES = 24;
const LEAST_IN_DESIGN = 2;
/** A picture with this share of flat tiles is a design, where small and noisy fills count too. */
const DESIGN_SHARE = 0.1;
/** How far JPEG's ripples stray in a fill that is too small to have an even tile. */
const RIPPLE = 12;
/** Twice a label, and one more, has to fit in a byte. */
const MOST_COLOURS = 120;

/** A colour that a design fills areas with. */
export interface FlatColour {
  readonly colour: number;
  /** The first pixel of each tile that it fills. */
  tiles: number[];
}

/** Tiles by their colour. */
type Tally = Map<number, number[]>;

/**
 * Finds the flat colours of an area, the most common first. Each is a spike in the picture's histogram: a sky
 * has even patches too, but as many in each of the shades beside theirs.
 */
export function* findFlatColours(picture: Packed, area: Rect): Work<FlatColour[]> {
  const { x, width, height } = area;
  const even: Tally = new Map();
  const rippled: Tally = new Map();
  for (let y = area.y; y + TILE <= area.y + height; y += TILE) {
    tallyRow(picture, y * picture.width + x, width, even, rippled);
    yield;
  }
  const spikes = yield* findSpikes(even, rippled);
  const design = (DESIGN_SHARE * width * height) / TILE ** 2;
  const large = spikes.filter(({ tiles }) => tiles.length >= Math.min(LEAST_TILES, design));
  const count = large.reduce((sum, { tiles }) => sum + tiles.length, 0);
  if (count < design) return large;
  return yield* addRippledFills(spikes, even, rippled);
}

/** Rippled tiles are tallied by the middle of a cube of colours, 4 a side. */
const rounded = (colour: number) => (colour & 0xfcfcfc) | 0x020202;

function tallyRow(
  { colours, width }: Packed,
  start: number,
  length: number,
  even: Tally,
  rippled: Tally,
): void {
  for (let tile = start; tile + TILE <= start + length; tile += TILE) {
    const first = colours[tile]!;
    let spread = 0;
    for (let row = tile; row < tile + TILE * width && spread <= RIPPLE; row += width) {
      for (let at = row; at < row + TILE; at++) {
        if (colours[at] !== first) spread = larger(spread, channelGap(colours[at]!, first));
      }
    }
    if (spread > RIPPLE) continue;
    const tally = spread ? rippled : even;
    const colour = spread ? rounded(first) : first;
    if (!tally.get(colour)?.push(tile)) tally.set(colour, [tile]);
  }
}

function mostCommon(tally: Tally): FlatColour[] {
  return Array.from(tally, ([colour, tiles]) => ({ colour, tiles }))
    .filter(({ tiles }) => tiles.length >= LEAST_IN_DESIGN)
    .sort((a, b) => b.tiles.length - a.tiles.length)
    .slice(0, MOST_COLOURS);
}

/** The lists of tiles whose colour is within `reach` steps of `step` in each channel. */
function tilesNear(tally: Tally, colour: number, reach: number, step = 1): number[][] {
  const lists = [];
  const offsets = Array.from({ length: 2 * reach + 1 }, (_, at) => step * (at - reach));
  for (const blue of offsets) {
    for (const green of offsets) {
      for (const red of offsets) {
        const other = colour + red + (green << 8) + (blue << 16);
        const tiles = tally.get(other);
        // A channel may have run over into the next.
        if (tiles && channelGap(other, colour) <= reach * step) lists.push(tiles);
      }
    }
  }
  return lists;
}

const countOf = (lists: number[][]) => lists.reduce((sum, { length }) => sum + length, 0);

function* findSpikes(even: Tally, rippled: Tally): Work<FlatColour[]> {
  const spikes: FlatColour[] = [];
  for (const { colour, tiles } of mostCommon(even)) {
    // JPEG leaves small patches of a fill a few steps off.
    const slack = tiles.length < LEAST_TILES ? RIPPLE / 2 : SAME;
    const same = spikes.find((spike) => channelGap(colour, spike.colour) <= slack);
    const shades = countOf(tilesNear(even, colour, SAME));
    const near = shades + countOf(tilesNear(rippled, rounded(colour), 1, 4));
    const isSpike = tiles.length >= Math.max(LEAST_PEAK.even * shades, LEAST_PEAK.all * near);
    if (same) same.tiles = same.tiles.concat(tiles);
    else if (isSpike) spikes.push({ colour, tiles });
    yield;
  }
  return spikes;
}

/** Adds the fills that show only as a cluster of nearly even tiles, apart from other colours. */
function* addRippledFills(flats: FlatColour[], even: Tally, rippled: Tally): Work<FlatColour[]> {
  for (const [colour, tiles] of even) {
    rippled.set(rounded(colour), tiles.concat(rippled.get(rounded(colour)) ?? []));
  }
  const tried = flats.map(({ colour }) => colour);
  for (const { colour } of mostCommon(rippled)) {
    if (tried.some((other) => channelGap(colour, other) <= RIPPLE)) continue;
    tried.push(colour);
    const cluster = tilesNear(rippled, colour, 2, 4);
    if (countOf(cluster) >= 0.6 * countOf(tilesNear(rippled, colour, 5, 4))) {
      flats.push({ colour, tiles: cluster.flat() });
    }
    yield;
  }
  return flats.slice(0, MOST_COLOURS);
}

/** What is left of a picture without its margins: the rows and columns in its first pixel's colour. */
export function withoutMargins({ colours, width, height }: Packed): Rect {
  const margin = colours[0]!;
  let left = width,
    right = 0,
    top = height,
    bottom = 0;
  for (let y = 0, start = 0; y < height; y++, start += width) {
    let first = 0;
    while (first < width && colours[start + first] === margin) first++;
    if (first === width) continue;
    let end = width;
    while (end > right && colours[start + end - 1] === margin) end--;
    left = Math.min(left, first);
    right = end;
    top = Math.min(top, y);
    bottom = y + 1;
  }
  return { x: left, y: top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
}
