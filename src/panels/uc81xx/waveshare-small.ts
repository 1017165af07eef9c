// Black and white, up to 4.2 inches.
import type { Instruction } from '../../core/recipe.js';
import { waveshare } from '../makers.js';
import { DEEP_SLEEP, POWER_DOWN, POWER_ON, RESOLUTION } from '../power.js';
import {
  BOOSTER,
  FROM_BLACK,
  FROM_WHITE,
  GREYS_BY_TABLE,
  il91874Supply,
  initUc8175,
  NARROW_RESOLUTION,
  narrowWindow,
  oldAndNew,
  recipe,
  SUPPLY,
  UC81XX_MONO,
  WHITE_BORDER,
  WIDE_WINDOW,
} from './recipes.js';
import * as tables from './waveforms.js';

function init1in02(dataInterval: string, waveform: readonly Instruction[]): Instruction[] {
  return [...initUc8175('6f', '17', dataInterval), ...waveform, ...POWER_ON];
}

function initFlexible(setting: string, vcom: string): Instruction[] {
  return [
    `${SUPPLY} 03`,
    BOOSTER,
    ...POWER_ON,
    `panelSetting ${setting}`,
    'frameRate 3a',
    NARROW_RESOLUTION,
    `vcom ${vcom}`,
  ];
}

function init4in2(supply: Instruction, setting: string): Instruction[] {
  return [
    supply,
    BOOSTER,
    ...POWER_ON,
    `panelSetting ${setting}`,
    'frameRate 3c',
    RESOLUTION,
    'vcom 12',
  ];
}

const START_2IN7 = [...il91874Supply('a0 a5', 'a1 00'), 'partialRefresh 00', ...POWER_ON];

export const PANELS = waveshare(UC81XX_MONO, {
  '1in02': {
    size: [80, 128],
    chip: 'UC8175',
    markings: ['GDEW0102T4', 'WFT0102CZA2'],
    full: recipe(init1in02('57', tables.FULL_1IN02), FROM_WHITE),
    partial: recipe(
      [
        ...init1in02('f2', tables.PARTIAL_1IN02),
        'partialIn',
        'partialWindow left8 right8 top8 bottom8 00',
      ],
      oldAndNew(0, 1),
    ),
  },
  '2in13d': {
    size: [104, 212],
    reset: [200, 5],
    chip: 'UC8151',
    markings: ['GDEW0213I5F', 'WFT0213CZ16'],
    full: recipe(initFlexible('bf 0d', '28'), FROM_BLACK, [
      'vcom 00',
      WHITE_BORDER,
      ...tables.FULL_2IN13D,
    ]),
    // This data interval makes 1 black.
    partial: recipe([...initFlexible('bf 0d', '28'), ...narrowWindow('28')], oldAndNew(1, 0), [
      'vcom 03',
      'dataInterval 47',
      ...tables.PARTIAL_2IN13D,
    ]),
  },
  '2in7': {
    size: [176, 264],
    reset: [200, 5],
    chip: 'IL91874',
    markings: ['GDEW027W3', 'WFI0190CZ22'],
    limits: { selectPerByte: true },
    full: recipe(
      [
        `${SUPPLY} 09`,
        ...START_2IN7,
        'panelSetting af',
        'frameRate 3a',
        'dataInterval 57',
        'vcom 12',
        ...tables.FULL_2IN7,
      ],
      FROM_WHITE,
    ),
    grey4: recipe(
      [
        SUPPLY,
        ...START_2IN7,
        'panelSetting bf',
        'frameRate 90',
        RESOLUTION,
        'vcom 12',
        'dataInterval 57',
      ],
      GREYS_BY_TABLE,
      tables.GREYS_2IN7,
    ),
  },
  '2in9d': {
    size: [128, 296],
    reset: [20, 5, 3],
    chip: 'UC8151',
    markings: ['GDEW029I6FD', 'WFT0290CZ10'],
    full: recipe([...POWER_ON, 'panelSetting 1f', NARROW_RESOLUTION, WHITE_BORDER], FROM_BLACK),
    partial: recipe(
      [...initFlexible('bf', '12'), WHITE_BORDER, ...tables.PARTIAL_2IN13D, ...narrowWindow('28')],
      oldAndNew(0, 1),
    ),
  },
  '3in52': {
    size: [240, 360],
    full: {
      init: [
        'panelSetting ff 01',
        'powerSetting 03 10 3f 3f 03',
        'booster 37 3d 3d',
        'gateSourceGap 22',
        'vcom 07',
        'frameRate 09',
        'powerSaving 88',
        NARROW_RESOLUTION,
        'dataInterval b7',
      ],
      planes: [{ command: 'writeData2', codes: [0, 1] }],
      beforeRefresh: tables.FULL_3IN52,
      // Powers on, refreshes and powers off.
      refresh: 'autoSequence a5',
      powerDown: [DEEP_SLEEP],
    },
  },
  '4in2': {
    size: [400, 300],
    reset: [10, 2, 3],
    chip: 'UC8176',
    markings: ['GDEW042T2', 'WFT042CZ15'],
    full: recipe(
      [...init4in2(SUPPLY, 'bf'), WHITE_BORDER, ...tables.FULL_4IN2],
      FROM_WHITE,
      [],
      POWER_DOWN,
    ),
    partial: recipe(
      [...init4in2(SUPPLY, 'bf'), 'dataInterval d7', ...tables.PARTIAL_4IN2, ...WIDE_WINDOW],
      oldAndNew(0, 1),
      [],
      POWER_DOWN,
    ),
    grey4: recipe(
      [...init4in2(`${SUPPLY} 13`, '3f'), WHITE_BORDER],
      GREYS_BY_TABLE,
      tables.GREYS_4IN2,
      POWER_DOWN,
    ),
  },
});
