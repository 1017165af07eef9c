// Black and white, on the UC8179.
import type { Instruction } from '../../core/recipe.js';
import { waveshare } from '../makers.js';
import { POWER_DOWN, POWER_ON, RESOLUTION } from '../power.js';
import {
  FAST_BOOSTER,
  forcedTo,
  FROM_ORIGIN,
  oldAndNew,
  planes,
  recipe,
  SAME_TWICE,
  uc8179Scan,
  UC81XX_MONO,
  WIDE_WINDOW,
} from './recipes.js';
import * as tables from './waveforms.js';

const FROM_OTP = 'panelSetting 1f';
const CHANGES_ONLY = ['dataInterval a9 07', ...WIDE_WINDOW];
/** 1 is black, and the old plane is the inverse, so that every pixel is driven. */
const FROM_INVERSE = planes([0, 1], [1, 0]);

const special7in5 = (temperature: string) => [
  FROM_OTP,
  'dataInterval 10 07',
  ...POWER_ON,
  FAST_BOOSTER,
  ...forcedTo(temperature),
];

function quickWithTables(waveform: readonly Instruction[]): Instruction[] {
  return [
    'panelSetting 3f',
    'booster 17 17 28 18',
    'dataInterval 22 07',
    'gateSourceGap 22',
    RESOLUTION,
    FROM_ORIGIN,
    ...POWER_ON,
    'endVoltage 02',
    'frameRate 06',
    'powerSetting 17 07 3f 3f 0d',
    'tableOptions 00 00',
    'vcom 1c',
    ...waveform,
  ];
}

export const PANELS = waveshare(UC81XX_MONO, {
  '5in83_V2': {
    size: [648, 480],
    aliases: ['gdeq0583t31'],
    chip: 'UC8179',
    markings: ['GDEQ0583T31', 'P583010-MF1-B'],
    full: recipe([FROM_OTP, ...POWER_ON, 'dataInterval 21 07'], SAME_TWICE),
    fast: recipe([FROM_OTP, 'dataInterval 29 07', ...forcedTo('5a'), ...POWER_ON], SAME_TWICE),
    partial: recipe([FROM_OTP, ...forcedTo('6e'), ...POWER_ON, ...CHANGES_ONLY], oldAndNew(0, 1)),
    grey4: recipe(
      [FROM_OTP, FAST_BOOSTER, 'dataInterval 21 07', ...forcedTo('5f'), ...POWER_ON],
      planes([0, 1, 1, 0], [0, 1, 0, 1]),
    ),
  },
  '7in5_V2': {
    size: [800, 480],
    reset: [20, 2],
    chip: 'UC8179',
    markings: ['GDEY075T7', 'FPC-C001'],
    full: recipe(
      [
        'booster 17 17 28 17',
        'powerSetting 07 07 28 17',
        ...POWER_ON,
        FROM_OTP,
        ...uc8179Scan('10 07'),
      ],
      FROM_INVERSE,
    ),
    fast: recipe(special7in5('5a'), FROM_INVERSE),
    partial: recipe([FROM_OTP, ...POWER_ON, ...forcedTo('6e'), ...CHANGES_ONLY], oldAndNew(0, 1)),
    grey4: recipe(special7in5('5f'), planes([1, 0, 0, 1], [1, 0, 1, 0])),
  },
  '7in5_V2_old': {
    size: [800, 480],
    reset: [20, 2],
    chip: 'UC8179',
    markings: ['GDEW075T7', 'WFT0583CZ61'],
    refreshMs: { fast: 6000 },
    full: recipe(
      [
        'powerSetting 17 17 3f 3f 11',
        'vcom 24',
        'booster 27 27 2f 17',
        'frameRate 06',
        ...POWER_ON,
        'panelSetting 3f',
        ...uc8179Scan('10 07'),
        FROM_ORIGIN,
        ...tables.FULL_7IN5_V2_OLD,
      ],
      FROM_INVERSE,
      [],
      POWER_DOWN,
    ),
    fast: recipe(quickWithTables(tables.FAST_7IN5_V2_OLD), FROM_INVERSE, [], POWER_DOWN),
    partial: recipe(
      [...quickWithTables(tables.PARTIAL_7IN5_V2_OLD), ...CHANGES_ONLY],
      oldAndNew(0, 1),
      [],
      POWER_DOWN,
    ),
  },
});
