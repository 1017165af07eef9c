import type { Panel } from '../../core/panel.js';
import { panels } from '../../panels/index.js';
import type { Waveform } from '../glass/waveform.js';
import type { RegisterValues } from './commands.js';

/** Facts about a module that its chip and bonding do not tell. Each is read from its drivers. */
export interface Quirks {
  /** Registers that OTP presets, where a driver works only if it does. */
  readonly defaults?: RegisterValues;
  /** The panel has four greys, but not from OTP under its family's forced temperature. */
  readonly noGreysInOtp?: boolean;
  /** The rows of RAM, where drivers address more than the chip is known for. */
  readonly gates?: number;
  /** How many bytes a width and a height take together, if not the family's usual number. */
  readonly addressBytes?: number;
  /** The chip whose commands an unnamed one's driver uses. */
  readonly behavesAs?: string;
  /** The even gate outputs reach one half of the glass and the odd ones the other. */
  readonly splitGates?: boolean;
  /** The glass has three inks, and OTP also holds a differential waveform for black and white. */
  readonly partialInOtp?: boolean;
  /** The forced temperature under which OTP holds a differential waveform, if not the usual one. */
  readonly partialTemperature?: number;
  /** The chip has a second plane, although the one that its driver names has none. */
  readonly hasRedRam?: boolean;
  /** Of a pair, the chip that command A2 chooses with 1 has the left half. */
  readonly swappedChips?: boolean;
  /** What the maker's table does, where it works in a way that our model of the ink lacks. */
  readonly hostWaveform?: Waveform;
}

/** The first Inky boards move their third ink with the levels that also move black. */
const THIRD_INK: Waveform = { effects: ['black', 'white', 'red', 'red'], mode: 'full' };
/** Single frames that turn black and white, drawn just before, into greys. */
const TOUCH_UP: Waveform = { effects: ['keep', 'light-grey', 'dark-grey', 'keep'], mode: 'grey4' };

const BY_PANEL: Readonly<Record<string, Quirks>> = {
  'adafruit-426-grayscale4-gdeq': { splitGates: true, hostWaveform: TOUCH_UP },
  gdem1085t51: { partialTemperature: 100 },
  gdeq031t10: { partialTemperature: 121 },
  gdey042z98: { partialInOtp: true },
  gdey0579f51: { swappedChips: true },
  'pimoroni-inky-impression-13in3-spectra': { behavesAs: 'EL133UF1' },
  'pimoroni-inky-phat-black': { behavesAs: 'SSD1675' },
  'pimoroni-inky-phat-red': { behavesAs: 'SSD1675', hostWaveform: THIRD_INK },
  'pimoroni-inky-phat-red-ht': { behavesAs: 'SSD1675', hostWaveform: THIRD_INK },
  'pimoroni-inky-phat-yellow': { behavesAs: 'SSD1675', hostWaveform: THIRD_INK },
  'pimoroni-inky-phat-ssd1608-black': { hasRedRam: true },
  'pimoroni-inky-phat-ssd1608-red': { hasRedRam: true },
  'pimoroni-inky-phat-ssd1608-yellow': { hasRedRam: true },
  'pimoroni-inky-what-black': { behavesAs: 'SSD1619' },
  'pimoroni-inky-what-red': { behavesAs: 'SSD1619', hostWaveform: THIRD_INK },
  'pimoroni-inky-what-red-ht': { behavesAs: 'SSD1619', hostWaveform: THIRD_INK },
  'pimoroni-inky-what-yellow': { behavesAs: 'SSD1619', hostWaveform: THIRD_INK },
  'waveshare-13in3b': { partialInOtp: true },
  'waveshare-13in3e': { behavesAs: 'EL133UF1' },
  'waveshare-1in64g': { addressBytes: 3 },
  'waveshare-2in13-v4': { defaults: { 'update control 1': [0x00, 0x80] } },
  'waveshare-2in36g': { addressBytes: 3 },
  'waveshare-2in9b-v4': { defaults: { 'update control 1': [0x00, 0x80] }, partialInOtp: true },
  'waveshare-3in52': { behavesAs: 'UC8253' },
  'waveshare-3in52b': { behavesAs: 'UC8253', defaults: { 'data interval': [0xc7] } },
  'waveshare-3in97': { splitGates: true },
  'waveshare-4in26': { splitGates: true, noGreysInOtp: true },
  'waveshare-4in2b-v2-old-uc': { defaults: { 'data interval': [0xf7] } },
  'waveshare-4in2bc': { defaults: { 'data interval': [0xf7] } },
  'waveshare-5in0': { splitGates: true },
  'waveshare-7in5-hd': { gates: 688 },
  'waveshare-7in5b-hd': { gates: 688 },
};

/** A custom panel is taken to be the listed one with the same hardware, if there is one. */
export function quirksOf(panel: Panel): Quirks {
  const hardware = ({ controller, chip, width, height, palette }: Panel) =>
    [controller, chip, width, height, palette.length].join();
  const alike = panels.filter((listed) => hardware(listed) === hardware(panel));
  const listed =
    alike.find(({ id }) => id === panel.id) ??
    alike.find(({ sources }) => sources.every((source) => panel.sources.includes(source))) ??
    alike[0];
  return BY_PANEL[listed?.id ?? ''] ?? {};
}
