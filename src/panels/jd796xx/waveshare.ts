import type { Instruction, Recipe } from '../../core/recipe.js';
import { waveshare } from '../makers.js';
import { POWER_ON, RESOLUTION, SLOW_POWER_ON } from '../power.js';
import {
  BOOSTER,
  CLOSING,
  fastBeforePowerOn,
  FROM_ORIGIN,
  INIT_4IN2,
  initLarge,
  INTERNAL_SENSOR,
  loadAt,
  WHITE_BORDER,
  JD796XX,
  OPENING,
  PIXELS,
  recipe,
  REFERENCE,
  SAVING,
  SUPPLY,
  TIMING,
  TUNING,
} from './recipes.js';

const UNLOCK = 'undocumented66 49 55 13 5d';

function fastAfterPowerOn(init: readonly Instruction[], temperature: string) {
  return { full: recipe(...init), fast: recipe(...init, ...loadAt(temperature)) };
}

function firstGeneration(setting: string, booster: string): Recipe {
  const init = [
    UNLOCK,
    'undocumented66 49 55',
    'undocumentedB0 03',
    `panelSetting ${setting}`,
    'powerOffSequence 00',
    'undocumentedF0 f6 0d 00 00 00',
    `booster ${booster}`,
    INTERNAL_SENSOR,
    'dataInterval 30',
    'gateSourceGap 0c 05',
    'resolution width8 height16',
    'undocumented84 01',
    'undocumented68 01',
    ...SLOW_POWER_ON,
  ];
  return { ...recipe(...init), beforeRefresh: ['undocumented68 00'], refresh: 'refresh 01' };
}

const large = (booster: string) => recipe(...initLarge(booster), ...POWER_ON);

/** The 3.7-inch driver brackets its writes to undocumented registers. */
const extended = (...lines: Instruction[]) => ['undocumentedFF a5', ...lines, 'undocumentedFF e3'];
const TUNING_3IN7 = ['undocumentedDC 01', 'undocumentedDD 08', 'undocumentedDE 41'];

const INIT_5IN83 = [
  'undocumented4D 78',
  'panelSetting 2f 29',
  'powerSaving 88',
  WHITE_BORDER,
  RESOLUTION,
  'scanStart 00 10 00 00',
  'undocumentedE9 01',
];

export const PANELS = waveshare(JD796XX, {
  '1in54g': {
    size: [200, 200],
    aliases: ['gdem0154f51h'],
    chip: 'JD79660',
    markings: ['GDEM0154F51H', 'FPC-8101'],
    ...fastAfterPowerOn(
      [
        ...OPENING,
        'booster 0d 12 30 20 19 2a 22',
        WHITE_BORDER,
        RESOLUTION,
        ...CLOSING,
        ...POWER_ON,
      ],
      '5d',
    ),
  },
  '1in64g': { size: [168, 168], full: firstGeneration('4f 6b', 'cf df 0f') },
  '2in13g': {
    size: [122, 250],
    aliases: ['gdey0213f51'],
    chip: 'JD79661',
    markings: ['GDEY0213F51', 'FPC-A002'],
    full: { ...REFERENCE, planes: [{ ...PIXELS, columns: [0, 128] }] },
  },
  '2in13g_V2': {
    size: [122, 250],
    full: recipe(RESOLUTION, 'undocumentedE9 01', ...POWER_ON),
    fast: recipe(RESOLUTION, ...loadAt('5a', 'loadWaveform'), 'undocumentedE9 01', ...POWER_ON),
  },
  '2in15g': {
    size: [160, 296],
    full: recipe(
      ...OPENING,
      ...SUPPLY,
      BOOSTER,
      'frameRate 02',
      INTERNAL_SENSOR,
      ...TIMING,
      RESOLUTION,
      FROM_ORIGIN,
      ...SAVING,
      'cascade 00',
      ...TUNING,
      'undocumentedE9 01',
      ...POWER_ON,
    ),
  },
  '2in36g': { size: [168, 296], full: firstGeneration('4f 69', 'cf de 0f') },
  '2in9g': {
    size: [128, 296],
    ...fastBeforePowerOn(
      [
        ...OPENING,
        ...SUPPLY,
        BOOSTER,
        INTERNAL_SENSOR,
        ...TIMING,
        RESOLUTION,
        FROM_ORIGIN,
        ...SAVING,
        ...TUNING,
        ...CLOSING,
      ],
      loadAt('5a', 'loadWaveform'),
    ),
  },
  '3in0g': {
    size: [168, 400],
    full: {
      ...recipe(
        `${UNLOCK} 05 10`,
        'undocumentedB0 00',
        'powerSetting 0f 00',
        'panelSetting 4f 6b',
        'booster d7 de 12',
        RESOLUTION,
        WHITE_BORDER,
        'gateSourceGap 0c 05',
        'powerSaving ff',
        'undocumented84 00',
        ...SLOW_POWER_ON,
      ),
      refresh: 'refresh 01',
    },
  },
  '3in5g': {
    size: [184, 384],
    aliases: ['gdem035f51'],
    chip: 'JD79667',
    markings: ['GDEM035F51', 'FPC-8500'],
    ...fastAfterPowerOn(
      [
        `${UNLOCK} 05 10`,
        ...OPENING,
        ...SUPPLY,
        BOOSTER,
        ...TIMING,
        RESOLUTION,
        ...SAVING,
        'undocumentedB6 6f',
        'undocumentedB4 d0',
        ...CLOSING,
        ...POWER_ON,
      ],
      '5c',
    ),
  },
  '3in7g': {
    size: [240, 416],
    ...fastAfterPowerOn(
      [
        'panelSetting 0f 29',
        'powerSetting 07 00 22 78 0a 22',
        'powerOffSequence 10 54 44',
        'booster c0 c0 c0',
        'frameRate 08',
        INTERNAL_SENSOR,
        ...TIMING,
        RESOLUTION,
        FROM_ORIGIN,
        ...SAVING,
        ...extended(
          'undocumentedEF 01 1e 0a 1b 0b 17',
          'undocumentedC3 fd',
          ...TUNING_3IN7,
          'undocumentedFD 01',
          'undocumentedE8 03',
          'undocumentedDA 07',
          'undocumentedC9 00',
          'undocumentedA8 0f',
        ),
        'undocumentedE9 01',
        ...POWER_ON,
        ...extended('undocumentedEF 03 1e 0a 1b 0e 15', ...TUNING_3IN7),
      ],
      '5b',
    ),
  },
  '3in97g': {
    size: [800, 480],
    aliases: ['gdem0397f81'],
    chip: 'SSD2677',
    markings: ['GDEM0397F81', 'FPC7750'],
    bonding: { mirrorX: true },
    ...fastBeforePowerOn(
      // The driver scans 680 gates for the 480 rows.
      [
        'panelSetting 2b 29',
        'booster 0f 8b 93 c1',
        WHITE_BORDER,
        'frameRate 08',
        'resolution width16 02 a8',
        'undocumented62 76 76 76 5a 9d 8a 76 62',
        FROM_ORIGIN,
        'cascade 10',
        'undocumentedE7 a4',
        'undocumentedE9 01',
      ],
      [
        'undocumentedEF 01',
        'undocumentedF6 20',
        'undocumentedEF 00',
        ...loadAt('5c', 'loadWaveform 00', '12'),
      ],
    ),
  },
  '4in2g': {
    size: [400, 300],
    chip: 'HX8717',
    markings: ['GDEY0420F51'],
    refreshMs: { full: 30_000 },
    full: recipe(...INIT_4IN2, ...POWER_ON),
  },
  '5in79g': {
    size: [792, 272],
    reset: [200, 1],
    chip: 'HX8717',
    markings: ['GDEY0579F51', 'FPC-E009'],
    bonding: { dual: true, foldedGates: true },
    full: {
      ...recipe(
        'selectChip 01',
        'panelSetting 03 29',
        'selectChip 02',
        'panelSetting 07 29',
        'selectChip 00',
        'dataInterval 97',
        RESOLUTION,
        'booster 38 38 38 00',
        'undocumentedE9 01',
        'cascade 01',
        ...POWER_ON,
      ),
      planes: [
        { ...PIXELS, columns: [0, 396], before: ['selectChip 02'] },
        { ...PIXELS, columns: [396, 396], before: ['selectChip 01'] },
      ],
      beforeRefresh: ['selectChip 00'],
      powerDown: ['selectChip 00', ...REFERENCE.powerDown],
    },
  },
  '5in83g': {
    size: [648, 480],
    bonding: { sourceOffset: 16 },
    sources: ['Waveshare EPD_5in83g.c'],
    full: recipe(...INIT_5IN83, 'frameRate 08', ...POWER_ON),
    fast: recipe(...INIT_5IN83, ...POWER_ON, ...loadAt('68', 'loadWaveform')),
  },
  '7in5h': { size: [800, 480], full: large('0f 8b 93 a1') },
  '10in2g': { size: [960, 640], full: large('0f 8b 93 c1') },
});
