import type { Instruction, Plane, Recipe } from '../core/recipe.js';
import type { Entry, PanelDefaults } from './entry.js';
import { byPartNumber, pimoroni, waveshare } from './makers.js';
import { FOUR_COLOURS, SEVEN_COLOURS, SIX_COLOURS } from './inks.js';
import { PIXELS as FOUR_COLOUR_PIXELS } from './jd796xx/recipes.js';
import { POWER_DOWN_WITH_ARGUMENT, POWER_ON, RESOLUTION, SECOND_BOOST } from './power.js';

export const SPECTRA: PanelDefaults = {
  controller: 'spectra',
  busyLevel: 0,
  palette: SIX_COLOURS,
  refreshMs: { full: 35_000 },
};

export const SIX_COLOUR_PIXELS: Plane = {
  command: 'writeData',
  codes: [0, 1, 3, 2, 6, 5],
  bits: 4,
};
const SEVEN_COLOUR_PIXELS: Plane = { ...SIX_COLOUR_PIXELS, codes: [0, 1, 4, 5, 2, 3, 6] };

const UNLOCK = ['delay 30ms', 'undocumentedAA 49 55 20 08 09 18'];
const OFF_SEQUENCE = 'powerOffSequence 00 54 00 44';
const BOOSTER_1 = 'booster1 40 1f 1f 2c';
const BOOSTER_3 = 'booster3 6f 1f 1f 22';
const BORDER = 'dataInterval 3f';
const GAP = 'gateSourceGap 02 00';

function recipe(init: Instruction[], pixels: Plane, beforeRefresh: Instruction[] = []): Recipe {
  return {
    init: [...UNLOCK, ...init],
    planes: [pixels],
    beforeRefresh,
    refresh: 'refresh 00',
    powerDown: POWER_DOWN_WITH_ARGUMENT,
  };
}

function commonInit(setting: string, booster: string, last = 'undocumented84 01'): Instruction[] {
  return [
    'powerSetting 3f',
    `panelSetting ${setting}`,
    BOOSTER_1,
    BOOSTER_3,
    `booster 6f 1f ${booster}`,
    OFF_SEQUENCE,
    GAP,
    'frameRate 08',
    BORDER,
    RESOLUTION,
    'powerSaving 2f',
    last,
  ];
}

function init7in3(supply: string, booster: string): Instruction[] {
  return [
    `powerSetting ${supply}`,
    'panelSetting 5f 69',
    OFF_SEQUENCE,
    BOOSTER_1,
    `booster 6f 1f ${booster}`,
    BOOSTER_3,
  ];
}

function initSixColour(frameRate: string): Instruction[] {
  return [
    ...init7in3('3f', '17 49'),
    `frameRate ${frameRate}`,
    BORDER,
    GAP,
    RESOLUTION,
    'undocumented84 01',
    'powerSaving 2f',
    ...POWER_ON,
  ];
}

function initSevenColour(booster: string, frameRate: string): Instruction[] {
  return [
    ...init7in3('3f 00 32 2a 0e 2a', booster),
    'imageProcess 00 04',
    `frameRate ${frameRate}`,
    'selectSensor 00',
    BORDER,
    GAP,
    RESOLUTION,
    'vcom 1e',
    'undocumented84 00',
    'undocumented86 00',
    'powerSaving 2f',
    'cascade 00',
    'forceTemperature 00',
  ];
}

const fourColours = (booster: string) =>
  recipe([...commonInit('4f 69', booster), ...POWER_ON], FOUR_COLOUR_PIXELS);

const SMALL_SIX_COLOUR: Entry = {
  size: [400, 600],
  reset: [20, 2],
  full: recipe(commonInit('5f 69', '17 17'), SIX_COLOUR_PIXELS, SECOND_BOOST),
};

const WAVESHARE = waveshare(SPECTRA, {
  '3in6e': SMALL_SIX_COLOUR,
  '4in0e': SMALL_SIX_COLOUR,
  '4in37g': {
    size: [512, 368],
    palette: FOUR_COLOURS,
    refreshMs: { full: 26_000 },
    full: fourColours('17 17'),
  },
  '7in3e': {
    size: [800, 480],
    reset: [20, 2],
    markings: ['GDEP073E01'],
    full: recipe(initSixColour('03'), SIX_COLOUR_PIXELS, POWER_ON),
  },
  '7in3f': {
    size: [800, 480],
    reset: [20, 2],
    markings: ['GDEY073D46', 'N-FPC-001'],
    palette: SEVEN_COLOURS,
    refreshMs: { full: 40_000 },
    full: recipe(initSevenColour('1f 22', '3c'), SEVEN_COLOUR_PIXELS, POWER_ON),
  },
  '7in3g': {
    size: [800, 480],
    palette: FOUR_COLOURS,
    refreshMs: { full: 26_000 },
    full: { ...fourColours('14 14'), refresh: 'refresh 01' },
  },
});

const SEVEN_COLOUR_7IN3 = {
  inches: 7.3,
  size: [800, 480],
  palette: SEVEN_COLOURS,
  refreshMs: { full: 40_000 },
} as const;
const INIT_GDEY073D46 = initSevenColour('16 25', '02');

const GOOD_DISPLAY = byPartNumber(SPECTRA, {
  GDEP073E01: {
    inches: 7.3,
    size: [800, 480],
    reset: [50, 20],
    markings: ['E350911HF'],
    full: recipe(initSixColour('08'), SIX_COLOUR_PIXELS),
  },
  GDEY073D46: {
    ...SEVEN_COLOUR_7IN3,
    reset: [50, 20],
    markings: ['N-FPC-001'],
    full: recipe([...INIT_GDEY073D46, ...POWER_ON], SEVEN_COLOUR_PIXELS),
  },
});

function impressionSpectra(inches: number, secondBoost: string) {
  const beforeRefresh = [...POWER_ON, `booster 6f 1f 17 ${secondBoost}`, 'delay 300ms'];
  const full = recipe(commonInit('5f 69', '17 17', 'vcom 01'), SIX_COLOUR_PIXELS, beforeRefresh);
  const product = `Inky Impression ${inches}inch`;
  return { product, variant: 'Spectra 6', inches, reset: [30, 30], full } as const;
}

const IMPRESSION_7IN3 = impressionSpectra(7.3, '49');

const PIMORONI = pimoroni(SPECTRA, {
  'inky-impression-4-spectra': { size: [400, 600], ...impressionSpectra(4, '47') },
  'inky-impression-7in3-spectra': {
    ...IMPRESSION_7IN3,
    size: [800, 480],
    full: {
      ...IMPRESSION_7IN3.full,
      powerDown: POWER_DOWN_WITH_ARGUMENT.toSpliced(-1, 0, 'panelSetting 4f 6e', 'wait 100ms'),
    },
  },
  'inky-impression-7in3': {
    ...SEVEN_COLOUR_7IN3,
    product: 'Inky Impression 7.3inch',
    reset: [100, 100, 2],
    full: recipe(INIT_GDEY073D46, SEVEN_COLOUR_PIXELS, POWER_ON),
  },
});

export const PANELS = [...WAVESHARE, ...GOOD_DISPLAY, ...PIMORONI];
