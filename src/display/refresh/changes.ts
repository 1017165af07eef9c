import type { InkImage, Rect } from '../../core/image.js';

/** Changes that are closer than this share a window, since each window costs its addresses. */
const SMALLEST_GAP = 24;
const MOST_WINDOWS = 16;

/** The stretches of marked lines, as a first line and a count, joined across small gaps. */
function stretches(marked: Uint8Array): [first: number, count: number][] {
  const found: [number, number][] = [];
  for (let line = marked.indexOf(1); line >= 0; line = marked.indexOf(1, line + 1)) {
    const last = found.at(-1);
    if (last && line - last[0] - last[1] < SMALLEST_GAP) last[1] = line - last[0] + 1;
    else found.push([line, 1]);
  }
  return found;
}

/** Cuts `area` along the rows and columns without a change, and each piece likewise. */
function cut(before: InkImage, after: InkImage, area: Rect): Rect[] {
  const [rows, columns] = [new Uint8Array(after.height), new Uint8Array(after.width)];
  const [old, inks] = [before.inks, after.inks];
  for (let y = area.y; y < area.y + area.height; y++) {
    for (let x = area.x, at = y * after.width + x; x < area.x + area.width; x++, at++) {
      if (inks[at] !== old[at]) rows[y] = columns[x] = 1;
    }
  }
  const across = stretches(columns);
  const pieces = stretches(rows).flatMap(([y, height]) =>
    across.map(([x, width]) => ({ x, y, width, height })),
  );
  return pieces.length > 1 ? pieces.flatMap((piece) => cut(before, after, piece)) : pieces;
}

/** With no change at all, a refresh still needs something to refresh. */
const CORNER = { x: 0, y: 0, width: 1, height: 1 };

/** A few rectangles that cover every pixel that differs. `box` is one that covers them all. */
export function changedWindows(before: InkImage, after: InkImage, box: Rect = CORNER): Rect[] {
  const windows = cut(before, after, box);
  return windows.length > 0 && windows.length <= MOST_WINDOWS ? windows : [box];
}
