// Up to 2.9 inches.
import type { Instruction } from '../../core/recipe.js';
import { waveshare, type Entry } from '../entry.js';
import {
  ANALOG_OFF,
  ANALOG_ON,
  black,
  FROM_SOURCE_8,
  GATES,
  GREYS_BLACK_HIGH,
  INTERNAL_SENSOR,
  KEEP_BORDER,
  LOAD_OTP,
  LOADED_FULL,
  LOADED_PARTIAL,
  loadOtpAt,
  OLD_AND_NEW,
  OTP_FULL,
  OTP_PARTIAL,
  partialWithTable,
  PICTURE,
  recipe,
  RESET,
  SLEEP,
  SLEEP_WITHOUT_RAM,
  SSD16XX_MONO,
  voltages,
  WHITE_BORDER,
} from './recipes.js';
import * as tables from './waveforms.js';

/**
 * These chips have no waveform in OTP, and leave the high voltage on after a refresh. No command
 * writes their old picture: it is whatever was displayed last. So a partial refresh first displays
 * the old picture with a table that drives nothing. No vendor does that, hence `experimentalModes`.
 */
function firstGeneration(
  full: Instruction,
  partial: tables.PartialTables,
  ...border: Instruction[]
) {
  const init = [
    GATES,
    'booster d7 d6 9d',
    'vcom a8',
    'dummyLines 1a',
    'gateLineWidth 08',
    ...border,
  ];
  const powerDown = ['updateSequence c3', 'activate', 'wait 200ms', ...SLEEP];
  const sequence = 'updateSequence c4';
  return {
    experimentalModes: ['partial'],
    full: recipe([...init, full], PICTURE, sequence, powerDown),
    partial: recipe(
      [...init, partial.idle],
      [
        { ...black(0, 1), previous: true },
        { ...black(0, 1), before: [sequence, 'activate', 'wait 1000ms', partial.driving] },
      ],
      sequence,
      powerDown,
    ),
  } satisfies Partial<Entry>;
}

/** A table for the SSD1680 or SSD1681, with the voltages that it was made for. */
function withLevels(table: Instruction, sources: string, vcom: string, end = '22'): Instruction[] {
  return [table, 'wait 10ms', `waveformEnd ${end}`, ...voltages('17', sources, vcom)];
}

const BLOCK_CONTROL = ['analogControl 54', 'digitalControl 3b'];
/** Displays differences, with the high voltage already on, and switches it off. */
const DISPLAY_PARTIAL = 'updateSequence 0f';

const INIT_1IN54 = [
  ...RESET,
  'driverOutput lastGate 01',
  'border 01',
  INTERNAL_SENSOR,
  ...LOAD_OTP,
];
const INIT_2IN13 = [...RESET, GATES, WHITE_BORDER, FROM_SOURCE_8, INTERNAL_SENSOR];
const INIT_2IN9 = [...RESET, GATES, FROM_SOURCE_8];
const init2in13V2 = (vcom: string) => [
  ...RESET,
  ...BLOCK_CONTROL,
  GATES,
  'border 03',
  ...voltages('15', '41 a8 32', vcom),
  'dummyLines 30',
  'gateLineWidth 0a',
];

export const SMALL_SSD16XX_PANELS = waveshare(SSD16XX_MONO, {
  '1in54': {
    size: [200, 200],
    reset: [200, 5],
    chip: 'IL3829',
    markings: ['GDEP015OC1', 'WFC0000CZ07'],
    ...firstGeneration(tables.FULL_1IN54, tables.PARTIAL_1IN54),
  },
  '1in54_V2': {
    size: [200, 200],
    reset: [200, 5],
    chip: 'SSD1681',
    markings: ['GDEH0154D67', 'HINK-E154A07-A1'],
    full: recipe(
      [...INIT_1IN54, ...withLevels(tables.FULL_1IN54_V2, '41 00 32', '20')],
      PICTURE,
      LOADED_FULL,
    ),
    partial: partialWithTable(
      [...INIT_1IN54, ...withLevels(tables.PARTIAL_1IN54_V2, '41 b0 32', '28', '02')],
      LOADED_PARTIAL,
    ),
  },
  '2in13': {
    size: [122, 250],
    reset: [200, 5],
    chip: 'IL3895',
    markings: ['GDE0213B1', 'HINK-E0213-G01'],
    ...firstGeneration(tables.FULL_2IN13, tables.PARTIAL_2IN13, 'border 03'),
  },
  '2in13_V2': {
    size: [122, 250],
    reset: [200, 5],
    chip: 'SSD1675',
    markings: ['GDEH0213B72', 'GDEH0213B73', 'HINK-E0213A22-A0'],
    bonding: { mirrorX: true, mirrorY: true },
    full: recipe(
      [...init2in13V2('55'), tables.FULL_2IN13_V2],
      PICTURE,
      LOADED_FULL,
      SLEEP_WITHOUT_RAM,
    ),
    partial: recipe(
      [
        ...init2in13V2('26'),
        tables.PARTIAL_2IN13_V2,
        'displayOptions 00*4 40 00 00',
        ...ANALOG_ON,
        'border 01',
      ],
      OLD_AND_NEW,
      'updateSequence 0c',
      [...ANALOG_OFF, ...SLEEP_WITHOUT_RAM],
    ),
  },
  '2in13_V3': {
    size: [122, 250],
    reset: [20, 2],
    chip: 'SSD1680',
    bonding: { sourceOffset: 8 },
    full: recipe(
      [...INIT_2IN13, ...withLevels(tables.FULL_2IN13_V3, '41 00 32', '36')],
      PICTURE,
      LOADED_FULL,
    ),
    partial: partialWithTable(
      [...INIT_2IN13, ...withLevels(tables.PARTIAL_2IN13_V3, '41 00 32', '36')],
      DISPLAY_PARTIAL,
    ),
  },
  '2in13_V4': {
    size: [122, 250],
    aliases: ['gdey0213b74'],
    reset: [20, 2],
    chip: 'SSD1680',
    markings: ['GDEY0213B74', 'FPC-A002'],
    bonding: { sourceOffset: 8 },
    full: recipe(INIT_2IN13, PICTURE, OTP_FULL),
    fast: recipe([...INIT_2IN13, ...LOAD_OTP, ...loadOtpAt('64 00')], PICTURE, LOADED_FULL),
    partial: recipe([...INIT_2IN13, KEEP_BORDER], OLD_AND_NEW, OTP_PARTIAL),
  },
  '2in7_V2': {
    size: [176, 264],
    aliases: ['gdey027t91'],
    chip: 'SSD1680',
    markings: ['GDEY027T91'],
    refreshMs: { full: 6000 },
    full: recipe(RESET, PICTURE, OTP_FULL),
    fast: recipe(
      [...RESET, INTERNAL_SENSOR, ...LOAD_OTP, ...loadOtpAt('64 00')],
      PICTURE,
      LOADED_FULL,
    ),
    partial: recipe([...RESET, KEEP_BORDER], OLD_AND_NEW, OTP_PARTIAL),
    grey4: recipe(
      [
        ...RESET,
        ...BLOCK_CONTROL,
        GATES,
        'border 00',
        ...withLevels(tables.GREYS_2IN7_V2, '41 00 32', '1c'),
      ],
      GREYS_BLACK_HIGH,
      LOADED_FULL,
    ),
  },
  '2in9': {
    size: [128, 296],
    aliases: ['gdeh029a1'],
    reset: [200, 5],
    chip: 'IL3820',
    markings: ['GDEH029A1', 'E029A01-FPC-A1'],
    ...firstGeneration(tables.FULL_2IN9, tables.PARTIAL_1IN54),
  },
  '2in9_V2': {
    size: [128, 296],
    reset: [50, 2],
    chip: 'SSD1680',
    markings: ['GDEM029T94', 'FPC-7519'],
    bonding: { sourceOffset: 8 },
    full: recipe(
      [...INIT_2IN9, ...withLevels(tables.FULL_2IN9_V2, '41 00 32', '36')],
      PICTURE,
      LOADED_FULL,
    ),
    fast: recipe(
      [...INIT_2IN9, WHITE_BORDER, ...withLevels(tables.FAST_2IN9_V2, '41 ae 32', '38')],
      PICTURE,
      LOADED_FULL,
    ),
    partial: partialWithTable(
      [...INIT_2IN9, ...withLevels(tables.PARTIAL_2IN9_V2, '41 b0 32', '36')],
      DISPLAY_PARTIAL,
    ),
    grey4: recipe(
      [...RESET, GATES, 'border 04', ...withLevels(tables.GREYS_2IN9_V2, '41 ae 32', '28')],
      GREYS_BLACK_HIGH,
      LOADED_FULL,
    ),
  },
});
