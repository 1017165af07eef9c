import type { Instruction, Recipe } from '../core/recipe.js';
import { waveshare, type PanelDefaults } from './entry.js';
import { MONO, SEVEN_COLOURS, WITH_RED } from './inks.js';
import { DEEP_SLEEP, POWER_DOWN, POWER_ON, RESOLUTION } from './power.js';

export const UC8159: PanelDefaults = {
  controller: 'uc8159',
  busyLevel: 0,
  palette: WITH_RED,
  refreshMs: { full: 32_000 },
};

function recipe(init: readonly Instruction[], codes: readonly number[]): Recipe {
  const planes = [{ command: 'writeData', codes, bits: 4 } as const];
  return { init, planes, beforeRefresh: POWER_ON, refresh: 'refresh', powerDown: POWER_DOWN };
}

const SUPPLY = ['powerSetting 37 00', 'panelSetting cf 08'];
const TIMING = ['dataInterval 77', 'gateSourceGap 22'];

export const THREE_COLOURS = recipe(
  [
    ...SUPPLY,
    'frameRate 3a',
    'vcom 28',
    'booster c7 cc 15',
    ...TIMING,
    'flashBypass 00',
    RESOLUTION,
    'undocumentedE5 03',
  ],
  [0, 3, 4],
);

const BLACK_AND_WHITE: Recipe = {
  ...recipe(
    [
      ...SUPPLY,
      'booster c7 cc 28',
      ...POWER_ON,
      'frameRate 3c',
      'selectSensor 00',
      ...TIMING,
      RESOLUTION,
      'vcom 1e',
      'undocumentedE5 03',
    ],
    [0, 3],
  ),
  beforeRefresh: [],
};

function acep(supply: readonly Instruction[], frameRate: Instruction[], settle: Instruction[]) {
  const init = [
    ...supply,
    'powerOffSequence 00',
    'booster c7 c7 1d',
    ...frameRate,
    'selectSensor 00',
    'dataInterval 37',
    'gateSourceGap 22',
    RESOLUTION,
    'powerSaving aa',
    ...settle,
  ];
  // Waveshare waits for the busy level after power-off, GxEPD2 for the idle one. A delay suits both.
  const powerDown = ['powerOff', 'delay 1000ms', DEEP_SLEEP];
  return { ...recipe(init, [0, 1, 4, 5, 2, 3, 6]), powerDown };
}

export const UC8159_PANELS = waveshare(UC8159, {
  '5in83': {
    size: [600, 448],
    chip: 'UC8159',
    markings: ['GDEW0583T7'],
    palette: MONO,
    refreshMs: { full: 15_000 },
    full: BLACK_AND_WHITE,
  },
  '7in5': {
    size: [640, 384],
    aliases: ['gdew075t8'],
    reset: [200, 5],
    chip: 'UC8159',
    markings: ['GDEW075T8', 'WF0583CZ09'],
    palette: MONO,
    refreshMs: { full: 8000 },
    full: BLACK_AND_WHITE,
  },
  '4in01f': {
    size: [640, 400],
    reset: [200, 1],
    palette: SEVEN_COLOURS,
    refreshMs: { full: 35_000 },
    full: acep(['panelSetting 2f 00', 'powerSetting 37 00 05 05'], [], []),
  },
  '5in65f': {
    size: [600, 448],
    aliases: ['gdep0565d90'],
    reset: [600, 2],
    chip: 'UC8159',
    markings: ['GDEP0565D90'],
    palette: SEVEN_COLOURS,
    refreshMs: { full: 35_000 },
    full: acep(
      ['panelSetting ef 08', 'powerSetting 37 00 23 23'],
      ['frameRate 3c'],
      ['delay 100ms', 'dataInterval 37'],
    ),
  },
});
