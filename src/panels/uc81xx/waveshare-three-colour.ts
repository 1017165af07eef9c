import type { Instruction, Recipe } from '../../core/recipe.js';
import { waveshare } from '../makers.js';
import { WITH_YELLOW } from '../inks.js';
import { POWER_DOWN, POWER_DOWN_WITH_ARGUMENT, POWER_ON, SECOND_BOOST } from '../power.js';
import {
  BOOSTER,
  FAST_BOOSTER,
  forcedTo,
  FROM_ORIGIN,
  il91874Supply,
  NARROW_RESOLUTION,
  INKS_HIGH,
  oldAndNew,
  RED_HIGH,
  RED_LOW,
  UC8179_SUPPLY,
  WIDE_WINDOW,
  recipe,
  uc8179Scan,
  UC81XX_RED,
} from './recipes.js';
import * as tables from './waveforms.js';

const FROM_OTP = 'panelSetting 0f';
const WHITE_BORDER = 'dataInterval 77';
const BOOST = [BOOSTER, ...POWER_ON];
const INIT_V3 = [...POWER_ON, 'panelSetting 0f 89', NARROW_RESOLUTION, WHITE_BORDER];
const UC8179_START = [...POWER_ON, FROM_OTP, ...uc8179Scan('11 07')];

const redLow = (...init: Instruction[]): Recipe => recipe(init, RED_LOW, [], POWER_DOWN);
const redHigh = (...init: Instruction[]): Recipe => recipe(init, RED_HIGH, [], POWER_DOWN);

export const PANELS = waveshare(UC81XX_RED, {
  '1in54b': {
    size: [200, 200],
    aliases: ['gdew0154z04'],
    reset: [200, 5],
    chip: 'IL0376F',
    markings: ['GDEW0154Z04', 'WFT0000CZ04'],
    refreshMs: { full: 15_000 },
    full: recipe(
      [
        'powerSetting 07 00 08 00',
        'booster 07 07 07',
        ...POWER_ON,
        'panelSetting cf',
        'dataInterval 17',
        'frameRate 39',
        NARROW_RESOLUTION,
        'vcom 0e',
        ...tables.FULL_1IN54B,
      ],
      [
        { command: 'writeData', codes: [0, 3, 3], bits: 2 },
        { command: 'writeData2', codes: [1, 1, 0] },
      ],
      [],
      ['dataInterval 17', 'vcom 00', 'powerSetting 02 00 00 00', 'wait 100ms', ...POWER_DOWN],
    ),
  },
  '1in54c': {
    size: [152, 152],
    reset: [10, 1],
    palette: WITH_YELLOW,
    refreshMs: { full: 35_000 },
    full: redLow(...BOOST, 'panelSetting 0f 0d', NARROW_RESOLUTION, WHITE_BORDER),
  },
  '2in13bc': {
    size: [104, 212],
    aliases: ['gdew0213z16'],
    reset: [200, 5],
    chip: 'UC8151',
    markings: ['GDEW0213Z16', 'WFT0213CZ16'],
    full: redLow(...BOOST, 'panelSetting 8f', 'dataInterval f0', NARROW_RESOLUTION),
  },
  '2in13b_V3': {
    size: [104, 212],
    aliases: ['gdeh0213z19'],
    chip: 'UC8151',
    markings: ['GDEH0213Z19', 'HINK-E0213A20-A2'],
    refreshMs: { full: 18_000 },
    full: recipe(INIT_V3, RED_LOW),
  },
  '2in7b': {
    size: [176, 264],
    aliases: ['gdew027c44'],
    chip: 'IL91874',
    markings: ['GDEW027C44', 'WFI0190CZ22'],
    limits: { selectPerByte: true },
    refreshMs: { full: 18_000 },
    full: recipe(
      [
        ...POWER_ON,
        'panelSetting af',
        'frameRate 3a',
        'powerSetting 03 00 2b 2b 09',
        ...il91874Supply(),
        'vcom 12',
        'dataInterval 87',
        ...tables.FULL_2IN7B,
        'partialRefresh 00',
      ],
      INKS_HIGH,
    ),
  },
  '2in9bc': {
    size: [128, 296],
    aliases: ['gdew029z10'],
    reset: [200, 5],
    chip: 'UC8151',
    markings: ['GDEW029Z10', 'WFT0290CZ10'],
    full: redLow(...BOOST, 'panelSetting 8f', WHITE_BORDER, NARROW_RESOLUTION),
  },
  '2in9b_V3': {
    size: [128, 296],
    aliases: ['gdeh029z13'],
    chip: 'UC8151',
    markings: ['GDEH029Z13', 'HINK-E029A10-A3'],
    refreshMs: { full: 18_000 },
    full: redLow(...INIT_V3),
  },
  '3in52b': {
    size: [240, 360],
    reset: [20, 2],
    bonding: { mirrorX: true, mirrorY: true },
    full: {
      init: [
        'delay 30ms',
        ...POWER_ON,
        'panelSetting 03 0d',
        NARROW_RESOLUTION,
        'booster 2f 2f 2f',
      ],
      planes: INKS_HIGH,
      beforeRefresh: SECOND_BOOST,
      refresh: 'refresh 00',
      powerDown: POWER_DOWN_WITH_ARGUMENT,
    },
  },
  '4in2bc': {
    size: [400, 300],
    aliases: ['gdew042z15'],
    reset: [200, 5],
    chip: 'UC8176',
    markings: ['GDEW042Z15', 'WFT0420CZ15'],
    full: redLow(...BOOST, FROM_OTP),
  },
  // Waveshare's two drivers send red with opposite polarity and set none. Here the newer one sets it.
  '4in2b_V2_UC': {
    size: [400, 300],
    reset: [200, 5],
    chip: 'UC8176',
    markings: ['GDEQ042Z21'],
    refreshMs: { full: 18_000 },
    full: recipe([...POWER_ON, FROM_OTP, 'dataInterval 57'], RED_HIGH),
  },
  '4in2b_V2_old_UC': {
    size: [400, 300],
    aliases: ['gdeq042z21'],
    reset: [200, 5],
    chip: 'UC8176',
    markings: ['GDEQ042Z21'],
    refreshMs: { full: 18_000 },
    full: recipe([...POWER_ON, FROM_OTP], RED_LOW),
  },
  '5in83b_V2': {
    size: [648, 480],
    aliases: ['gdew0583z83'],
    reset: [200, 1],
    chip: 'UC8179',
    markings: ['GDEW0583Z83', 'WFT0583CZ61'],
    refreshMs: { full: 30_000 },
    full: redHigh(UC8179_SUPPLY, ...UC8179_START),
  },
  '7in5b_V2': {
    size: [800, 480],
    aliases: ['gdey075z08'],
    reset: [200, 4],
    chip: 'UC8179',
    markings: ['GDEY075Z08', 'FPC-C001'],
    refreshMs: { fast: 20_000 },
    full: redHigh(UC8179_SUPPLY, 'booster 17 17 28 17', ...UC8179_START),
    fast: redHigh(FROM_OTP, ...POWER_ON, FAST_BOOSTER, ...forcedTo('5a'), 'dataInterval 11 07'),
    partial: recipe(
      ['panelSetting 1f', ...POWER_ON, ...forcedTo('6e'), 'dataInterval a9 07', ...WIDE_WINDOW],
      oldAndNew(0, 1),
      [],
      POWER_DOWN,
    ),
  },
  '7in5b_V2_old': {
    size: [800, 480],
    aliases: ['gdew075z08'],
    reset: [200, 4],
    chip: 'UC8179',
    markings: ['GDEW075Z08', 'WFT0583CZ61'],
    full: redHigh(UC8179_SUPPLY, ...UC8179_START, FROM_ORIGIN),
  },
});
