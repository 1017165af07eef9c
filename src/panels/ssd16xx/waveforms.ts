// Tables from Waveshare's e-Paper drivers (MIT licence), each named after the driver it is from.
import type { Instruction } from '../../core/recipe.js';
import { countBytes, padded } from '../padded.js';

interface Shape {
  /** Groups in a table, each with one byte of levels for each pixel state and for VCOM. */
  readonly groups: number;
  readonly timingBytes: number;
}

export const SSD1675: Shape = { groups: 7, timingBytes: 5 };
export const SSD1677: Shape = { groups: 10, timingBytes: 5 };
export const SSD1680: Shape = { groups: 12, timingBytes: 7 };

/** Levels for each pixel state, frame counts for each group, then frame rates. */
export function waveform(
  shape: Shape,
  levels: string[],
  timings: string[],
  rates = '',
): Instruction {
  const { groups, timingBytes } = shape;
  return `waveform ${padded(levels, groups, 5)} ${padded(timings, timingBytes, groups)} ${rates}`.trim();
}

/** The SSD1683 has one table for VCOM and one for each pixel state, of six groups of seven bytes. */
function ssd1683(tables: string[][], options: string): Instruction {
  return `waveform ${tables.map((groups) => padded(groups, 7, 6)).join(' ')} ${options}`;
}

/** The first chips take 20 bytes of levels and 10 of frame counts. The IL3895 splits them 16 and 14. */
function firstGeneration(levels: string, frames: string): Instruction {
  return `waveform ${levels} ${frames}`;
}

export interface PartialTables {
  readonly driving: Instruction;
  /** The same frames, with every pixel held at ground. */
  readonly idle: Instruction;
}

function withIdleTable(levels: string, frames: string): PartialTables {
  const grounded = `00*${countBytes(levels)}`;
  return { driving: firstGeneration(levels, frames), idle: firstGeneration(grounded, frames) };
}

export const unused = (groups: number) => Array<string>(groups).fill('00');
const CHANGES_ONLY = ['00 40', '80 80', '40 40', '00 80'];
const LARGE_GREYS = ['80 48 4a 22', '0a 48 68', '88 48 60', 'a8 48 45'];

export const PARTIAL_2IN66 = waveform(
  SSD1680,
  CHANGES_ONLY,
  ['0a 00*5 02', '01', '01'],
  '22*6 00 00 00',
);

export const FULL_1IN54_V2 = waveform(
  SSD1680,
  ['80 48 40', '40 48 80', '80 48 40', '40 48 80'],
  ['0a', '08 01 00 08 01 00 02', '0a'],
  '22*6 00 00 00',
);

export const PARTIAL_1IN54_V2 = waveform(SSD1680, CHANGES_ONLY, ['0f', '01 01'], '22*6 00 00 00');

export const FULL_2IN13_V2 = waveform(
  SSD1675,
  ['80 60 40', '10 60 20', '80 60 40', '10 60 20'],
  ['03 03 00 00 02', '09 09 00 00 02', '03 03 00 00 02'],
);

export const PARTIAL_2IN13_V2 = waveform(SSD1675, ['00', '80', '40'], ['0a']);

export const FULL_2IN13_V3 = waveform(
  SSD1680,
  ['80 4a 40', '40 4a 80', '80 4a 40', '40 4a 80'],
  ['0f', '0f 00 00 0f 00 00 02', '0f', '01'],
  '22*6 00 00 00',
);

export const PARTIAL_2IN13_V3 = waveform(
  SSD1680,
  CHANGES_ONLY,
  ['14', '01', '01'],
  '22*6 00 00 00',
);

export const GREYS_2IN7_V2 = waveform(
  SSD1680,
  ['40 48 80', '08 48 10', '02 48 04', '20 48 01'],
  ['0a 19 00 03 08', '14 01 00 14 01 00 03', '0a 03 00 08 19', '01 00*5 01'],
  '22*6 00 00 00',
);

export const FULL_2IN9_V2 = waveform(
  SSD1680,
  ['80 66 00*6 40', '10 66 00*6 20', '80 66 00*6 40', '10 66 00*6 20'],
  ['14 08 00*4 02', '0a 0a 00 0a 0a 00 01', ...unused(6), '14 08 00 01 00 00 01', '00*6 01'],
  '44*6 00 00 00',
);

export const FAST_2IN9_V2 = waveform(
  SSD1680,
  ['90', '60', '90', '60'],
  ['19 19'],
  '24 42 22 22 23 32 00 00 00',
);

export const PARTIAL_2IN9_V2 = waveform(
  SSD1680,
  CHANGES_ONLY,
  ['0a 00*5 01', '01', '01'],
  '22*6 00 00 00',
);

export const GREYS_2IN9_V2 = waveform(
  SSD1680,
  ['00 60', '20 60 10', '28 60 14', '2a 60 15', '00 90'],
  ['00 02 00 05 14', '1e 1e 00*4 01', '00 02 00 05 14'],
  '24 22 22 22 23 32 00 00 00',
);

export const PARTIAL_3IN7 = waveform(SSD1677, ['00', '0a', '05'], ['00 00 03 05'], '22*5');

export const GREYS_3IN7 = waveform(
  SSD1677,
  ['2a 06 15', '28 06 14', '20 06 10', '14 06 28'],
  ['00 02 02 0a', '00 00 08 08 02', '00 02 02 0a'],
  '22*5',
);

export const GREYS_4IN26 = waveform(
  SSD1677,
  LARGE_GREYS,
  ['07 1e 1c 02', '05 01 05 01 02', '08 01 01 04 04', '00 02 00 02 01', ...unused(5), '00*4 01'],
  '22*5',
);

export const PARTIAL_13IN3K = waveform(
  SSD1677,
  ['15', '2a 88', '15 44', '00 08'],
  ['00 01 01 01', '0a 00 05', ...unused(7), '00 00 00 01 01'],
  '22*5',
);

export const GREYS_13IN3K = waveform(
  SSD1677,
  LARGE_GREYS,
  ['07 23 17 02', '05 01 05 01 02', '08 02 01 04 04', '00 02 00 02 01', ...unused(5), '00*4 01'],
  '22*5',
);

export const GREYS_4IN2_V2 = ssd1683(
  [
    [
      '01 0a 1b 0f 03 01 01',
      '05 0a 01 0a 01 01 01',
      '05 08 03 02 04 01 01',
      '01 04 04 02 00 01 01',
    ],
    [
      '01 0a 1b 0f 03 01 01',
      '05 4a 01 8a 01 01 01',
      '05 48 03 82 84 01 01',
      '01 84 84 82 00 01 01',
    ],
    [
      '01 0a 1b 8f 03 01 01',
      '05 4a 01 8a 01 01 01',
      '05 48 83 82 04 01 01',
      '01 04 04 02 00 01 01',
    ],
    [
      '01 8a 1b 8f 03 01 01',
      '05 4a 01 8a 01 01 01',
      '05 48 83 02 04 01 01',
      '01 04 04 02 00 01 01',
    ],
    [
      '01 8a 9b 8f 03 01 01',
      '05 4a 01 8a 01 01 01',
      '05 48 03 42 04 01 01',
      '01 04 04 42 00 01 01',
    ],
  ].map((groups) => [...groups, '01 00*4 01 01', '01 00*4 01 01']),
  '00*14 02 00 00',
);

export const GREYS_5IN79 = ssd1683(
  [
    [],
    ['01 4a 00 00 00 01', '01 82 42 00 00 10', '01 8a 00 00 00 01'],
    ['01 41 00 00 00 01', '01 82 42 00 00 10', '01 81 00 00 00 01'],
    ['01 81 00 00 00 01', '01 82 42 00 00 10', '01 41 00 00 00 01'],
    ['01 8a 00 00 00 01', '01 82 42 00 00 10', '01 4a 00 00 00 01'],
  ],
  '00*14 02 00 00',
);

export const FULL_1IN54 = firstGeneration(
  '02 02 01 11 12 12 22 22 66 69 69 59 58 99 99 88 00*4',
  'f8 b4 13 51 35 51 51 19 01 00',
);
export const PARTIAL_1IN54 = withIdleTable('10 18 18 08 18 18 08 00*13', '13 14 44 12 00*6');
export const FULL_2IN13 = firstGeneration('22 55 aa 55 aa 55 aa 11 00*8', '1e*8 01 00*5');
export const PARTIAL_2IN13 = withIdleTable('18 00*15', '0f 01 00*12');
export const FULL_2IN9 = firstGeneration('50 aa 55 aa 11 00*15', 'ff ff 1f 00*7');
