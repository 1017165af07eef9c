// How boards are wired, from their makers' own code. It shares nothing with the library's presets.
import type { ChipModel } from './chip.js';

/** Which GPIO each of the panel's lines is soldered to. */
export interface Wiring extends Record<'cs' | 'dc' | 'rst' | 'busy' | 'sck' | 'din', number> {
  pwr: number | null;
  cs2?: number | null;
  /** An inverter sits between `pwr` and the panel's supply. */
  pwrActiveLow?: boolean;
  /** `busy` is the output of a shift register, which loads the panel's BUSY while this pin is low. */
  busyLatch?: number | null;
  /** Supplies, and the selects of other chips on the bus: each must be high while SPI sends. */
  mustBeHigh?: number[];
}

function wired(cs, dc, rst, busy, sck, din, more: Partial<Wiring> = {}): Wiring {
  return { cs, dc, rst, busy, sck, din, pwr: null, ...more };
}

/** As on Waveshare's Pico-ePaper boards. */
export const PICO_EPAPER = wired(9, 8, 12, 13, 10, 11);

const photoPainter = wired(9, 8, 12, 13, 10, 11, { pwr: 16, mustBeHigh: [18] });
const badger2040 = wired(17, 20, 21, 26, 18, 19, { mustBeHigh: [10] });
const inkyFrame = (...more: number[]) =>
  wired(17, 28, 27, 10, 18, 19, { busyLatch: 9, mustBeHigh: [2, 8, 22, ...more] });

const [RP2040, RP2350, EITHER]: ChipModel[][] = [['rp2040'], ['rp2350'], ['rp2040', 'rp2350']];

/** By the id of the library's preset: the chips that a board comes with, and its wiring. */
export const READY_MADE: Record<string, [chips: ChipModel[], wiring: Wiring]> = {
  'pico-epaper': [EITHER, PICO_EPAPER],
  photopainter: [RP2040, photoPainter],
  'photopainter-b': [RP2350, photoPainter],
  'rp2350-touch-epaper-1in54': [
    RP2350,
    wired(9, 12, 14, 15, 10, 11, { pwr: 13, pwrActiveLow: true }),
  ],
  'badger-2040': [RP2040, badger2040],
  'badger-2040-w': [RP2040, badger2040],
  'badger-2350': [RP2350, wired(17, 20, 21, 16, 18, 19, { mustBeHigh: [27] })],
  'pico-inky-pack': [EITHER, wired(17, 20, 21, 26, 18, 19)],
  'inky-frame-4in0': [RP2040, inkyFrame()],
  'inky-frame-5in7': [RP2040, inkyFrame()],
  'inky-frame-7in3': [EITHER, inkyFrame(3)],
  'inky-frame-7in3-spectra': [EITHER, inkyFrame(3)],
  'feather-rp2040-thinkink': [RP2040, wired(19, 18, 17, 16, 22, 23)],
  'xiao-rp2040-driver-board': [RP2040, wired(27, 29, 26, 28, 2, 3)],
  'xiao-rp2040-breakout': [RP2040, wired(27, 29, 26, 7, 2, 3)],
  'xiao-rp2350-driver-board': [RP2350, wired(27, 5, 26, 28, 2, 3)],
  'xiao-rp2350-breakout': [RP2350, wired(27, 5, 26, 7, 2, 3)],
  'despi-pico': [EITHER, wired(3, 2, 1, 0, 6, 7)],
};
