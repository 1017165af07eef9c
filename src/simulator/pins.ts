import type { Level } from '../core/program.js';

/** A line's level, or `undefined` while nothing drives it. */
export type Drive = Level | undefined;

/** The lines that a bridge drives. A panel with one chip select ignores `cs2`. */
export type InputPin = 'pwr' | 'rst' | 'cs' | 'cs2' | 'dc' | 'sck' | 'sda';

export function bitOf(word: number, bit: number): Level {
  return (word >> bit) & 1 ? 1 : 0;
}

/** A simulated panel's connector, for whatever plays the bridge. */
export interface PanelPins {
  /**
   * Drives or releases a line. Data is sampled as `sck` rises. PWR counts as high until set.
   * Released, PWR reads low and the others high.
   */
  set(pin: InputPin, level: Drive): void;
  /** The same as clocking out each byte with `set`, high bit first, at `hz`, but quicker. */
  shift(bytes: ArrayLike<number>, hz: number): void;
  /** What the panel drives on BUSY. */
  busy(): Drive;
  /** What the panel drives on the data line. It changes as `sck` falls. */
  sda(): Drive;
}
