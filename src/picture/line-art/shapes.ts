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

/** The shapes of every value but 0, in the order of their first pixels. */
export function* findShapes(values: Uint8Array, width: number): Work<Shape[]> {
  const runs = new Runs(values, width);
  for (let start = 0; start < values.length; start += width) {
    runs.addRow(start);
    yield;
  }
  const shapes = new Map<number, Shape>();
  for (let run = 0; run < runs.starts.length; run++) {
    const [start, end, root] = [runs.starts[run]!, runs.ends[run]!, runs.rootOf(run)];
    const [x, y] = [start % width, Math.floor(start / width)];
    const shape = shapes.get(root) ?? emptyShape(values[start]!, x, y);
    shapes.set(root, shape);
    shape.runs.push(start, end);
    shape.area += end - start;
    shape.perimeter += 2 * (1 + end - start - runs.overlaps[run]!);
    shape.left = Math.min(shape.left, x);
    shape.right = Math.max(shape.right, x + end - start);
    shape.bottom = y + 1;
    if (run % 1024 === 0) yield;
  }
  return [...shapes.values()];
}

function emptyShape(value: number, x: number, y: number): Shape {
  return { value, runs: [], area: 0, perimeter: 0, left: x, right: x, top: y, bottom: y };
}

export function forEachRun({ runs }: Shape, visit: (start: number, end: number) => void): void {
  for (let at = 0; at < runs.length; at += 2) visit(runs[at]!, runs[at + 1]!);
}

/** The width of a long bar, and half the side of a square. */
export const thicknessOf = ({ area, perimeter }: Shape): number => (2 * area) / perimeter;

/** Runs of one value, joined by union-find to those that they touch in the row above. */
class Runs {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** How many of a run's pixels have the same value above them. */
  readonly overlaps: number[] = [];
  private readonly parents: number[] = [];
  private firstAbove = 0;

  constructor(
    private readonly values: Uint8Array,
    private readonly width: number,
  ) {}

  addRow(rowStart: number): void {
    const { values, width, starts, ends, parents } = this;
    const [first, rowEnd] = [starts.length, rowStart + width];
    for (let start = rowStart, end = start, above = this.firstAbove; end < rowEnd; start = end) {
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
        parents[this.rootOf(run)] = this.rootOf(other);
      }
      starts.push(start);
      ends.push(end);
      this.overlaps.push(overlap);
    }
    this.firstAbove = first;
  }

  rootOf(run: number): number {
    const { parents } = this;
    while (parents[run] !== run) run = parents[run] = parents[parents[run]!]!;
    return run;
  }
}
