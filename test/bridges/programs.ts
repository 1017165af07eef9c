// Programs for the GDEM0266T90, written from its datasheet, so that bridges are tested alone.
import { command, delay, waitForIdle, waitForRefresh } from '../../src/core/program.js';
import type { PowerDownStep } from '../../src/core/program.js';
import { getPanel } from '../../src/panels/index.js';

/** A refresh of 0.1 s keeps the emulated bridges quick. */
export const PANEL = { ...getPanel('gdem0266t90'), refreshMs: { full: 100 } };
export const PLANE_BYTES = (152 / 8) * 296;

export const IDLE = waitForIdle(1, 100);
export const WAKE: PowerDownStep[] = [
  { op: 'power', on: true },
  delay(10),
  { op: 'reset', lowMs: 2 },
  IDLE,
];
export const SET_UP = [
  command(0x01, [0x27, 0x01, 0x00]),
  command(0x11, [0x03]),
  command(0x44, [0x00, 0x12]),
  command(0x45, [0x00, 0x00, 0x27, 0x01]),
  command(0x21, [0x40, 0x80]),
  command(0x4e, [0x00]),
  command(0x4f, [0x00, 0x00]),
];
export const REFRESH = [command(0x22, [0xf7]), command(0x20), waitForRefresh(1, 100)];
export const SLEEP = command(0x10, [0x01]);

/** Bytes with no symmetry, so that a reversed, shifted or repeated one shows. */
export const pattern = (length: number) =>
  Uint8Array.from({ length }, (_, index) => (index * 167 + (index >> 8) * 29 + 1) & 0xff);

export const WHOLE_REFRESH = [...WAKE, ...SET_UP, command(0x24, pattern(PLANE_BYTES)), ...REFRESH];

/** The glass as a RAM plane: a set bit is white. */
export function planeOf({ inks, palette }) {
  return Uint8Array.from({ length: inks.length / 8 }, (_, index) =>
    inks
      .subarray(8 * index, 8 * index + 8)
      .reduce((byte, ink) => (byte << 1) | (palette[ink].name === 'white' ? 1 : 0), 0),
  );
}
