import type { Instruction, Plane, Recipe } from '../../core/recipe.js';
import type { PanelDefaults } from '../entry.js';
import { MONO, WITH_RED } from '../inks.js';
import { POWER_DOWN, RESOLUTION } from '../power.js';

export const UC81XX_MONO: PanelDefaults = {
  controller: 'uc81xx',
  busyLevel: 0,
  palette: MONO,
  refreshMs: { full: 6000, fast: 3000, partial: 1700, grey4: 8000 },
};
export const UC81XX_RED = {
  ...UC81XX_MONO,
  palette: WITH_RED,
  refreshMs: { full: 27_000, partial: 2000 },
};

/** Two planes: old and new on a black-and-white panel, black and red on a three-colour one. */
export function planes(first: readonly number[], second: readonly number[]): Plane[] {
  return [
    { command: 'writeData', codes: first },
    { command: 'writeData2', codes: second },
  ];
}

/** RAM does not outlast deep sleep, so the old picture is always sent again. */
export function oldAndNew(...codes: number[]): Plane[] {
  return planes(codes, codes).map((plane, index) => (index ? plane : { ...plane, previous: true }));
}

export const FROM_WHITE = planes([1, 1], [0, 1]);
export const FROM_BLACK = planes([0, 0], [0, 1]);
export const SAME_TWICE = planes([0, 1], [0, 1]);
export const GREYS_BY_TABLE = planes([0, 1, 0, 1], [0, 1, 1, 0]);

// The data interval register sets each plane's polarity.
export const RED_LOW = planes([0, 1, 1], [1, 1, 0]);
export const RED_HIGH = planes([0, 1, 1], [0, 0, 1]);
export const INKS_HIGH = planes([1, 0, 0], [0, 0, 1]);

export const SUPPLY = 'powerSetting 03 00 2b 2b';
export const UC8179_SUPPLY = 'powerSetting 07 07 3f 3f';
export const BOOSTER = 'booster 17 17 17';
export const NARROW_RESOLUTION = 'resolution width8 height16';
export const WHITE_BORDER = 'dataInterval 97';
const FLOAT_AND_POWER_DOWN = ['dataInterval f7', ...POWER_DOWN];

/** Confines the refresh, and the planes, to what has changed. */
export const narrowWindow = (scan: string) => [
  'partialIn',
  `partialWindow left8 right8 top16 bottom16 ${scan}`,
];
export const WIDE_WINDOW = ['partialIn', 'partialWindow left16 right16 top16 bottom16 01'];

export function recipe(
  init: readonly Instruction[],
  pixels: readonly Plane[],
  beforeRefresh: readonly Instruction[] = [],
  powerDown: readonly Instruction[] = FLOAT_AND_POWER_DOWN,
): Recipe {
  return { init, planes: pixels, beforeRefresh, refresh: 'refresh', powerDown };
}

export function initUc8175(setting: string, rate: string, dataInterval: string): Instruction[] {
  return [
    'undocumentedD2 3f',
    `panelSetting ${setting}`,
    SUPPLY,
    'booster 3f',
    'tableOptions 00 00',
    `frameRate ${rate}`,
    `dataInterval ${dataInterval}`,
    'gateSourceGap 22',
    'resolution width8 height8',
    'vcom 12',
    'powerSaving 33',
  ];
}

/** The IL91874 has extended registers, written as an address and a value. */
export function il91874Supply(...extended: string[]): Instruction[] {
  const writes = ['60 a5', '89 a5', '90 00', '93 2a', ...extended, '73 41'];
  return ['booster 07 07 17', ...writes.map((write) => `undocumentedF8 ${write}`)];
}

/** The UC8179 from its resolution to its gate timing. */
export function uc8179Scan(dataInterval: string): Instruction[] {
  return [RESOLUTION, 'dualSpi 00', `dataInterval ${dataInterval}`, 'gateSourceGap 22'];
}

/** Makers keep special waveforms at unrealistic temperatures; which one is up to each panel. */
export function forcedTo(temperature: string): Instruction[] {
  return ['cascade 02', `forceTemperature ${temperature}`];
}

export const FAST_BOOSTER = 'booster 27 27 18 17';
export const FROM_ORIGIN = 'scanStart 00*4';
