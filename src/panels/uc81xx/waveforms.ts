// Tables from Waveshare's e-Paper drivers (MIT licence) unless noted, named after their driver.
import type { Instruction } from '../../core/recipe.js';
import { padded } from '../padded.js';

/** Seven groups. Each has four 2-bit levels in one byte, four frame counts and a repeat count. */
function table(name: string, ...groups: string[]): Instruction {
  return `${name} ${padded(groups, 6, 7)}`;
}

/** On the smaller chips the VCOM table has two more bytes. */
export function longVcomTable(...groups: string[]): Instruction {
  return `${table('vcomTable', ...groups)} 00 00`;
}

/** The IL91874 takes them first. */
function il91874VcomTable(...groups: string[]): Instruction {
  return table('vcomTable 00 00', ...groups);
}

/** The same groups whatever a pixel showed before. */
export function byTarget(toWhite: string[], toBlack: string[]): Instruction[] {
  return [
    table('whiteToWhiteTable', ...toWhite),
    table('blackToWhiteTable', ...toWhite),
    table('whiteToBlackTable', ...toBlack),
    table('blackToBlackTable', ...toBlack),
  ];
}

/** One group, in which only the pixels that change are driven. */
function changesOnly(frames: string, toWhite: string, toBlack: string): Instruction[] {
  return [
    table('whiteToWhiteTable', `00 ${frames}`),
    table('blackToWhiteTable', `${toWhite} ${frames}`),
    table('whiteToBlackTable', `${toBlack} ${frames}`),
    table('blackToBlackTable', `00 ${frames}`),
  ];
}

function partial(frames: string, toWhite: string, toBlack: string): Instruction[] {
  return [longVcomTable(`00 ${frames}`), ...changesOnly(frames, toWhite, toBlack)];
}

/** From Adafruit's EPD library (MIT licence): 14 frames at 50 Hz. */
export const PARTIAL_1IN54 = partial('01 0e 00 00 01', '20', '10');
export const PARTIAL_2IN13D = partial('19 01 00 00 01', '80', '40');
export const PARTIAL_4IN2 = partial('01 20 01 00 01', '20', '10');

const GREY_STATES = [
  table(
    'whiteToWhiteTable',
    '40 0a 00 00 00 01',
    '90 14 14 00 00 01',
    '10 14 0a 00 00 01',
    'a0 13 01 00 00 01',
  ),
  table(
    'blackToWhiteTable',
    '40 0a 00 00 00 01',
    '90 14 14 00 00 01',
    '00 14 0a 00 00 01',
    '99 0c 01 03 04 01',
  ),
  table(
    'whiteToBlackTable',
    '40 0a 00 00 00 01',
    '90 14 14 00 00 01',
    '00 14 0a 00 00 01',
    '99 0b 04 04 01 01',
  ),
  table(
    'blackToBlackTable',
    '80 0a 00 00 00 01',
    '90 14 14 00 00 01',
    '20 14 0a 00 00 01',
    '50 13 01 00 00 01',
  ),
  table(
    'borderTable',
    '40 0a 00 00 00 01',
    '90 14 14 00 00 01',
    '10 14 0a 00 00 01',
    'a0 13 01 00 00 01',
  ),
];
const GREY_VCOM = [
  '00 0a 00 00 00 01',
  '60 14 14 00 00 01',
  '00 14 00 00 00 01',
  '00 13 0a 01 00 01',
];
/** Good Display and Adafruit have the same tables for the GDEW0154T8. */
export const GREYS_44 = [longVcomTable(...GREY_VCOM), ...GREY_STATES];
export const GREYS_4IN2 = [table('vcomTable', ...GREY_VCOM), ...GREY_STATES];
export const GREYS_2IN7 = [il91874VcomTable(...GREY_VCOM), ...GREY_STATES];

export const FULL_1IN02 = [
  table('whiteToBlackTable', '60 5a 5a 00 00 01'),
  table('blackToBlackTable', '90 5a 5a 00 00 01'),
];

export const PARTIAL_1IN02 = [
  table('whiteToBlackTable', '60 01 01 00 00 01', '80 1f 00 00 00 01'),
  table('blackToBlackTable', '90 01 01 00 00 01', '40 1f 00 00 00 01'),
];

/** The IL0376F has its own layout, and uses these opcodes for VCOM, white, black, two greys and red. */
export const FULL_1IN54B = [
  'vcomTable 0e 14 01 0a 06 04 0a 0a 0f 03 03 0c 06 0a 00',
  'whiteToWhiteTable 0e 14 01 0a 46 04 8a 4a 0f 83 43 0c 86 0a 04',
  'blackToWhiteTable 0e 14 01 8a 06 04 8a 4a 0f 83 43 0c 06 4a 04',
  'whiteToBlackTable 8e 94 01 8a 06 04 8a 4a 0f 83 43 0c 06 0a 04',
  'blackToBlackTable 8e 94 01 8a 06 04 8a 4a 0f 83 43 0c 06 0a 04',
  'borderTable 03 1d 01 01 08 23 37 37 01 00*6',
  'redTable0 83 5d 01 81 48 23 77 77 01 00*6',
  'redTable1 03 1d 01 01 08 23 37 37 01 00*6',
];

const CLASSIC_VCOM = [
  '00 08 00 00 00 02',
  '60 28 28 00 00 01',
  '00 14 00 00 00 01',
  '00 12 12 00 00 01',
];
const CLASSIC = byTarget(
  ['40 08 00 00 00 02', '90 28 28 00 00 01', '40 14 00 00 00 01', 'a0 12 12 00 00 01'],
  ['80 08 00 00 00 02', '90 28 28 00 00 01', '80 14 00 00 00 01', '50 12 12 00 00 01'],
);

export const FULL_2IN13D = [
  longVcomTable(...CLASSIC_VCOM),
  ...CLASSIC.with(
    1,
    table(
      'blackToWhiteTable',
      '40 17 00 00 00 02',
      '90 0f 0f 00 00 03',
      '40 0a 01 00 00 01',
      'a0 0e 0e 00 00 02',
    ),
  ),
];

/** The 2.7-inch tables with the VCOM table of the 2.13-inch (D), for the first UC8151 panels. */
export const FULL_UC8151 = [longVcomTable(...CLASSIC_VCOM), ...CLASSIC];

export const FULL_2IN7 = [il91874VcomTable(...CLASSIC_VCOM), ...CLASSIC];

const FRAMES_2IN7B = [
  '1a 1a 00 00 01',
  '0a 0a 00 00 08',
  '0e 01 0e 01 10',
  '0a 0a 00 00 08',
  '04 10 00 00 05',
  '03 0e 00 00 0a',
  '23 00 00 00 01',
];

function withLevels(levels: string): string[] {
  return levels.split(' ').map((level, group) => `${level} ${FRAMES_2IN7B[group] ?? ''}`);
}

export const FULL_2IN7B = [
  il91874VcomTable(...withLevels('00 00 00 00 00 00 00')),
  table('whiteToWhiteTable', ...withLevels('90 40 84 80 00 00 00')),
  table('blackToWhiteTable', ...withLevels('a0 00 84 90 b0 b0 c0')),
  table('whiteToBlackTable', ...withLevels('90 40 84 80 00 00 00')),
  table('blackToBlackTable', ...withLevels('90 20 84 10 00 00 00')),
];

export const FULL_3IN52 = [
  'vcomTable 01 0f 0f 0f 01 01 01 00*49',
  'whiteToWhiteTable 01 4f 8f 0f 01 01 01 00*35',
  'blackToBlackTable 01 0f 8f 4f 01 01 01 00*35',
  'blackToWhiteTable 01 0f 8f 0f 01 01 01 00*49',
  'whiteToBlackTable 01 4f 8f 4f 01 01 01 00*35',
];

export const FULL_4IN2 = [
  longVcomTable('00 08 08 00 00 02', '00 0f 0f 00 00 01', '00 08 08 00 00 02'),
  table('whiteToWhiteTable', '50 08 08 00 00 02', '90 0f 0f 00 00 01', 'a0 08 08 00 00 02'),
  table('blackToWhiteTable', '50 08 08 00 00 02', '90 0f 0f 00 00 01', 'a0 08 08 00 00 02'),
  table('whiteToBlackTable', '20 08 08 00 00 02', '90 0f 0f 00 00 01', '10 08 08 00 00 02'),
  table('blackToBlackTable', 'a0 08 08 00 00 02', '90 0f 0f 00 00 01', '50 08 08 00 00 02'),
];

export const FULL_7IN5_V2_OLD = [
  table('vcomTable', '00 0f 0f 00 00 01', '00 0f 01 0f 01 02', '00 0f 0f 00 00 01'),
  ...byTarget(
    ['10 0f 0f 00 00 01', '84 0f 01 0f 01 02', '20 0f 0f 00 00 01'],
    ['80 0f 0f 00 00 01', '84 0f 01 0f 01 02', '40 0f 0f 00 00 01'],
  ),
];

export const FAST_7IN5_V2_OLD = [
  table('vcomTable', '00 32 32 00 00 01', '00 0a 0a', '00 28'),
  ...byTarget(
    ['60 32 32 00 00 01', '60 0a 0a', '80 28'],
    ['90 32 32 00 00 01', '60 0a 0a', '40 28'],
  ),
];

export const PARTIAL_7IN5_V2_OLD = [
  table('vcomTable', '00 14 02 00 00 01'),
  table('whiteToWhiteTable', '20 14 02 00 00 01'),
  table('blackToWhiteTable', '80 14 02 00 00 01'),
  table('whiteToBlackTable', '40 14 02 00 00 01'),
  table('blackToBlackTable', '00 14 02 00 00 01'),
];
