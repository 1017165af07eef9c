// The Inky pHAT and wHAT. The tables in this file are from Pimoroni's Inky library (MIT licence).
import type { Instruction, Plane } from '../../core/recipe.js';
import { MONO, WITH_RED, WITH_YELLOW } from '../inks.js';
import { pimoroni } from '../makers.js';
import * as ssd from './recipes.js';
import { FULL_1IN54, SSD1675, waveform } from './waveforms.js';

const LEVELS = ['48 a0 10 10 13', '48 a0 80 00 03', '00', '48 a5 00 bb'];

const BLACK_TABLE = waveform(SSD1675, LEVELS, ['10 04*4', '10 04*4', '04 08 08 10 10']);
const RED_TABLE = waveform(SSD1675, LEVELS, [
  '40 0c 20 0c 06',
  '10 08 04 04 06',
  '04 08 08 10 10',
  '02 02 02 40 20',
  '02*5',
]);
const HOT_RED_TABLE = waveform(
  SSD1675,
  ['48 a0 10 10 13 10 10', '48 a0 80 00 03 80 80', '00', '48 a5 00 bb 00 48'],
  ['43 0a 1f 0a 04', '10 08 04 04 06', '04 08 08 10 0b', '02 04 04 40 10', '06 06 06 02 02'],
);
const YELLOW_TABLE = waveform(
  SSD1675,
  ['fa 94 8c c0 d0', 'fa 94 2c 80 e0', 'fa', 'fa 94 f8 80 50 00 cc', 'bf 58 fc 80 d0 00 11'],
  ['40 10 40 10 08', '08 10 04 04 10', '08 08 03 08 20', '08 04 00 00 10', '10 08 08 00 20'],
);

const PHAT = { product: 'Inky pHAT', inches: 2.13 };
const WHAT = { product: 'Inky wHAT', inches: 4.2, size: [400, 300] } as const;
const FIRST_PHAT = { ...PHAT, size: [104, 212] } as const;

const BLACK = { palette: MONO, planes: ssd.OVER_BLACK, refreshMs: { full: 8000 } };
const RED = { palette: WITH_RED, planes: ssd.BLACK_AND_RED, refreshMs: { full: 27_000 } };
const YELLOW = { palette: WITH_YELLOW, planes: ssd.BLACK_AND_RED, refreshMs: { full: 35_000 } };

type Inks = Omit<typeof BLACK, 'planes'> & { planes: Plane[] };

/** The first boards take their waveform from the host. */
function first(variant: string, { planes, ...inks }: Inks, table: Instruction, sources: string) {
  const init = [
    ...ssd.RESET,
    ...ssd.BLOCK_CONTROL,
    ssd.GATES,
    ...ssd.voltages('17', sources, '3c'),
    'dummyLines 07',
    'gateLineWidth 04',
    'border 31',
    table,
  ];
  const full = ssd.recipe(init, planes, ssd.LOADED_FULL);
  return { ...inks, variant, reset: [100, 100], full } as const;
}

/** The later ones have it in OTP. The pHAT's driver sends a table all the same. */
function later(chip: string, colour: string, { planes, ...inks }: Inks, ...table: Instruction[]) {
  const timing = ['dummyLines 1b', 'gateLineWidth 0b'];
  const init = [...ssd.RESET, ssd.GATES, ...timing, 'vcom 70', ...table, 'border 01'];
  const full = ssd.recipe(init, planes, ssd.OTP_FULL);
  return { ...inks, chip, variant: `${chip}, ${colour}`, reset: [500, 500], full } as const;
}

const laterPhat = (colour: string, inks: Inks) =>
  ({
    ...PHAT,
    size: [122, 250],
    bonding: { sourceOffset: 8 },
    ...later('SSD1608', colour, inks, FULL_1IN54),
  }) as const;

export const PANELS = pimoroni(ssd.SSD16XX_MONO, {
  'inky-phat-black': { ...FIRST_PHAT, ...first('black', BLACK, BLACK_TABLE, '41 ac 32') },
  'inky-phat-red': { ...FIRST_PHAT, ...first('red', RED, RED_TABLE, '41 ac 32') },
  'inky-phat-red-ht': {
    ...FIRST_PHAT,
    ...first('red, high temperature', RED, HOT_RED_TABLE, '41 ac 32'),
  },
  'inky-phat-yellow': { ...FIRST_PHAT, ...first('yellow', YELLOW, YELLOW_TABLE, '07 ac 32') },
  'inky-what-black': { ...WHAT, ...first('black', BLACK, BLACK_TABLE, '41 ac 32') },
  'inky-what-red': { ...WHAT, ...first('red', RED, RED_TABLE, '30 ac 22') },
  'inky-what-red-ht': {
    ...WHAT,
    ...first('red, high temperature', RED, HOT_RED_TABLE, '30 ac 22'),
  },
  'inky-what-yellow': { ...WHAT, ...first('yellow', YELLOW, YELLOW_TABLE, '07 ac 32') },
  'inky-phat-ssd1608-black': laterPhat('black', BLACK),
  'inky-phat-ssd1608-red': laterPhat('red', RED),
  'inky-phat-ssd1608-yellow': laterPhat('yellow', YELLOW),
  'inky-what-ssd1683-black': { ...WHAT, ...later('SSD1683', 'black', BLACK) },
  'inky-what-ssd1683-red': { ...WHAT, ...later('SSD1683', 'red', RED) },
  'inky-what-ssd1683-yellow': { ...WHAT, ...later('SSD1683', 'yellow', YELLOW) },
});
