// The tables in this file are from Pimoroni's Pico library (MIT licence).
import type { Instruction } from '../../core/recipe.js';
import { pimoroni } from '../makers.js';
import { POWER_DOWN, POWER_ON } from '../power.js';
import { BOOSTER, narrowWindow, recipe, SUPPLY, UC81XX_MONO } from './recipes.js';
import { byTarget, longVcomTable } from './waveforms.js';

/** Three groups of frames, which drive every pixel whatever it showed before. */
function tables(first: string, second: string, third: string): Instruction[] {
  const groups = (...levels: string[]) =>
    [first, second, third].map((frames, group) => `${levels[group] ?? '00'} ${frames}`);
  return [
    longVcomTable(...groups()),
    ...byTarget(groups('54', '60', 'a8'), groups('a8', '60', '54')),
  ];
}

// Pimoroni's speeds 2 and 3.
const FAST = tables('04 04 07 00 01', '0c 0c 00 00 02', '04 04 07 00 02');
const TURBO = tables('01 01 02 00 01', '02 02 00 00 02', '02 02 03 00 02');

/** Both boards carry the same glass. Their drivers differ in the polarity of the picture. */
function board(product: string, dataInterval: string, codes: readonly number[]) {
  const withInit = (setting: string, waveform: Instruction[], window: Instruction[] = []) => {
    const init = [
      `panelSetting ${setting}`,
      ...waveform,
      `${SUPPLY} 2b`,
      BOOSTER,
      'powerOffSequence 00',
      'selectSensor 00',
      'gateSourceGap 22',
      `dataInterval ${dataInterval}`,
      'frameRate 3a',
      ...POWER_ON,
      ...window,
    ];
    return recipe(init, [{ command: 'writeData2', codes }], [], POWER_DOWN);
  };
  return {
    product,
    inches: 2.9,
    size: [128, 296],
    chip: 'UC8151',
    reset: [10, 10],
    sources: ["Pimoroni's Pico library"],
    refreshMs: { fast: 800, partial: 250 },
    full: withInit('97', []),
    fast: withInit('b7', FAST),
    partial: withInit('b7', TURBO, narrowWindow('01')),
  } as const;
}

export const PANELS = pimoroni(UC81XX_MONO, {
  'badger-2040': board('Badger 2040', '4c', [1, 0]),
  'inky-pack': board('Pico Inky Pack', '9c', [0, 1]),
});
