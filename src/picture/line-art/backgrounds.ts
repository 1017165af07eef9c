/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, lumaOf, type Packed } from '../colour.js';
import type { Work } from '../slices.js';
import { SAME, TILE, type FlatColour } from './flat-colours.js';
import { findShapes, forEachRun, thicknessOf, type Shape } from './shapes.js';

/** A picture, with the flat colour that lies behind each of its pixels. */
export interface Backgrounds extends Packed {
  /** By label. Label 0 stands for a photograph, which has no flat colour behind it. */
  readonly flats: readonly FlatColour[];
  readonly labels: Uint8Array;
  /** 0 where a pixel has its background's colour, and more the further it is from one that has. */
  readonly depths: Uint8Array;
}

/** What a step adds to the depth. A pixel within `NEAR` of the background's luma costs half. */
export const STEP = 4;
const NEAR = 14;
/** JPEG smears the hue of text over its background, but leaves the luma nearly right. */
const SMEAR = { luma: 5, channel: 64 };
/** No stroke of text is this deep, so what is deeper is a photograph or a gradient. */
const DEEPEST = 7 * STEP;
/** In pixels. A larger letter has even tiles in any case. */
const LARGEST_CORE = 1000;
/** How far a photograph reaches from its deep pixels: back to its edge, and along thin parts. */
const REACH = DEEPEST + 4 * STEP;

/** Spreads each flat colour from its tiles to the pixels around, by a distance transform. */
export function* findBackgrounds(picture: Packed, found: readonly FlatColour[]): Work<Backgrounds> {
  const { colours, width, height } = picture;
  const flats = [{ colour: 0, tiles: [] }, ...found];
  const labels = new Uint8Array(colours.length);
  const depths = new Uint8Array(colours.length).fill(255);
  const map = { colours, width, height, flats, labels, depths };
  for (const [label, { tiles }] of flats.entries()) {
    seed(map, tiles, label);
    yield;
  }
  // The third pass serves the bends that the first two cannot follow.
  yield* sweep(height, [1, -1, 1], (y, direction) => spreadLabels(map, y, direction));
  const reach = new Uint8Array(colours.length);
  yield* sweep(height, [1], (y) => markCores(depths, reach, y * width, (y + 1) * width));
  let hasPhotograph = false;
  for (const core of yield* findShapes(reach, width)) {
    const isStroke = keepIfStroke(core, map);
    hasPhotograph ||= !isStroke;
    forEachRun(core, (from, to) => (isStroke ? reach : labels).fill(0, from, to));
    yield;
  }
  if (!hasPhotograph) return map;
  yield* sweep(height, [1, -1], (y, direction) => spreadPhotograph(map, reach, y, direction));
  for (const shape of yield* findShapes(labels, width)) {
    if (isPartOfPhotograph(shape, map)) forEachRun(shape, (from, to) => labels.fill(0, from, to));
    yield;
  }
  return map;
}

function markCores(depths: Uint8Array, reach: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) reach[at] = REACH & ((DEEPEST - depths[at]!) >> 31);
}

/** JPEG may leave a thick letter no even tile. Unlike a photograph, it still has only two tones. */
function keepIfStroke(
  core: Shape,
  { colours, width, labels, depths, flats }: Backgrounds,
): boolean {
  const around = labels[core.runs[0]! - width];
  if (!around || core.area > LARGEST_CORE) return false;
  const behind = lumaOf(flats[around]!.colour);
  const contrasts: number[] = [];
  forEachRun(core, (start, end) => {
    for (const colour of colours.subarray(start, end)) {
      contrasts.push(Math.abs(lumaOf(colour) - behind));
    }
  });
  contrasts.sort((a, b) => a - b);
  const [high, highest] = [contrasts[Math.floor(0.75 * core.area)]!, contrasts.at(-1)!];
  // A solid block of this size is a thumbnail. A letter is thinner, or has a hole.
  if (thicknessOf(core) > 4 && contrasts[Math.floor(0.05 * core.area)]! > 20) return false;
  const between = contrasts.filter((contrast) => contrast > 20 && contrast < high - 20);
  if (high < 64 || highest > high + 24 || between.length > 0.25 * core.area) return false;
  forEachRun(core, (start, end) => {
    labels.fill(around, start, end);
    depths.fill(DEEPEST, start, end);
  });
  return true;
}

/** A smooth patch of a photograph may pass for flat, but few of its pixels have just that colour. */
function isPartOfPhotograph(shape: Shape, { colours, labels, flats }: Backgrounds): boolean {
  let [ends, exact] = [0, 0];
  forEachRun(shape, (start, end) => (ends += +(labels[start - 1] === 0) + +(labels[end] === 0)));
  const { colour, tiles } = flats[shape.value]!;
  // A stray patch of a colour that is common elsewhere needs less of the photograph around it.
  const isStray = 20 * shape.area < tiles.length * TILE ** 2;
  if (ends < (isStray ? 0.15 : 0.4) * shape.runs.length) return false;
  forEachRun(shape, (start, end) => {
    for (let at = start; at < end; at++) if (channelGap(colours[at]!, colour) <= SAME) exact++;
  });
  return exact < 0.5 * shape.area;
}

function seed({ width, labels, depths }: Backgrounds, tiles: number[], label: number): void {
  for (const tile of tiles) {
    for (let row = tile; row < tile + TILE * width; row += width) {
      for (let at = row; at < row + TILE; at++) {
        labels[at] = label;
        depths[at] = 0;
      }
    }
  }
}

function* sweep(
  height: number,
  directions: readonly number[],
  visit: (y: number, direction: number) => void,
): Work {
  for (const direction of directions) {
    for (let row = 0; row < height; row++) {
      visit(direction > 0 ? row : height - 1 - row, direction);
      yield;
    }
  }
}

function spreadLabels(map: Backgrounds, y: number, direction: number): void {
  const { width, height, labels, depths } = map;
  const rowBehind = y - direction >= 0 && y - direction < height ? direction * width : 0;
  let at = y * width + (direction > 0 ? 0 : width - 1);
  for (let x = 0; x < width; x++, at += direction) {
    if (depths[at] === 0) continue;
    const beside = x > 0 ? at - direction : at;
    if (mayImprove(labels, depths, at, beside)) offer(map, at, beside);
    if (mayImprove(labels, depths, at, at - rowBehind)) offer(map, at, at - rowBehind);
  }
}

/** Spares most pixels a look at their colour. */
function mayImprove(labels: Uint8Array, depths: Uint8Array, at: number, from: number): boolean {
  const depth = depths[from]!;
  return depth <= DEEPEST && (labels[at] !== labels[from] || depth + STEP < depths[at]!);
}

/** Gives a pixel its neighbour's label, if that leaves it less deep. */
function offer({ colours, flats, labels, depths }: Backgrounds, at: number, from: number): void {
  const { colour } = flats[labels[from]!]!;
  const gap = channelGap(colours[at]!, colour);
  const lumaGap = gap > SMEAR.channel ? gap : Math.abs(lumaOf(colours[at]!) - lumaOf(colour));
  let depth = gap <= SAME ? 0 : 1;
  if (lumaGap > SMEAR.luma) depth = depths[from]! + (lumaGap <= NEAR ? STEP / 2 : STEP);
  if (depth >= depths[at]!) return;
  depths[at] = depth;
  labels[at] = labels[from]!;
}

function spreadPhotograph(map: Backgrounds, reach: Uint8Array, y: number, direction: number): void {
  const { width, height, labels, depths } = map;
  const rowBehind = y - direction >= 0 && y - direction < height ? direction * width : 0;
  let at = y * width + (direction > 0 ? 0 : width - 1);
  for (let x = 0; x < width; x++, at += direction) {
    if (depths[at] === 0 || reach[at] === REACH) continue;
    const back = x > 0 ? direction : 0;
    const ahead = x < width - 1 ? direction : 0;
    const above = at - rowBehind;
    const left =
      Math.max(reach[at - back]!, reach[above - back]!, reach[above]!, reach[above + ahead]!) -
      STEP;
    if (left <= reach[at]!) continue;
    reach[at] = left;
    labels[at] = 0;
  }
}

/** The label of another background within two pixels, or 0. */
export function labelBeside({ width, height, labels }: Backgrounds, x: number, y: number): number {
  const at = y * width + x;
  const own = labels[at]!;
  const left = x < 2 ? 0 : 2;
  const right = x < width - 2 ? 2 : 0;
  const last = y < height - 2 ? at + 2 * width : at;
  for (let row = y < 2 ? at : at - 2 * width; row <= last; row += 2 * width) {
    for (let near = row - left; near <= row + right; near += 2) {
      const label = labels[near]!;
      if (label !== own && label) return label;
    }
  }
  return 0;
}
