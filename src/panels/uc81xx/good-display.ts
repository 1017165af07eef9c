// Good Display's bare panels, as GxEPD2 drives them unless an entry names other sources.
// GxEPD2 writes the picture with its settings for a partial refresh. Those that its full refresh
// does not replace are still in force then, so they are sent here too.
import type { Instruction, Plane, Recipe } from '../../core/recipe.js';
import { restedLimits, type Entry } from '../entry.js';
import { byPartNumber } from '../makers.js';
import { POWER_DOWN, POWER_ON, RESOLUTION } from '../power.js';
import * as uc from './recipes.js';
import { BOOSTER, FROM_WHITE, NARROW_RESOLUTION, SUPPLY, WHITE_BORDER } from './recipes.js';
import * as tables from './waveforms.js';

const FROM_OTP = 'panelSetting 1f';

function drawn(settings: readonly Instruction[], planes: readonly Plane[] = FROM_WHITE): Recipe {
  return uc.recipe([...settings, ...POWER_ON], planes, [], POWER_DOWN);
}

const withTables = (redLevel: string, setting: string) => [
  `${SUPPLY} ${redLevel}`,
  BOOSTER,
  ...POWER_ON,
  `panelSetting ${setting}`,
  'frameRate 3c',
  NARROW_RESOLUTION,
  'vcom 12',
];
const fromOtp = (setting: string) => [
  ...POWER_ON,
  `panelSetting ${setting}`,
  NARROW_RESOLUTION,
  WHITE_BORDER,
];

const WITH_DATASHEET = {
  size: [152, 152],
  trust: 'datasheet-and-trace',
  limits: restedLimits(50),
  refreshMs: { full: 8000, partial: 500 },
  partial: uc.recipe(
    [
      ...withTables('03', 'bf 0d'),
      'dataInterval 17',
      ...tables.PARTIAL_1IN54,
      ...uc.narrowWindow('01'),
    ],
    uc.oldAndNew(0, 1),
  ),
  grey4: uc.recipe([...withTables('13', '3f'), WHITE_BORDER], uc.GREYS_BY_TABLE, tables.GREYS_44),
} satisfies Partial<Entry>;

const NARROW = [FROM_OTP, NARROW_RESOLUTION, WHITE_BORDER];
/** The panels whose part numbers end in M01, M06 and M21. */
const seriesM = (supply: Instruction, booster: Instruction) =>
  drawn([...NARROW, supply, booster, 'frameRate 3c', 'vcom 12']);
/** Those that end in D. */
const SERIES_D = drawn([...NARROW, 'vcom 08'], uc.SAME_TWICE);

/** The first panels take their waveform from the host. */
function firstSeries(vcom: string, border: Instruction): Recipe {
  const settings = [`${SUPPLY} 03`, BOOSTER, 'panelSetting bf 0d', 'frameRate 3a'];
  return drawn([...settings, NARROW_RESOLUTION, `vcom ${vcom}`, border, ...tables.FULL_UC8151]);
}

const init4in2 = (setting: string, vcom: string) => [
  SUPPLY,
  BOOSTER,
  `panelSetting ${setting}`,
  'frameRate 3a',
  RESOLUTION,
  `vcom ${vcom}`,
];

/** The driver sets no resolution, and gives the size of the planes as a window. */
function throughWindow(recipe: Recipe, window: readonly Instruction[]): Recipe {
  return { ...recipe, init: [...recipe.init, ...window], beforeRefresh: ['partialOut'] };
}

function uc8253(partialTemperature: string) {
  const start = ['panelSetting 1e 0d', 'delay 1ms', 'panelSetting 1f 0d'];
  const window = uc.narrowWindow('01');
  const whole = (...forced: Instruction[]) =>
    throughWindow(drawn([...start, ...forced, WHITE_BORDER], uc.SAME_TWICE), window);
  return {
    chip: 'UC8253',
    refreshMs: { partial: 1000 },
    full: whole(),
    fast: whole(...uc.forcedTo('5a')),
    partial: drawn(
      [...start, ...uc.forcedTo(partialTemperature), 'dataInterval d7', ...window],
      uc.oldAndNew(0, 1),
    ),
  };
}

const EK79655 = {
  chip: 'EK79655',
  markings: ['WFT0583CZ61'],
  full: drawn([uc.UC8179_SUPPLY, FROM_OTP, ...uc.uc8179Scan('29 07'), 'vcom 26']),
};

const INIT_GDEY075T7 = [
  FROM_OTP,
  `${uc.UC8179_SUPPLY} 09`,
  'booster 17 17 28 17',
  ...uc.uc8179Scan('29 07'),
  'powerSaving 22',
];

const MONO = byPartNumber(uc.UC81XX_MONO, {
  GDEW0154T8: {
    ...WITH_DATASHEET,
    inches: 1.54,
    chip: 'UC8151',
    markings: ['WFT0154CZ17'],
    sources: [
      'GDEW0154I9FC datasheet (the same controller)',
      'Good Display sample',
      'Adafruit EPD',
      'GxEPD2',
    ],
    full: uc.recipe([BOOSTER, ...fromOtp('1f 0d')], FROM_WHITE),
  },
  GDEW0154I9FC: {
    ...WITH_DATASHEET,
    inches: 1.54,
    chip: 'UC8151D',
    reset: [10, 10, 3],
    sources: ['GDEW0154I9FC and UC8151D datasheets', 'Good Display sample'],
    borrowedModes: { partial: 'GDEW0154T8', grey4: 'GDEW0154T8' },
    full: uc.recipe(fromOtp('1f'), FROM_WHITE, [], POWER_DOWN),
  },
  GDEW0102T4: {
    inches: 1.02,
    size: [80, 128],
    chip: 'UC8175',
    markings: ['WFT0102CZA2'],
    full: drawn(uc.initUc8175('4f', '13', '57'), uc.SAME_TWICE),
  },
  GDEW0154M10: {
    inches: 1.54,
    size: [152, 152],
    chip: 'UC8151D',
    markings: ['WFT0154CZ17'],
    full: drawn([...NARROW, 'powerSetting 03 00 21 21 03', 'vcom 12']),
  },
  GDEW0213I5F: {
    inches: 2.13,
    size: [104, 212],
    chip: 'UC8151',
    markings: ['WFT0213CZ16'],
    refreshMs: { full: 2100 },
    full: firstSeries('08', WHITE_BORDER),
  },
  GDEW0213M21: {
    inches: 2.13,
    size: [104, 212],
    chip: 'UC8151',
    markings: ['WFT0213CZ16'],
    full: seriesM(SUPPLY, 'booster 17 17 1f'),
  },
  GDEW0213T5D: {
    inches: 2.13,
    size: [104, 212],
    chip: 'UC8151D',
    markings: ['WFT0213CZ16'],
    full: SERIES_D,
  },
  GDEW026M01: {
    inches: 2.6,
    size: [152, 296],
    chip: 'UC8151',
    markings: ['WFT0260CZB2'],
    full: seriesM(SUPPLY, 'booster 17 17 1f'),
  },
  GDEW026T0: {
    inches: 2.6,
    size: [152, 296],
    chip: 'UC8151',
    markings: ['WFT0154CZ17'],
    refreshMs: { full: 1600 },
    full: firstSeries('1c', 'dataInterval 17'),
  },
  GDEW027W3: {
    inches: 2.7,
    size: [176, 264],
    chip: 'EK79652',
    markings: ['WFI0190CZ22'],
    limits: { selectPerByte: true },
    refreshMs: { full: 2000 },
    full: drawn([
      SUPPLY,
      'booster 07 07 17',
      'partialRefresh 00',
      'panelSetting bf',
      'frameRate 3a',
      RESOLUTION,
      'vcom 08',
      WHITE_BORDER,
      ...tables.FULL_2IN7,
    ]),
  },
  GDEW029M06: {
    inches: 2.9,
    size: [128, 296],
    chip: 'UC8151D',
    markings: ['WFT0290CZ10'],
    full: seriesM(`${SUPPLY} 03`, BOOSTER),
  },
  GDEW029T5: {
    inches: 2.9,
    size: [128, 296],
    chip: 'UC8151',
    markings: ['WFT0290CZ10'],
    refreshMs: { full: 2100 },
    full: firstSeries('08', WHITE_BORDER),
  },
  GDEW029T5D: {
    inches: 2.9,
    size: [128, 296],
    chip: 'UC8151D',
    aliases: ['gdew029i6fd'],
    markings: ['GDEW029I6FD', 'WFT0290CZ10'],
    full: SERIES_D,
  },
  GDEQ031T10: { inches: 3.1, size: [240, 320], markings: ['KEGMO 3100'], ...uc8253('79') },
  GDEY037T03: { inches: 3.7, size: [240, 416], markings: ['FPC-F002'], ...uc8253('6e') },
  GDEW0371W7: {
    inches: 3.71,
    size: [240, 416],
    chip: 'UC8171',
    full: {
      ...drawn([
        uc.UC8179_SUPPLY,
        'booster 17 17 1d',
        FROM_OTP,
        NARROW_RESOLUTION,
        'vcom 1c',
        'dataInterval 29 07',
      ]),
      powerDown: ['powerOffSequence 30', ...POWER_DOWN],
    },
  },
  GDEW042M01: {
    inches: 4.2,
    size: [400, 300],
    chip: 'UC8176',
    markings: ['WFT042CZ15'],
    full: drawn([...init4in2('1f 0d', '1a'), WHITE_BORDER]),
  },
  GDEW042T2: {
    inches: 4.2,
    size: [400, 300],
    chip: 'UC8176',
    markings: ['WFT042CZ15'],
    refreshMs: { full: 1600 },
    full: drawn([...init4in2('3f', '12'), 'dataInterval d7', ...tables.FULL_UC8151]),
  },
  GDEW0583T8: { inches: 5.83, size: [648, 480], ...EK79655 },
  GDEW075T7: { inches: 7.5, size: [800, 480], ...EK79655 },
  GDEY075T7: {
    inches: 7.5,
    size: [800, 480],
    chip: 'UC8179',
    markings: ['FPC-C001'],
    refreshMs: { partial: 1000 },
    full: drawn([...INIT_GDEY075T7, 'cascade 00', 'selectSensor 00'], uc.FROM_BLACK),
    fast: drawn([...INIT_GDEY075T7, ...uc.forcedTo('5a')], uc.FROM_BLACK),
    partial: drawn(
      [...INIT_GDEY075T7, ...uc.forcedTo('6e'), ...uc.WIDE_WINDOW],
      uc.oldAndNew(0, 1),
    ),
  },
});

const THREE_COLOUR = byPartNumber(uc.UC81XX_RED, {
  GDEQ0583Z31: {
    inches: 5.83,
    size: [648, 480],
    chip: 'UC8179C',
    refreshMs: { full: 30_000 },
    full: throughWindow(
      drawn(['panelSetting 0f', 'dataInterval 11 07'], uc.RED_HIGH),
      uc.WIDE_WINDOW,
    ),
  },
});

export const PANELS = [...MONO, ...THREE_COLOUR];
