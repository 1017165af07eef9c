// From 3.7 inches.
import type { Instruction, Plane } from '../../core/recipe.js';
import { waveshare } from '../makers.js';
import {
  ANALOG_OFF,
  ANALOG_ON,
  IGNORE_OLD,
  IN_BOTH_PLANES,
  OVER_BLACK,
  USE_OLD,
  DUAL,
  FILL_RAM,
  GATES,
  GREYS_BLACK_HIGH,
  GREYS_WHITE_HIGH,
  INIT_13IN3,
  init7in5Hd,
  INTERNAL_SENSOR,
  KEEP_BORDER,
  LOAD_OTP,
  LOADED_FULL,
  LOADED_PARTIAL,
  loadOtpAt,
  OLD_AND_NEW,
  onBothChips,
  OTP_AT_SET_TEMPERATURE,
  OTP_FULL,
  OTP_PARTIAL,
  partialWithTable,
  PICTURE,
  recipe,
  RESET,
  SLEEP_WITHOUT_RAM,
  SSD16XX_MONO,
  strongBooster,
  voltages,
  WHITE_BORDER,
} from './recipes.js';
import * as tables from './waveforms.js';

const levels = (vcom: string, gate = '17') => voltages(gate, '41 a8 32', vcom);

const INTERLACED = [
  ...RESET,
  INTERNAL_SENSOR,
  strongBooster('80'),
  'driverOutput lastGate 02',
  'border 01',
];
const INTERLACED_FROM_OTP = {
  chip: 'SSD1677',
  bonding: { mirrorY: true },
  full: recipe(INTERLACED, PICTURE, OTP_FULL),
  fast: recipe([...INTERLACED, 'writeTemperature 6a'], PICTURE, OTP_AT_SET_TEMPERATURE),
  partial: recipe([...INTERLACED, KEEP_BORDER], OLD_AND_NEW, OTP_PARTIAL),
};

function recipe3in7(options: string, table: Instruction, planes: Plane[], sequence: Instruction) {
  const init = [
    ...RESET,
    ...FILL_RAM,
    GATES,
    ...levels('44', '00'),
    'border 03',
    strongBooster('c0'),
    INTERNAL_SENSOR,
    `displayOptions ${options}`,
    table,
  ];
  return recipe(init, planes, sequence, SLEEP_WITHOUT_RAM);
}

function recipe5in79(init: readonly Instruction[], planes: Plane[], sequence: Instruction) {
  return recipe([...RESET, ...init], onBothChips(planes), sequence, SLEEP_WITHOUT_RAM);
}

const INIT_4IN2 = [...RESET, IGNORE_OLD, WHITE_BORDER];
const USE_BOTH = [...RESET, USE_OLD];
const OFF_WITHOUT_RAM = [...ANALOG_OFF, ...SLEEP_WITHOUT_RAM];

export const PANELS = waveshare(SSD16XX_MONO, {
  '3in7': {
    size: [280, 480],
    reset: [200, 5],
    chip: 'SSD1677',
    markings: ['ED037TC1', 'ICA-FU-20'],
    // The driver's one-bit table drives only changes, so a full refresh takes the grey one.
    refreshMs: { full: 6000 },
    full: recipe3in7('00*10', tables.GREYS_3IN7, IN_BOTH_PLANES, LOADED_FULL),
    partial: recipe3in7('00 ff*4 4f ff*4', tables.PARTIAL_3IN7, OLD_AND_NEW, LOADED_PARTIAL),
    grey4: recipe3in7('00*10', tables.GREYS_3IN7, GREYS_WHITE_HIGH, LOADED_FULL),
  },
  '3in97': {
    ...INTERLACED_FROM_OTP,
    size: [800, 480],
    aliases: ['gdem0397t81'],
    markings: ['GDEM0397T81', 'FPC-7750'],
    grey4: recipe([...INTERLACED, 'writeTemperature 5a'], GREYS_BLACK_HIGH, OTP_AT_SET_TEMPERATURE),
  },
  '4in2_V2': {
    size: [400, 300],
    aliases: ['gdey042t81'],
    reset: [100, 2],
    chip: 'SSD1683',
    markings: ['GDEY042T81'],
    full: recipe(INIT_4IN2, IN_BOTH_PLANES, OTP_FULL),
    fast: recipe([...INIT_4IN2, ...loadOtpAt('6e')], IN_BOTH_PLANES, LOADED_FULL),
    partial: recipe([...USE_BOTH, KEEP_BORDER], OLD_AND_NEW, OTP_PARTIAL),
    grey4: recipe(
      [
        ...USE_BOTH,
        'border 03',
        'booster 8b 9c a4 0f',
        tables.GREYS_4IN2_V2,
        'waveformEnd 07',
        ...levels('30'),
      ],
      GREYS_WHITE_HIGH,
      LOADED_PARTIAL,
    ),
  },
  '4in26': {
    ...INTERLACED_FROM_OTP,
    size: [800, 480],
    aliases: ['gdeq0426t82'],
    reset: [20, 2],
    markings: ['GDEQ0426T82', 'P426010-MF1-A'],
    fast: recipe([...INTERLACED, ...loadOtpAt('5a')], PICTURE, LOADED_FULL),
    grey4: recipe(
      [...INTERLACED, tables.GREYS_4IN26, ...levels('30')],
      GREYS_BLACK_HIGH,
      LOADED_FULL,
    ),
  },
  '5in0': { ...INTERLACED_FROM_OTP, size: [960, 552], reset: [20, 2] },
  '5in79': {
    size: [792, 272],
    aliases: ['gdey0579t93'],
    reset: [200, 1],
    chip: 'SSD1683',
    markings: ['GDEY0579T93', 'FPC-E004'],
    bonding: DUAL,
    full: recipe5in79([], OVER_BLACK, OTP_FULL),
    fast: recipe5in79(
      [INTERNAL_SENSOR, ...LOAD_OTP, ...loadOtpAt('64 00')],
      OVER_BLACK,
      LOADED_FULL,
    ),
    partial: {
      ...recipe5in79([KEEP_BORDER, ...ANALOG_ON], OLD_AND_NEW, OTP_PARTIAL),
      powerDown: OFF_WITHOUT_RAM,
    },
    grey4: recipe5in79(
      ['booster 8b 9c a6 0f', 'border 81', tables.GREYS_5IN79, 'waveformEnd 22', ...levels('40')],
      GREYS_WHITE_HIGH,
      LOADED_PARTIAL,
    ),
  },
  '7in5_HD': {
    size: [880, 528],
    chip: 'SSD1677',
    refreshMs: { full: 7000 },
    full: recipe(init7in5Hd(WHITE_BORDER), PICTURE, OTP_FULL),
  },
  '13in3k': {
    size: [960, 680],
    reset: [20, 2],
    chip: 'SSD1677',
    markings: ['GDEM133T91', 'FPC-7701'],
    refreshMs: { full: 7000 },
    full: recipe([...INIT_13IN3, WHITE_BORDER], PICTURE, OTP_FULL, SLEEP_WITHOUT_RAM),
    partial: {
      ...partialWithTable([...INIT_13IN3, tables.PARTIAL_13IN3K, ...levels('18')], LOADED_PARTIAL),
      powerDown: OFF_WITHOUT_RAM,
    },
    grey4: recipe(
      [...INIT_13IN3, 'border 00', tables.GREYS_13IN3K, ...levels('30')],
      GREYS_BLACK_HIGH,
      LOADED_FULL,
      SLEEP_WITHOUT_RAM,
    ),
  },
});
