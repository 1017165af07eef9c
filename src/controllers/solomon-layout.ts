import { EpaperError } from '../core/errors.js';
import type { Panel } from '../core/panel.js';
import { command, type PowerDownStep } from '../core/program.js';
import { SSD16XX } from './commands/ssd16xx.js';
import { lastData } from './instruction.js';
import { bondedLines, littleEndian, offsetFrom, range, roundUp, type Layout } from './layout.js';

const GATES_REVERSED = 0x01;
const FROM_SOURCE_8 = 0x80;
const ROWS_UP = 0x03;
const ROWS_DOWN = 0x01;

/** The SSD16xx has address counters. Setting all of them for each plane relies on no default. */
export function solomonLayout(panel: Panel, init: readonly PowerDownStep[]): Layout {
  const { width, height, bonding } = panel;
  const [gatesLow = 0, gatesHigh = 0, scan = 0] = lastData(init, SSD16XX.driverOutput.code) ?? [];
  const [, sources = 0] = lastData(init, SSD16XX.updateOptions.code) ?? [];

  const offset = offsetFrom(bonding, 'sourceOffset', sources & FROM_SOURCE_8 ? 8 : 0);
  const left = offset - (offset % 8);
  const count = roundUp(offset + width, 8) - left;
  // The SSD1677 counts columns in pixels, the others in bytes. The IL3895 has one-byte rows.
  const column = (x: number) => (panel.chip === 'SSD1677' ? littleEndian(x) : [x >> 3]);
  const row = (y: number) => (panel.chip === 'IL3895' ? [y] : littleEndian(y));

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
    addressing: [
      command(SSD16XX.dataEntry.code, [top > bottom ? ROWS_DOWN : ROWS_UP]),
      command(SSD16XX.columnRange.code, [...column(left), ...column(left + count - 1)]),
      command(SSD16XX.rowRange.code, [...row(top), ...row(bottom)]),
      command(SSD16XX.columnCounter.code, column(left)),
      command(SSD16XX.rowCounter.code, row(top)),
    ],
  };
}
