import { EpaperError } from '../../core/errors.js';
import type { Rect } from '../../core/image.js';
import type { Bonding } from '../../core/panel.js';
import type { PowerDownStep } from '../../core/program.js';

/** Where a picture goes in a chip's RAM. */
export interface Layout {
  /** The picture's column or row for each one sent, in order. Those outside the picture are padding. */
  readonly columns: readonly number[];
  readonly rows: readonly number[];
  /** How many gates the chip scans. */
  readonly gates: number;
  /** Sent ahead of each plane. */
  readonly addressing: readonly PowerDownStep[];
}

export function range(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

export function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

/** The picture's line at each of `count` outputs, of which the first `offset` miss the glass. */
export function bondedLines(
  size: number,
  offset: number,
  count: number,
  mirror: boolean,
): number[] {
  return range(-offset, count).map((line) => (mirror ? size - 1 - line : line));
}

/** How many outputs miss the glass, when the recipe makes the chip start at output `first`. */
export function offsetFrom(
  bonding: Bonding,
  field: 'sourceOffset' | 'gateOffset',
  first: number,
): number {
  if (bonding[field] >= first) return bonding[field] - first;
  throw new EpaperError(
    'bad-definition',
    `The init makes the chip start at output ${first}, so the glass cannot start at ${bonding[field]}. Raise the offset, or change "updateOptions" or "scanStart".`,
    { path: `bonding.${field}` },
  );
}

export function littleEndian(value: number): number[] {
  return [value & 0xff, value >> 8];
}

/** The units that hold these lines. A window must end after it starts, so at least two. */
function span(lines: readonly number[], first: number, count: number, unit: number) {
  const within = (line: number) => line >= first && line < first + count;
  if (!lines.some(within)) return [];
  const end = Math.max(roundUp(lines.findLastIndex(within) + 1, unit), 2 * unit);
  const start = Math.min(Math.floor(lines.findIndex(within) / unit) * unit, end - 2 * unit);
  return start < 0 || end > lines.length ? [0, lines.length] : [start, end - start];
}

/** The smallest window of the pixels sent that covers `part` of the picture, if any of it is there. */
export function ramWindow({ columns, rows }: Omit<Layout, 'addressing'>, part: Rect) {
  const [x = 0, width = 0] = span(columns, part.x, part.width, 8);
  const [y = 0, height = 0] = span(rows, part.y, part.height, 1);
  return width * height > 0 ? { x, y, width, height } : undefined;
}

export function cropped(layout: Layout, { x, y, width, height }: Rect): Layout {
  const { columns, rows } = layout;
  return { ...layout, columns: columns.slice(x, x + width), rows: rows.slice(y, y + height) };
}
