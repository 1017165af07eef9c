import type { Instruction, Recipe } from '../core/recipe.js';
import { restedLimits, type PanelDefaults } from './entry.js';
import { byPartNumber, pimoroni, waveshare } from './makers.js';
import { MONO, SEVEN_COLOURS, WITH_RED } from './inks.js';
import { DEEP_SLEEP, POWER_DOWN, POWER_ON, RESOLUTION } from './power.js';

const UC8159: PanelDefaults = {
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

const THREE_COLOURS = recipe(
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

function blackAndWhite(frameRate: string, vcom: string): Recipe {
  const init = [
    ...SUPPLY,
    'booster c7 cc 28',
    ...POWER_ON,
    `frameRate ${frameRate}`,
    'selectSensor 00',
    ...TIMING,
    RESOLUTION,
    `vcom ${vcom}`,
    'undocumentedE5 03',
  ];
  return { ...recipe(init, [0, 3]), beforeRefresh: [] };
}

function sevenColours(init: readonly Instruction[]): Recipe {
  // Waveshare waits for the busy level after power-off, others for the idle one. A delay suits both.
  const powerDown = ['powerOff', 'delay 1000ms', DEEP_SLEEP];
  return { ...recipe(init, [0, 1, 4, 5, 2, 3, 6]), powerDown };
}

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
  return sevenColours(init);
}

function impression(inches: number, setting: string) {
  const init = [
    RESOLUTION,
    `panelSetting ${setting} 08`,
    'powerSetting 37 00 23 23',
    'frameRate 3c',
    'selectSensor 00',
    'dataInterval 37',
    'gateSourceGap 22',
    'flashBypass 00',
    'powerSaving aa',
    'powerOffSequence 00',
  ];
  return {
    product: `Inky Impression ${inches}inch`,
    inches,
    chip: 'UC8159',
    reset: [100, 100],
    palette: SEVEN_COLOURS,
    refreshMs: { full: 35_000 },
    full: sevenColours(init),
  } as const;
}

const WITH_DATASHEET = {
  chip: 'UC8159',
  trust: 'datasheet-and-trace',
  limits: restedLimits(40),
  full: THREE_COLOURS,
} as const;

const GOOD_DISPLAY = byPartNumber(UC8159, {
  GDEW0583Z21: {
    ...WITH_DATASHEET,
    inches: 5.83,
    size: [600, 448],
    aliases: ['waveshare-5in83bc', 'waveshare-5in83b'],
    markings: ['5.83inch e-Paper (B)'],
    sources: ['GDEW0583Z21 datasheet', 'Waveshare epd5in83bc.py', 'GxEPD2'],
  },
  GDEW075Z09: {
    ...WITH_DATASHEET,
    inches: 7.5,
    size: [640, 384],
    aliases: ['waveshare-7in5bc', 'waveshare-7in5b'],
    markings: ['7.5inch e-Paper (B)', 'WF0583CZ09'],
    sources: ['7.5inch e-Paper (B) datasheet', 'Waveshare epd7in5bc.py', 'GxEPD2'],
  },
  GDEW0583T7: {
    inches: 5.83,
    size: [600, 448],
    chip: 'UC8159c',
    palette: MONO,
    refreshMs: { full: 15_000 },
    full: blackAndWhite('3a', '28'),
  },
});

const PIMORONI = pimoroni(UC8159, {
  'inky-impression-4': { size: [640, 400], ...impression(4, 'af') },
  'inky-impression-5in7': { size: [600, 448], ...impression(5.7, 'ef') },
});

const WAVESHARE = waveshare(UC8159, {
  '5in83': {
    size: [600, 448],
    chip: 'UC8159',
    markings: ['GDEW0583T7'],
    palette: MONO,
    refreshMs: { full: 15_000 },
    full: blackAndWhite('3c', '1e'),
  },
  '7in5': {
    size: [640, 384],
    aliases: ['gdew075t8'],
    reset: [200, 5],
    chip: 'UC8159',
    markings: ['GDEW075T8', 'WF0583CZ09'],
    palette: MONO,
    refreshMs: { full: 8000 },
    full: blackAndWhite('3c', '1e'),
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

export const PANELS = [...GOOD_DISPLAY, ...WAVESHARE, ...PIMORONI];
