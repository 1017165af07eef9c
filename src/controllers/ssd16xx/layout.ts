import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { command } from '../../core/program.js';
import type { Steps } from '../family.js';
import {
  bondedLines,
  littleEndian,
  offsetFrom,
  range,
  roundUp,
  type Layout,
} from '../recipe/layout.js';
import { lastData } from '../registers.js';
import { chipOf } from './chips.js';
import { COMMANDS } from './commands.js';

const GATES_REVERSED = 0x01;
const FROM_SOURCE_8 = 0x80;
const ROWS_UP = 0x03;
const ROWS_DOWN = 0x01;

/** The SSD16xx has address counters. Setting all of them for each plane relies on no default. */
export function layout(panel: Panel, init: Steps): Layout {
  const { width, height, bonding } = panel;
  const [gatesLow = 0, gatesHigh = 0, scan = 0] = lastData(init, COMMANDS.driverOutput) ?? [];
  const [, sources = 0] = lastData(init, COMMANDS.updateOptions) ?? [];

  const offset = offsetFrom(bonding, 'sourceOffset', sources & FROM_SOURCE_8 ? 8 : 0);
  const left = offset - (offset % 8);
  const count = roundUp(offset + width, 8) - left;
  const { columnsInPixels, rowBytes } = chipOf(panel.chip);
  const column = (x: number) => (columnsInPixels ? littleEndian(x) : [x >> 3]);
  const row = (y: number) => littleEndian(y).slice(0, rowBytes);

  const reversed = (scan & GATES_REVERSED) !== 0;
  const rowOfGate = (gate: number) => (reversed ? (gatesHigh << 8) + gatesLow - gate : gate);
  const ends = [bonding.gateOffset, bonding.gateOffset + height - 1].map(rowOfGate);
  const [top = 0, bottom = 0] = bonding.mirrorY ? ends.reverse() : ends;
  if (Math.min(top, bottom) < 0) {
    const message =
      'The glass ends beyond the gates that "driverOutput" scans. Use lastGate there.';
    throw new EpaperError('bad-definition', message, { path: 'height' });
  }

  return {
    columns: bondedLines(width, offset - left, count, bonding.mirrorX),
    rows: range(0, height),
    gates: bonding.gateOffset + height,
    addressing: [
      command(COMMANDS.dataEntry, [top > bottom ? ROWS_DOWN : ROWS_UP]),
      command(COMMANDS.columnRange, [...column(left), ...column(left + count - 1)]),
      command(COMMANDS.rowRange, [...row(top), ...row(bottom)]),
      command(COMMANDS.columnCounter, column(left)),
      command(COMMANDS.rowCounter, row(top)),
    ],
  };
}
