// Good Display's and DKE's bare panels, as GxEPD2 drives them unless an entry names other sources.
import type { Instruction, Recipe } from '../../core/recipe.js';
import { WITH_YELLOW } from '../inks.js';
import { byPartNumber } from '../makers.js';
import * as ssd from './recipes.js';
import { GATES, INTERNAL_SENSOR, recipe, RESET, WHITE_BORDER } from './recipes.js';
import * as tables from './waveforms.js';

const INIT = [...RESET, GATES, WHITE_BORDER, INTERNAL_SENSOR];
const INIT_SSD1680 = [...RESET, GATES, WHITE_BORDER, ssd.FROM_SOURCE_8, INTERNAL_SENSOR];
const INIT_4IN2 = [...RESET, GATES, 'border 01', INTERNAL_SENSOR];
const SSD1680 = { chip: 'SSD1680', bonding: { sourceOffset: 8 } };

function initSsd1677(booster: string): Instruction[] {
  return [...RESET, ssd.strongBooster(booster), GATES, 'border 01', INTERNAL_SENSOR];
}

const OFF_AND_SLEEP = [...ssd.ANALOG_OFF, ...ssd.SLEEP];
/** Switches the high voltage on and loads the panel's own waveform. */
const ANALOG_ON_AND_LOAD = ssd.run('f8', 200);

const full = (init: readonly Instruction[], powerDown = ssd.SLEEP) =>
  recipe(init, ssd.IN_BOTH_PLANES, ssd.OTP_FULL, powerDown);

const fast = (init: readonly Instruction[]) =>
  recipe([...init, 'writeTemperature 64'], ssd.IN_BOTH_PLANES, ssd.OTP_AT_SET_TEMPERATURE);

/** These sequences leave the high voltage on, so the power-down switches it off. */
function partial(init: readonly Instruction[], sequence = 'fc', sleep = ssd.SLEEP): Recipe {
  const powerDown = [...ssd.ANALOG_OFF, ...sleep];
  return recipe(init, ssd.OLD_AND_NEW, `updateSequence ${sequence}`, powerDown);
}

/** For panels whose driver switches the high voltage on and off in activations of their own. */
function inSteps(init: readonly Instruction[], sequence: string): Recipe {
  const ready = [...init, ...ANALOG_ON_AND_LOAD];
  return recipe(ready, ssd.IN_BOTH_PLANES, `updateSequence ${sequence}`, OFF_AND_SLEEP);
}

/**
 * GxEPD2 sends DKE's panels a table for `partial`, and then has the chip load its own over it. That
 * table is under the GPL and no driver goes without it, hence `experimentalModes`.
 */
function partialWithoutTable(init: readonly Instruction[], sequence: string) {
  const experimentalModes = ['partial'] as const;
  return { experimentalModes, partial: partial([...init, ...ANALOG_ON_AND_LOAD], sequence) };
}

const INIT_DEPG0213 = INIT_SSD1680.map((line) => (line === GATES ? 'driverOutput 27 01 00' : line));
const forcedTo = (temperature: string) => [
  ...INIT_SSD1680,
  ...ssd.LOAD_OTP,
  ...ssd.loadOtpAt(temperature),
];
const initB72 = (vcom: string, table: Instruction) => [
  ...ssd.initSsd1675(vcom),
  table,
  ...ssd.ANALOG_ON,
];
const B72_OFF = [...ssd.OLD_ANALOG_OFF, ...ssd.SLEEP];

function largeFromOtp(booster: string) {
  const init = initSsd1677(booster);
  const sleep = ssd.SLEEP_WITHOUT_RAM;
  return { chip: 'SSD1677', full: full(init, sleep), partial: partial(init, 'fc', sleep) };
}

const MONO = byPartNumber(ssd.SSD16XX_MONO, {
  GDEM0266T90: {
    ...SSD1680,
    inches: 2.66,
    size: [152, 296],
    reset: [200, 2],
    aliases: ['waveshare-2in66'],
    markings: ['2.66inch e-Paper'],
    trust: 'datasheet-and-trace',
    sources: [
      'GDEM0266T90 and SSD1680 datasheets',
      'Waveshare epd2in66.py',
      'Good Display sample for the GDEY0266T90',
      'GxEPD2',
    ],
    borrowedModes: { fast: 'GDEY0266T90', grey4: 'GDEY0266T90' },
    limits: { maxSpiHz: 20_000_000, temperature: [0, 50] },
    refreshMs: { full: 5000, fast: 1700, partial: 800 },
    full: recipe(INIT_SSD1680, ssd.PICTURE, ssd.OTP_FULL),
    fast: recipe(forcedTo('64 00'), ssd.PICTURE, ssd.LOADED_FULL),
    // Waveshare's table, since only the later GDEY0266T90 is known to hold one in OTP.
    partial: recipe(
      [...INIT_SSD1680, tables.PARTIAL_2IN66, ssd.SWAP_PLANES, ssd.KEEP_BORDER],
      ssd.OLD_AND_NEW,
      ssd.LOADED_PARTIAL,
    ),
    grey4: recipe(forcedTo('5a 00'), ssd.GREYS_BLACK_HIGH, ssd.LOADED_FULL),
  },
  DEPG0150BN: {
    inches: 1.5,
    size: [200, 200],
    chip: 'SSD1681',
    markings: ['FPC8101'],
    full: full([...INIT, ...ANALOG_ON_AND_LOAD]),
    ...partialWithoutTable(INIT, 'fc'),
  },
  GDEH0154D67: {
    inches: 1.54,
    size: [200, 200],
    chip: 'SSD1681',
    markings: ['HINK-E154A07-A1'],
    full: full(INIT),
    partial: partial(INIT),
  },
  GDEY0154D67: {
    inches: 1.54,
    size: [200, 200],
    chip: 'SSD1681',
    markings: ['FPC-B001'],
    full: full(INIT),
    fast: fast(INIT),
    partial: partial(INIT),
  },
  GDEP015OC1: {
    inches: 1.54,
    size: [200, 200],
    chip: 'IL3829',
    markings: ['WFC0000CZ07'],
    refreshMs: { full: 2000 },
    ...ssd.firstGeneration('9b', tables.FULL_2IN9, tables.PARTIAL_1IN54),
  },
  DEPG0213BN: {
    ...SSD1680,
    inches: 2.13,
    size: [122, 250],
    markings: ['FPC-7528B'],
    // The driver scans 296 gates for the 250 rows, which sets the length of a frame.
    full: inSteps(INIT_DEPG0213, 'f4'),
    ...partialWithoutTable(INIT_DEPG0213, 'cc'),
  },
  GDEH0213B72: {
    inches: 2.13,
    size: [122, 250],
    chip: 'SSD1675A',
    markings: ['HINK-E0213A22-A0'],
    refreshMs: { full: 1700, partial: 200 },
    full: recipe(
      initB72('70', tables.FULL_2IN13_V2),
      [ssd.black(0, 1), ssd.red(1, 1)],
      'updateSequence c4',
      B72_OFF,
    ),
    partial: recipe(
      initB72('26', tables.PARTIAL_2IN13_V2),
      ssd.OLD_AND_NEW,
      'updateSequence 04',
      B72_OFF,
    ),
  },
  GDEM0213B74: {
    ...SSD1680,
    inches: 2.13,
    size: [122, 250],
    markings: ['FPC-7528B'],
    full: full(INIT_SSD1680),
    partial: partial(INIT_SSD1680),
  },
  DEPG0266BN: {
    ...SSD1680,
    inches: 2.66,
    size: [152, 296],
    markings: ['FPC7510'],
    full: inSteps(INIT_SSD1680, 'f4'),
    ...partialWithoutTable(INIT_SSD1680, 'cc'),
  },
  GDEY0266T90: {
    ...SSD1680,
    inches: 2.66,
    size: [152, 296],
    markings: ['FPC-A003'],
    full: inSteps(INIT_SSD1680, 'f4'),
    fast: {
      ...inSteps(INIT_SSD1680, 'd4'),
      beforeRefresh: ['writeTemperature 64', 'updateSequence d4'],
    },
    partial: partial([...INIT_SSD1680, ...ANALOG_ON_AND_LOAD]),
  },
  DEPG0290BS: {
    ...SSD1680,
    inches: 2.9,
    size: [128, 296],
    markings: ['FPC-7519 rev.b'],
    full: full(INIT_SSD1680),
  },
  GDEM029T94: {
    ...SSD1680,
    inches: 2.9,
    size: [128, 296],
    markings: ['FPC-7519 rev.b'],
    full: full(INIT_SSD1680),
    partial: partial(INIT_SSD1680),
  },
  GDEY029T94: {
    ...SSD1680,
    inches: 2.9,
    size: [128, 296],
    markings: ['FPC-A005'],
    full: full(INIT_SSD1680),
    fast: fast(INIT_SSD1680),
    partial: partial(INIT_SSD1680),
  },
  GDEY029T71H: {
    inches: 2.9,
    size: [168, 384],
    chip: 'SSD1685',
    markings: ['FPC-H004'],
    bonding: { sourceOffset: 8 },
    full: full([...INIT, ssd.IGNORE_OLD]),
    fast: recipe(
      [...INIT, ssd.IGNORE_OLD, ...ssd.loadOtpAt('6e 00')],
      ssd.IN_BOTH_PLANES,
      ssd.LOADED_FULL,
    ),
    partial: partial([...INIT, ssd.USE_OLD, 'writeTemperature 6e 00'], 'dc'),
  },
  GYE042A87: {
    inches: 4.2,
    size: [400, 300],
    chip: 'SSD1683',
    markings: ['HINK-E042-A07-FPC-A1'],
    full: full([...INIT_4IN2, ssd.IGNORE_OLD]),
    fast: fast([...INIT_4IN2, ssd.IGNORE_OLD]),
    partial: partial([...INIT_4IN2, ssd.USE_OLD]),
  },
  GDEM102T91: {
    ...largeFromOtp('ff'),
    inches: 10.2,
    size: [960, 640],
    markings: ['FPC7705 REV.b'],
    refreshMs: { full: 5500 },
  },
  GDEH116T91: {
    inches: 11.6,
    size: [960, 640],
    chip: 'SSD1677',
    refreshMs: { full: 6200 },
    full: recipe(
      [...initSsd1677('40'), ...ssd.LOAD_OTP, ...ssd.ANALOG_ON],
      ssd.IN_BOTH_PLANES,
      'updateSequence f4',
      [...ssd.ANALOG_OFF, ...ssd.SLEEP_WITHOUT_RAM],
    ),
  },
  GDEM133T91: {
    ...largeFromOtp('80'),
    inches: 13.3,
    size: [960, 680],
    markings: ['FPC-7701 REV.B'],
  },
});

/** The chip reads only the two low bits, so this is the sleep that keeps RAM. */
const SLEEP_11 = ['deepSleep 11'];
const threeColours = (init: readonly Instruction[], sequence: Instruction) =>
  recipe(init, ssd.BLACK_AND_RED, sequence, SLEEP_11);

const THREE_COLOUR = byPartNumber(ssd.SSD16XX_RED, {
  GDEM029C90: {
    ...SSD1680,
    inches: 2.9,
    size: [128, 296],
    palette: WITH_YELLOW,
    markings: ['FPC-7519 rev.b'],
    full: recipe(INIT_SSD1680, ssd.BLACK_AND_RED, ssd.OTP_FULL),
  },
  GDEY042Z98: {
    inches: 4.2,
    size: [400, 300],
    chip: 'SSD1683',
    refreshMs: { fast: 20_000 },
    full: threeColours(INIT, ssd.OTP_FULL),
    fast: threeColours([...INIT, ...ssd.loadOtpAt('5a 00')], ssd.LOADED_FULL),
    partial: partial([...INIT, 'writeTemperature 5a 00'], 'dc', SLEEP_11),
  },
  GDEH075Z90: {
    inches: 7.5,
    size: [880, 528],
    chip: 'SSD1677',
    markings: ['HINK-E075A07-A0'],
    full: threeColours([...initSsd1677('40'), ...ssd.LOAD_OTP], ssd.LOADED_FULL),
  },
  GDEY116Z91: {
    inches: 11.6,
    size: [960, 640],
    chip: 'SSD1677',
    markings: ['FPV-K002'],
    full: threeColours([...RESET, 'border 01'], ssd.OTP_FULL),
  },
});

export const PANELS = [...MONO, ...THREE_COLOUR];
