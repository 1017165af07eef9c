/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, lumaOf } from '../colour.js';
import type { Work } from '../slices.js';
import { STEP, type Backgrounds } from './backgrounds.js';
import { findShapes, forEachRun, thicknessOf, type Shape } from './shapes.js';

/** In pixels. Any bar this thin is a stroke, and so is a dot half as thick by `thicknessOf`. */
const THIN = 8;
/** By `slendernessOf`: a square has 4, a bar three times as long as wide 5.3, a bold T about 9. */
const BAR = 5.5;
const LETTER = 8.5;
/** A shape that fills more of its bounding box is a bar of a chart, a button or a card. */
const MOST_FILL = 0.8;
/** A paler shape of that thickness is a tint, and not meant to be read. */
const LEAST_CONTRAST = 80;
/** A line that hangs from a fill of its own colour is a stroke up to this width. */
const LINE_WIDTH = 3;

const slendernessOf = ({ area, perimeter }: Shape) => perimeter ** 2 / (4 * area);

/**
 * A large letter is a flat colour too, but no background. Hands each such shape to the background
 * around it, so that it is drawn like any other stroke.
 */
export function* releaseThickStrokes(map: Backgrounds): Work {
  const { width, labels, depths, flats } = map;
  if (flats.length < 3) return;
  const islands = [];
  // By pair of colours. A dot or an I is known as a letter only by the company that it keeps.
  const thickest = new Map<number, number>();
  for (const shape of yield* findShapes(labels, width)) {
    const around = labels[shape.runs[0]! - width];
    if (!around || !isIsland(map, shape, around)) continue;
    const pair = (shape.value << 8) | around;
    islands.push({ shape, around, pair });
    const contrast = channelGap(flats[shape.value]!.colour, flats[around]!.colour);
    if (contrast >= LEAST_CONTRAST && slendernessOf(shape) >= LETTER && !isBoxLike(shape)) {
      thickest.set(pair, Math.max(thickest.get(pair) ?? 0, thicknessOf(shape)));
    }
    yield;
  }
  for (const { shape, around, pair } of islands) {
    const thin = slendernessOf(shape) >= BAR ? THIN : THIN / 2;
    // A 4 or an A whose hole is too small to be a background seems thicker than it is.
    const inCompany = (isBoxLike(shape) ? 1.5 : 2.5) * (thickest.get(pair) ?? 0);
    if (thicknessOf(shape) > Math.max(thin, inCompany)) continue;
    // The hole in an O, whose ring is gone by now.
    if (labels[shape.runs[0]! - width] !== around) continue;
    forEachRun(shape, (start, end) => {
      labels.fill(around, start, end);
      depths.fill(STEP, start, end);
    });
    yield;
  }
  for (let start = 0; start < labels.length; start += width) {
    releaseLines(map, start);
    yield;
  }
}

/** Whether one colour surrounds the shape, and nothing in a third colour is written on it. */
function isIsland(map: Backgrounds, shape: Shape, around: number): boolean {
  const { colours, width, labels, depths, flats } = map;
  if (shape.right - shape.left === width) return false;
  const own = lumaOf(flats[shape.value]!.colour);
  const away = Math.sign(own - lumaOf(flats[around]!.colour));
  // In a JPEG, a letter's hole may come out in a shade of its own, or as no flat colour at all.
  const isOther = (label = 0) =>
    label ? +(channelGap(flats[label]!.colour, flats[around]!.colour) > 24) : 0.5;
  let [otherEnds, written] = [0, 0];
  forEachRun(shape, (start, end) => {
    otherEnds += isOther(labels[start - 1]) + isOther(labels[end]);
    for (let at = start; at < end; at++) {
      if (depths[at] && away * (lumaOf(colours[at]!) - own) > 48) written++;
    }
  });
  return otherEnds <= 0.15 * shape.runs.length && written <= 0.005 * shape.area;
}

function isBoxLike({ area, left, right, top, bottom }: Shape): boolean {
  return area > MOST_FILL * (right - left) * (bottom - top);
}

/** Hands over the pixels of a row that have a more common background close on both sides. */
function releaseLines({ width, labels, depths }: Backgrounds, start: number): void {
  for (let at = start + 1; at < start + width; at++) {
    const label = labels[at]!;
    // Labels count up from the most common colour.
    if (labels[at - 1]! < label) release(labels, depths, at, 1);
    if (at > width && labels[at - width]! < label) release(labels, depths, at, width);
  }
}

function release(labels: Uint8Array, depths: Uint8Array, first: number, step: number): void {
  const [around, label] = [labels[first - step]!, labels[first]!];
  let end = first + step;
  while (end < first + LINE_WIDTH * step && labels[end] === label) end += step;
  if (!around || labels[end] !== around) return;
  for (let at = first; at < end; at += step) {
    labels[at] = around;
    depths[at] = STEP;
  }
}
