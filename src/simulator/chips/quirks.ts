import type { Panel } from '../../core/panel.js';
import { panels } from '../../panels/index.js';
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
}

const BY_PANEL: Readonly<Record<string, Quirks>> = {
  'waveshare-1in64g': { addressBytes: 3 },
  'waveshare-2in13-v4': { defaults: { 'update control 1': [0x00, 0x80] } },
  'waveshare-2in36g': { addressBytes: 3 },
  'waveshare-2in9b-v4': { defaults: { 'update control 1': [0x00, 0x80] } },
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
