/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Work } from '../slices.js';

/** Pixels of one value that touch, diagonally too: a connected component. */
export interface Shape {
  readonly value: number;
  /** Its rows from the top, as pairs: the index of the first pixel, and that after the last. */
  readonly runs: number[];
  area: number;
  perimeter: number;
  /** `right` and `bottom` lie just outside it. */
  left: number;
  right: number;
  readonly top: number;
  bottom: number;
}

/**
 * Runs of one value, joined by union-find to those that they touch in the row above. Like the other
 * state of hot loops, it is no class: V8 drops their compiled code when the last instance is freed.
 */
interface Runs {
  readonly values: Uint8Array;
  readonly width: number;
  readonly starts: number[];
  readonly ends: number[];
  /** How many of a run's pixels have the same value above them. */
  readonly overlaps: number[];
  readonly parents: number[];
}

const RUNS_A_STEP = 2048;

/** The shapes of every value but 0, in the order of their first pixels. */
export function* findShapes(values: Uint8Array, width: number): Work<Shape[]> {
  const runs: Runs = { values, width, starts: [], ends: [], overlaps: [], parents: [] };
  for (let start = 0, above = 0; start < values.length; start += width) {
    above = addRow(runs, start, above);
    yield;
  }
  const shapes: Shape[] = [];
  const byRoot = new Int32Array(runs.starts.length);
  for (let first = 0; first < byRoot.length; first += RUNS_A_STEP) {
    gather(runs, first, shapes, byRoot);
    yield;
  }
  return shapes;
}

/** `above` is the first run of the row above. Returns this row's. */
function addRow(runs: Runs, rowStart: number, above: number): number {
  const { values, width, starts, ends, overlaps, parents } = runs;
  const first = starts.length;
  const rowEnd = rowStart + width;
  for (let start = rowStart, end = start; end < rowEnd; start = end) {
    const value = values[start]!;
    while (end < rowEnd && values[end] === value) end++;
    if (!value) continue;
    const run = parents.length;
    parents.push(run);
    while (above < first && ends[above]! + width < start) above++;
    let overlap = 0;
    for (let other = above; other < first && starts[other]! + width <= end; other++) {
      if (values[starts[other]!] !== value) continue;
      overlap += Math.min(end, ends[other]! + width) - Math.max(start, starts[other]! + width);
      parents[rootOf(parents, run)] = rootOf(parents, other);
    }
    starts.push(start);
    ends.push(end);
    overlaps.push(overlap);
  }
  return first;
}

function rootOf(parents: number[], run: number): number {
  while (parents[run] !== run) run = parents[run] = parents[parents[run]!]!;
  return run;
}

/** Adds runs to their shapes. `byRoot` holds the place of a root's shape, counted from 1. */
function gather(runs: Runs, first: number, shapes: Shape[], byRoot: Int32Array): void {
  const { values, width, starts, ends, overlaps, parents } = runs;
  for (let run = first; run < Math.min(starts.length, first + RUNS_A_STEP); run++) {
    const start = starts[run]!;
    const length = ends[run]! - start;
    const x = start % width;
    const y = (start / width) | 0;
    const place = (byRoot[rootOf(parents, run)] ||= shapes.push(emptyShape(values[start]!, x, y)));
    const shape = shapes[place - 1]!;
    shape.runs.push(start, start + length);
    shape.area += length;
    shape.perimeter += 2 * (1 + length - overlaps[run]!);
    shape.left = Math.min(shape.left, x);
    shape.right = Math.max(shape.right, x + length);
    shape.bottom = y + 1;
  }
}

function emptyShape(value: number, x: number, y: number): Shape {
  return { value, runs: [], area: 0, perimeter: 0, left: x, right: x, top: y, bottom: y };
}

export function forEachRun({ runs }: Shape, visit: (start: number, end: number) => void): void {
  for (let at = 0; at < runs.length; at += 2) visit(runs[at]!, runs[at + 1]!);
}

/** The width of a long bar, and half the side of a square. */
export const thicknessOf = ({ area, perimeter }: Shape): number => (2 * area) / perimeter;
