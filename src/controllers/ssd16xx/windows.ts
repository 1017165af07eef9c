import { command } from '../../core/program.js';
import type { RamWindows } from '../family.js';
import { littleEndian } from '../recipe/layout.js';
import { lastData, read } from '../registers.js';
import { chipOf } from './chips.js';
import { COMMANDS } from './commands.js';

/** This bit of an opcode addresses the second of two chips on one select. */
const SECOND_CHIP = 0x80;
/** The bits of the data entry mode. */
const [COLUMNS_UP, ROWS_UP, ALONG_COLUMNS] = [0x01, 0x02, 0x04];
/** Two stages of the update sequence. */
const [ANALOG_ON, ANALOG_OFF] = [0x40, 0x02];
/** Enough that RAM which has lost its power will hardly give the same. */
const SAMPLE_BYTES = 8;

/** A window and its counter, `count` lines long, `skip` lines after the start of the `whole` one. */
function narrowed(whole: Uint8Array, isUp: boolean, skip: number, count: number) {
  const size = whole.length / 2;
  const start = (whole[0] ?? 0) + (size > 1 ? (whole[1] ?? 0) << 8 : 0);
  const address = (line: number) => littleEndian(start + (isUp ? line : -line)).slice(0, size);
  return [[...address(skip), ...address(skip + count - 1)], address(skip)] as const;
}

export const WINDOWS: RamWindows = {
  write(panel, setUp, { x, y, width, height }, pixels) {
    const chip = pixels.code & SECOND_CHIP;
    const { dataEntry, columnRange, rowRange, columnCounter, rowCounter } = COMMANDS;
    const [entry, columns, rows] = [dataEntry, columnRange, rowRange].map((code) =>
      lastData(setUp, code | chip),
    );
    const mode = entry?.[0];
    if (mode === undefined || mode & ALONG_COLUMNS || !columns || !rows) return undefined;
    const unit = chipOf(panel.chip).columnsInPixels ? 1 : 8;
    const [columnWindow, column] = narrowed(columns, !!(mode & COLUMNS_UP), x / unit, width / unit);
    const [rowWindow, row] = narrowed(rows, !!(mode & ROWS_UP), y, height);
    return [
      command(dataEntry | chip, [mode]),
      command(columnRange | chip, columnWindow),
      command(rowRange | chip, rowWindow),
      command(columnCounter | chip, column),
      command(rowCounter | chip, row),
      pixels,
    ];
  },
  chooseWindow: [],
  wipeRam: [COMMANDS.fillBlackRam, COMMANDS.fillRedRam],
  leavesPowerOn(steps) {
    let [isOn, sequence] = [false, 0xff];
    for (const step of steps) {
      if (step.op !== 'command') continue;
      if (step.code === COMMANDS.updateSequence) sequence = step.data[0] ?? sequence;
      if (step.code === COMMANDS.activate)
        isOn = (isOn || !!(sequence & ANALOG_ON)) && !(sequence & ANALOG_OFF);
    }
    return isOn;
  },
  // The first bytes of RAM itself, after the dummy byte.
  powerLossCheck(chip) {
    const { columnsInPixels, rowBytes } = chipOf(chip);
    const column = (x: number) => (columnsInPixels ? littleEndian(x) : [x >> 3]);
    const address = [
      command(COMMANDS.dataEntry, [COLUMNS_UP | ROWS_UP]),
      command(COMMANDS.columnRange, [...column(0), ...column(8 * SAMPLE_BYTES - 1)]),
      command(COMMANDS.columnCounter, column(0)),
      command(COMMANDS.rowCounter, [0, 0].slice(0, rowBytes)),
    ];
    return { mark: [], read: [...address, read(COMMANDS.readRam, 1 + SAMPLE_BYTES)] };
  },
};
