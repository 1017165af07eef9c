/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { lumaOf, type Packed } from '../colour.js';
import type { Work } from '../slices.js';

/** One of the three nested squares in the corners of a QR code. */
export interface Finder {
  /** Its centre, from the picture's top left corner. */
  readonly x: number;
  readonly y: number;
  /** The side of one module, in pixels. A finder is seven across. */
  readonly module: number;
  /** The packed colours of the modules and of their background. */
  readonly mark: number;
  readonly background: number;
}

/** In modules, across a finder's middle. */
const RUNS = [1, 1, 3, 1, 1];
/** A change of luma that counts as an edge. */
const EDGE = 48;
/** A finder's core is at least this high. */
const ROW_STEP = 3;
/** A sheet with more is no use on a panel, and would only slow the search for codes. */
const MOST_FINDERS = 100;

/** Finds those that lie square to the picture, as they do in a design. */
export function* findFinders(picture: Packed): Work<Finder[]> {
  const { colours, width, height } = picture;
  const finders: Finder[] = [];
  const edges = new Int32Array(width + 1);
  for (let y = 1; y < height && finders.length < MOST_FINDERS; y += ROW_STEP) {
    const count = findEdges(colours.subarray(y * width, (y + 1) * width), edges);
    for (let first = 0; first + RUNS.length < count; first++) {
      const module = (edges[first + RUNS.length]! - edges[first]!) / 7;
      if (!hasRuns(edges, first, module)) continue;
      const x = edges[first]! + 3.5 * module;
      if (finders.some((seen) => Math.hypot(seen.x - x, seen.y - y) < 3 * module)) continue;
      const finder = confirm(picture, x, y, module);
      if (finder) finders.push(finder);
    }
    yield;
  }
  return finders;
}

/** Lists where a row turns from light to dark or back, with white beyond its ends. */
function findEdges(row: Int32Array, edges: Int32Array): number {
  let count = 0;
  for (let x = 0, sign = 1, peak = 255; x <= row.length; x++) {
    const luma = sign * (x < row.length ? lumaOf(row[x]!) : 255);
    if (luma > peak) peak = luma;
    else if (peak - luma >= EDGE) {
      edges[count++] = x;
      sign = -sign;
      peak = -luma;
    }
  }
  return count;
}

function hasRuns(edges: Int32Array, first: number, module: number): boolean {
  for (let run = 0; run < RUNS.length; run++) {
    const length = edges[first + run + 1]! - edges[first + run]!;
    if (Math.abs(length - RUNS[run]! * module) > module / 2 + 0.5) return false;
  }
  return true;
}

/** Checks all 49 modules around a row that looks like a finder's middle. */
function confirm(picture: Packed, x: number, row: number, module: number): Finder | undefined {
  const { colours, width, height } = picture;
  const colourAt = (column: number, y: number) =>
    colours[Math.floor(y) * width + Math.floor(column)] ?? 0xffffff;
  const middle = (lumaOf(colourAt(x, row)) + lumaOf(colourAt(x - 2 * module, row))) / 2;
  const isDark = (column: number, y: number) => lumaOf(colourAt(column, y)) < middle;
  const core = isDark(x, row);

  let [top, bottom] = [row, row + 1];
  while (top > Math.max(0, row - 4 * module) && isDark(x, top - 1) === core) top--;
  while (bottom < Math.min(height, row + 4 * module) && isDark(x, bottom) === core) bottom++;
  const y = (top + bottom) / 2;

  const mark = colourAt(x, y);
  let background = mark;
  const contrastOf = (colour: number) => Math.abs(lumaOf(colour) - lumaOf(mark));
  for (let down = -3; down <= 3; down++) {
    for (let right = -3; right <= 3; right++) {
      const place = [x + right * module, y + down * module] as const;
      const isMark = Math.max(Math.abs(down), Math.abs(right)) !== 2;
      if ((isDark(...place) === core) !== isMark) return undefined;
      // Scaling blurs the thin ring, so its clearest pixel stands for the background.
      if (contrastOf(colourAt(...place)) > contrastOf(background)) background = colourAt(...place);
    }
  }
  return { x, y, module, mark, background };
}
