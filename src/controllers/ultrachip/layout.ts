import type { Rect } from '../../core/image.js';
import type { Family, Steps } from '../family.js';
import { bondedLines, offsetFrom, roundUp, type Layout } from '../recipe/layout.js';
import { lastData } from '../registers.js';
import { COMMANDS } from './commands.js';

const SHIFT_RIGHT = 0x04;
const SCAN_UP = 0x08;

/** The first source and gate that the chip drives. Only the four-byte form is known. */
function firstOutputs(init: Steps, scanStart: number | undefined): [number, number] {
  const data = scanStart === undefined ? undefined : lastData(init, scanStart);
  if (data?.length !== 4) return [0, 0];
  const view = new DataView(data.buffer, data.byteOffset);
  return [view.getUint16(0), view.getUint16(2)];
}

function fold(rows: readonly number[]): number[] {
  return rows.map((_, index) => rows.at(index % 2 ? -(index + 1) / 2 : index / 2) ?? -1);
}

/** These chips take pixels as one stream, so offsets are sent as padding. Some have `scanStart`. */
export function streamLayout(scanStart?: number): Family['layout'] {
  return (panel, init, bits) => {
    const { width, height, bonding } = panel;
    // Each of two chips has its own scan direction, which suits its half of the glass.
    const settings = bonding.dual ? undefined : lastData(init, COMMANDS.panelSetting);
    const setting = settings?.[0] ?? SHIFT_RIGHT | SCAN_UP;
    const [firstSource, firstGate] = firstOutputs(init, scanStart);
    const left = offsetFrom(bonding, 'sourceOffset', firstSource);
    const top = offsetFrom(bonding, 'gateOffset', firstGate);
    const columns = bondedLines(width, left, roundUp(left + width, 8 / bits), bonding.mirrorX);
    const rows = bondedLines(height, top, top + height, bonding.mirrorY);
    if (!(setting & SHIFT_RIGHT)) columns.reverse();
    if (!(setting & SCAN_UP)) rows.reverse();
    const gates = rows.length;
    return { columns, rows: bonding.foldedGates ? fold(rows) : rows, gates, addressing: [] };
  };
}

/** The units that hold these lines. A window must end after it starts, so at least two. */
function span(lines: readonly number[], first: number, count: number, unit: number) {
  const within = (line: number) => line >= first && line < first + count;
  const end = Math.max(roundUp(lines.findLastIndex(within) + 1, unit), 2 * unit);
  const start = Math.min(Math.floor(lines.findIndex(within) / unit) * unit, end - 2 * unit);
  return start < 0 || end > lines.length ? [0, lines.length] : [start, end - start];
}

export function ramWindow({ columns, rows }: Layout, part: Rect): Rect {
  const [x = 0, width = 0] = span(columns, part.x, part.width, 8);
  const [y = 0, height = 0] = span(rows, part.y, part.height, 1);
  return { x, y, width, height };
}
