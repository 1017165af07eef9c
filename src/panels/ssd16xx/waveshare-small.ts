// Up to 2.9 inches.
import { waveshare } from '../makers.js';
import {
  ANALOG_OFF,
  ANALOG_ON,
  BLOCK_CONTROL,
  firstGeneration,
  initSsd1675,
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
  SLEEP_WITHOUT_RAM,
  SSD16XX_MONO,
  withLevels,
  WHITE_BORDER,
} from './recipes.js';
import * as tables from './waveforms.js';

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
const init2in13V2 = (vcom: string) => [...RESET, ...initSsd1675(vcom)];

export const PANELS = waveshare(SSD16XX_MONO, {
  '1in54': {
    size: [200, 200],
    reset: [200, 5],
    chip: 'IL3829',
    markings: ['GDEP015OC1', 'WFC0000CZ07'],
    ...firstGeneration('a8', tables.FULL_1IN54, tables.PARTIAL_1IN54),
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
    ...firstGeneration('a8', tables.FULL_2IN13, tables.PARTIAL_2IN13, 'border 03'),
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
    ...firstGeneration('a8', tables.FULL_2IN9, tables.PARTIAL_1IN54),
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
