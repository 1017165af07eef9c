import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { assertOnScale, unsupported, type DocumentedChip } from './chips.js';
import type { ChipSettings } from './settings.js';

export type UltraChip = Exclude<DocumentedChip, 'SSD1680'>;

/** The data interval register after a reset. Its top bits choose the border. */
export const DEFAULT_DATA_INTERVAL = { UC8151: 0xd7, UC8159: 0xf7, JD79667: 0x97 };
const NORMAL_POLARITY = 0x10;

/** The UC8151's four border codes, with normal and with inverted data polarity. */
const UC8151_BORDERS = {
  twoInks: [
    ['', 'black', 'white', 'floating'],
    ['', 'white', 'black', 'floating'],
  ],
  threeInks: [
    ['black', 'white', 'accent', 'floating'],
    ['floating', 'accent', 'white', 'black'],
  ],
} as const;

export function encodeBorder(
  panel: Panel,
  chip: UltraChip,
  interval: number,
  border: string,
): number {
  const normal = (interval & NORMAL_POLARITY) !== 0;
  if (chip === 'UC8151') {
    const names: readonly string[] =
      UC8151_BORDERS[panel.palette.length > 2 ? 'threeInks' : 'twoInks'][normal ? 0 : 1];
    return (names.indexOf(names.includes(border) ? border : 'accent') << 6) | (interval & 0x3f);
  }
  // On the others the border takes a pixel's code, and one more code floats it.
  const ink = panel.palette.findIndex(({ name }) => name === border);
  const floating = chip === 'UC8159' ? 7 : 4;
  const code = border === 'floating' ? floating : panel.recipes.full.planes[0]?.codes[ink];
  if (code === undefined || !normal) throw unsupported(panel, `a ${border} border`);
  return (code << 5) | (interval & 0x1f);
}

const JD_FRAME_RATES = [12.5, 25, 50, 65, 75, 85, 100, 120];

function frameRates(chip: UltraChip): Map<number, number> {
  if (chip === 'JD79667') return new Map(JD_FRAME_RATES.map((hz, code) => [hz, code]));
  const rates = new Map<number, number>();
  // The datasheets disagree on the rows for 1 and 5. Vendors use the row for 7, so it wins ties.
  for (const multiplier of [2, 3, 4, 6, 7]) {
    for (let divider = 1; divider <= 7; divider++) {
      rates.set(Math.round((200 * multiplier) / (7 * divider)), (multiplier << 3) | divider);
    }
  }
  return rates;
}

export function encodeFrameRate(chip: UltraChip, hz: number): number {
  const rates = frameRates(chip);
  const code = rates.get(hz);
  if (code !== undefined) return code;
  const choices = [...rates.keys()].sort((a, b) => a - b).join(', ');
  throw new EpaperError('bad-argument', `settings.frameRateHz is ${hz}. Use one of: ${choices}.`);
}

export function encodeSensor(
  panel: Panel,
  chip: UltraChip,
  { sensor, offset }: NonNullable<ChipSettings['temperature']>,
): number {
  const external = sensor === 'external' ? 0x80 : 0;
  if (offset === undefined) return external;
  if (chip === 'UC8159') throw unsupported(panel, 'a temperature offset');
  const step = chip === 'JD79667' ? 0.5 : 1;
  assertOnScale('settings.temperature.offset', offset, { min: -8 * step, max: 7 * step, step });
  return external | (Math.round(offset / step) & 0x0f);
}

export function encodePowerSaving(widths: NonNullable<ChipSettings['powerSaving']>): number {
  for (const name of ['vcomWidth', 'sourceWidth'] as const) {
    assertOnScale(`settings.powerSaving.${name}`, widths[name], { min: 0, max: 15, step: 1 });
  }
  return (widths.vcomWidth << 4) | widths.sourceWidth;
}

function tables(length: number, ...names: string[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [`${name}Table`, length]));
}

export function tableLengths(panel: Panel, chip: UltraChip): Record<string, number> {
  if (chip === 'JD79667') throw unsupported(panel, 'waveform tables');
  if (chip === 'UC8151') {
    const transitions = ['whiteToWhite', 'blackToWhite', 'whiteToBlack', 'blackToBlack'];
    return { ...tables(44, 'vcom'), ...tables(42, ...transitions) };
  }
  const levels = ['black', 'white', 'grey1', 'grey2', 'red0', 'red1', 'red2', 'red3'];
  return { ...tables(220, 'vcom'), ...tables(260, ...levels), ...tables(200, 'allGates') };
}
