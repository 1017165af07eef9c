// Ready-made boards, with the pins that their makers' own software uses.
import { quoted } from '../core/arguments.js';
import { EpaperError } from '../core/errors.js';
import type { PinMap } from '../core/pins.js';

/** A ready-made board that the bridge firmware runs on, or that a Pico plugs into. */
export interface Board {
  /** What the `board` option takes, such as `badger-2040`. */
  readonly id: string;
  /** The maker and the product, as on the box. */
  readonly name: string;
  /** Its microcontroller, or `any` where it comes with either, or takes a Pico of your own. */
  readonly chip: 'rp2040' | 'rp2350' | 'any';
  /** How its panel is wired, and the other pins that must be driven. */
  readonly pins: PinMap;
  /** The id of its panel. A board that has a socket, or comes in several sizes, has none. */
  readonly panel?: string;
}

const WAVESHARE: PinMap = { cs: 9, dc: 8, rst: 12, busy: 13, sck: 10, din: 11, pwr: null };
/** GP18 keeps the battery on. */
const PHOTOPAINTER: PinMap = { ...WAVESHARE, pwr: 16, holdHigh: [18] };

const PIMORONI: PinMap = { cs: 17, dc: 20, rst: 21, busy: 26, sck: 18, din: 19, pwr: null };
/** GP10 keeps the whole board's supply on, so it must not serve as PWR. */
const BADGER_2040: PinMap = { ...PIMORONI, holdHigh: [10] };
/** GP2 keeps the board on, GP8 is the shift register's clock, and GP22 selects the SD card. */
const INKY_FRAME_HELD = [2, 8, 22];
const INKY_FRAME: PinMap = {
  ...PIMORONI,
  dc: 28,
  rst: 27,
  busy: 10,
  busyLatch: 9,
  holdHigh: INKY_FRAME_HELD,
};
/** GP3 selects a PSRAM on the panel's bus. */
const INKY_FRAME_7IN3: PinMap = { ...INKY_FRAME, holdHigh: [...INKY_FRAME_HELD, 3] };

const XIAO_RP2350: PinMap = { cs: 27, dc: 5, rst: 26, busy: 28, sck: 2, din: 3, pwr: null };
const XIAO_RP2040: PinMap = { ...XIAO_RP2350, dc: 29, useReservedPins: true };

/** Every ready-made board that the library knows. */
export const boards: readonly Board[] = [
  { id: 'pico-epaper', name: 'Waveshare Pico-ePaper', chip: 'any', pins: WAVESHARE },
  {
    id: 'photopainter',
    name: 'Waveshare PhotoPainter',
    chip: 'rp2040',
    pins: PHOTOPAINTER,
    panel: 'waveshare-7in3f',
  },
  {
    id: 'photopainter-b',
    name: 'Waveshare PhotoPainter (B)',
    chip: 'rp2350',
    pins: PHOTOPAINTER,
    panel: 'waveshare-7in3e',
  },
  {
    id: 'rp2350-touch-epaper-1in54',
    name: 'Waveshare RP2350-Touch-ePaper-1.54',
    chip: 'rp2350',
    // GP28 only keeps it on battery power, so it is left alone.
    pins: { ...WAVESHARE, dc: 12, rst: 14, busy: 15, pwr: 13, pwrActiveLow: true },
    panel: 'waveshare-1in54-v2',
  },
  {
    id: 'badger-2040',
    name: 'Pimoroni Badger 2040',
    chip: 'rp2040',
    pins: BADGER_2040,
    panel: 'pimoroni-badger-2040',
  },
  {
    id: 'badger-2040-w',
    name: 'Pimoroni Badger 2040 W',
    chip: 'rp2040',
    pins: BADGER_2040,
    panel: 'pimoroni-badger-2040',
  },
  {
    id: 'badger-2350',
    name: 'Pimoroni Badger 2350',
    chip: 'rp2350',
    // Its maker's start-up raises GP27, a switched supply that the panel may share.
    pins: { ...PIMORONI, busy: 16, holdHigh: [27] },
    panel: 'waveshare-2in7-v2',
  },
  {
    id: 'pico-inky-pack',
    name: 'Pimoroni Pico Inky Pack',
    chip: 'any',
    pins: PIMORONI,
    panel: 'pimoroni-inky-pack',
  },
  {
    id: 'inky-frame-4in0',
    name: 'Pimoroni Inky Frame 4.0″',
    chip: 'rp2040',
    pins: INKY_FRAME,
    panel: 'waveshare-4in01f',
  },
  {
    id: 'inky-frame-5in7',
    name: 'Pimoroni Inky Frame 5.7″',
    chip: 'rp2040',
    pins: INKY_FRAME,
    panel: 'waveshare-5in65f',
  },
  {
    id: 'inky-frame-7in3',
    name: 'Pimoroni Inky Frame 7.3″',
    chip: 'any',
    pins: INKY_FRAME_7IN3,
    panel: 'waveshare-7in3f',
  },
  {
    id: 'inky-frame-7in3-spectra',
    name: 'Pimoroni Inky Frame 7.3″ Spectra',
    chip: 'any',
    pins: INKY_FRAME_7IN3,
    panel: 'waveshare-7in3e',
  },
  {
    id: 'feather-rp2040-thinkink',
    name: 'Adafruit Feather RP2040 ThinkInk',
    chip: 'rp2040',
    pins: { cs: 19, dc: 18, rst: 17, busy: 16, sck: 22, din: 23, pwr: null, useReservedPins: true },
  },
  {
    id: 'xiao-rp2040-driver-board',
    name: 'Seeed XIAO RP2040 on the ePaper Driver Board',
    chip: 'rp2040',
    pins: XIAO_RP2040,
  },
  {
    id: 'xiao-rp2040-breakout',
    name: 'Seeed XIAO RP2040 on the ePaper Breakout',
    chip: 'rp2040',
    pins: { ...XIAO_RP2040, busy: 7 },
  },
  {
    id: 'xiao-rp2350-driver-board',
    name: 'Seeed XIAO RP2350 on the ePaper Driver Board',
    chip: 'rp2350',
    pins: XIAO_RP2350,
  },
  {
    id: 'xiao-rp2350-breakout',
    name: 'Seeed XIAO RP2350 on the ePaper Breakout',
    chip: 'rp2350',
    pins: { ...XIAO_RP2350, busy: 7 },
  },
  {
    id: 'despi-pico',
    name: 'Good Display DESPI-PICO',
    chip: 'any',
    pins: { cs: 3, dc: 2, rst: 1, busy: 0, sck: 6, din: 7, pwr: null },
  },
];

/** The board with this id, in any letter case. An unknown id fails with `bad-argument`. */
export function getBoard(id: string): Board {
  const given: unknown = id;
  const wanted = typeof given === 'string' ? given.trim().toLowerCase() : undefined;
  const board = boards.find((each) => each.id === wanted);
  if (board) return board;
  const ids = boards.map((each) => each.id).join(', ');
  const message = `${quoted(id)} is not a known board. Give its pins instead, or use one of these: ${ids}.`;
  throw new EpaperError('bad-argument', message);
}
