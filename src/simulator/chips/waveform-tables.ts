import type { Pulse } from '../glass/waveform.js';

/** Turns a waveform register into the pulses of one of its tables. */
export type TableLayout = (bytes: readonly number[], table: number) => Pulse[];

function times(count: number, pulses: Pulse[]): Pulse[] {
  return Array.from({ length: count }, () => pulses).flat();
}

function groups(count: number, group: (index: number) => Pulse[]): Pulse[] {
  return Array.from({ length: count }, (_, index) => group(index)).flat();
}

/** Four 2-bit levels in one byte, the first in the high bits, each with its frame count. */
function phases(levels: number, frames: readonly number[]): Pulse[] {
  return frames.map((count, phase) => [(levels >> (6 - 2 * phase)) & 3, count]);
}

/** The ink has long settled by then, and nested counts of 256 would make millions of pulses. */
function repeats(count: number): number {
  return Math.min(count, 32);
}

/** UC8151 and kin: rows of levels, four frame counts and a repeat count. */
export const sixByteRows: TableLayout = (bytes) =>
  groups(Math.floor(bytes.length / 6), (row) => {
    const [levels = 0, ...rest] = bytes.slice(6 * row, 6 * row + 6);
    return times(repeats(rest.pop() ?? 0), phases(levels, rest));
  });

/** UC8253: rows of a repeat count, four phases (level and frames in a byte), two pair repeats. */
export const sevenByteRows: TableLayout = (bytes) =>
  groups(Math.floor(bytes.length / 7), (row) => {
    const [all = 0, ...rest] = bytes.slice(7 * row, 7 * row + 7);
    const pair = (index: number) =>
      times(
        repeats(rest[4 + index] ?? 0) || 1,
        rest.slice(2 * index, 2 * index + 2).map((phase) => [phase >> 6, phase & 0x3f]),
      );
    return times(repeats(all), [...pair(0), ...pair(1)]);
  });

/** SSD1683: VCOM's six rows, then six for each table, the last table first. */
export const ssd1683Tables: TableLayout = (bytes, table) =>
  sevenByteRows(bytes.slice(42 * (4 - table), 42 * (5 - table)), table);

/** SSD1680: levels for five tables of 12 groups, then (A, B, repeat, C, D, repeat, repeat). */
export const ssd1680Tables: TableLayout = (bytes, table) =>
  groups(12, (group) => {
    const [a = 0, b = 0, ab = 0, c = 0, d = 0, cd = 0, all = 0] = bytes.slice(60 + 7 * group);
    const pulses = phases(bytes[12 * table + group] ?? 0, [a, b, c, d]);
    return times(repeats(all + 1), [
      ...times(repeats(ab + 1), pulses.slice(0, 2)),
      ...times(repeats(cd + 1), pulses.slice(2)),
    ]);
  });

/** SSD1675 and SSD1677: levels for five tables, then (A, B, C, D, repeat) for each group. */
export function fiveByteGroups(count: number): TableLayout {
  return (bytes, table) =>
    groups(count, (group) => {
      const timing = bytes.slice(5 * (count + group), 5 * (count + group + 1));
      const all = repeats((timing.pop() ?? 0) + 1);
      return times(all, phases(bytes[count * table + group] ?? 0, timing));
    });
}

/** The oldest chips have a byte of levels for each phase, with table 0 in its low bits. */
function phaseBytes(levels: number[], table: number, frames: (phase: number) => number): Pulse[] {
  return levels.map((byte, phase) => [(byte >> (2 * table)) & 3, frames(phase)]);
}

export const il3820Tables: TableLayout = (bytes, table) =>
  phaseBytes(bytes.slice(0, 20), table, (phase) => {
    const pair = bytes[20 + (phase >> 1)] ?? 0;
    return phase % 2 ? pair >> 4 : pair & 0x0f;
  });

export const il3895Tables: TableLayout = (bytes, table) =>
  phaseBytes(bytes.slice(0, 10), table, (phase) => (bytes[16 + phase] ?? 0) & 0x1f);
