// The tables in this file are from Adafruit's EPD library (MIT licence).
import type { Instruction, Plane } from '../../core/recipe.js';
import type { Entry } from '../entry.js';
import { adafruit } from '../makers.js';
import * as ssd from './recipes.js';
import { GATES, INTERNAL_SENSOR, recipe, RESET, WHITE_BORDER } from './recipes.js';
import * as tables from './waveforms.js';

const FULL_2IN13_B73 = tables.waveform(
  { groups: 10, timingBytes: 5 },
  ['a0 90 50', '50 90 a0', 'a0 90 50', '50 90 a0'],
  ['0f 0f', '0f 0f 00 00 03', '0f 0f'],
);

const FULL_2IN9 = tables.waveform(
  tables.SSD1680,
  ['80 66 00*6 40', '10 66 00*6 20', '80 66 00*6 40', '10 66 00*6 20'],
  ['14 08 00*4 01', '0a 0a 00 0a 0a 00 01', ...tables.unused(6), '14 08 00 01 00 00 01', '00*6 01'],
  '44*6 00 00 00',
);

/** The 153 bytes that the chip takes of the driver's 233. Its frame rates are among the others. */
const GREYS_MFGN = tables.waveform(
  tables.SSD1680,
  ['00 60', '20 60 10', '28 60 14', '2a 60 15', '00 90'],
  ['00 02 00 05 14', '1e 1e 00*4 01', '00 02 00 05 14'],
  '00*9',
);

const GREYS_4IN26 = tables.waveform(
  tables.SSD1677,
  ['00', '54 54 40', 'aa a0 a8', 'a2 22 20'],
  ['01*4', '01*4', '01*4'],
  '8f*5',
);

const INIT = [...RESET, GATES, WHITE_BORDER];
const INIT_WITH_SENSOR = [...INIT, INTERNAL_SENSOR];
const INIT_SSD1680 = [...INIT, ...ssd.voltages('17', '41 00 32', '36')];
const INIT_FROM_SOURCE_8 = [...INIT, ssd.FROM_SOURCE_8];
const INIT_SSD1619 = [
  ...RESET,
  ...ssd.BLOCK_CONTROL,
  GATES,
  'border 01',
  INTERNAL_SENSOR,
  ...ssd.LOAD_OTP,
];

/** The glass starts at source 8, and so does the picture in RAM. */
const SSD1680 = { chip: 'SSD1680', bonding: { sourceOffset: 8 } };
/** Later panels of the same sizes start at source 0. */
const SSD1680Z = { chip: 'SSD1680' };

const mono = (init: readonly Instruction[], sequence = ssd.OTP_FULL) =>
  recipe(init, ssd.OVER_BLACK, sequence);
const threeColours = (init: readonly Instruction[], sequence = ssd.OTP_FULL) =>
  recipe(init, ssd.BLACK_AND_RED, sequence);

function greysSsd1680(table: Instruction) {
  const levels = ssd.withLevels(table, '41 ae 32', '28');
  const init = [...RESET, GATES, ssd.FROM_SOURCE_8, 'border 04', ...levels];
  return recipe(init, ssd.GREYS_BLACK_HIGH, ssd.LOADED_FULL);
}

const INIT_4IN26 = [
  ...RESET,
  INTERNAL_SENSOR,
  ssd.strongBooster('40'),
  'driverOutput lastGate 02',
  'border 01',
  ssd.IGNORE_OLD,
];

/** The greys are first drawn in black and white, and then touched up by the table. */
const TWO_PASSES: Plane[] = [
  ssd.black(0, 1, 0, 1),
  ssd.red(0, 1, 0, 1),
  {
    ...ssd.black(0, 1, 0, 1),
    secondPass: true,
    before: [...ssd.run('f7', 5000), GREYS_4IN26, ...ssd.voltages('17', '41 a8 32', '30')],
  },
  { ...ssd.red(0, 1, 1, 0), before: [ssd.USE_OLD] },
];

const SMALL: Pick<Entry, 'size'> = { size: [122, 250] };

const MONO = adafruit(ssd.SSD16XX_MONO, {
  '154_Mono_D27': {
    size: [200, 200],
    chip: 'SSD1608',
    full: recipe(
      [...RESET, GATES, 'dummyLines 1b', 'gateLineWidth 0b', 'vcom 70', tables.FULL_1IN54],
      ssd.PICTURE,
      ssd.LOADED_FULL,
    ),
  },
  '154_Mono_D67': {
    size: [200, 200],
    chip: 'SSD1681',
    aliases: ['adafruit-154-grayscale4-m05'],
    markings: ['ThinkInk_154_Grayscale4_M05', 'P154030-MF1-B'],
    full: mono(INIT_WITH_SENSOR),
  },
  '213_Mono_B72': {
    ...SMALL,
    chip: 'SSD1675',
    full: mono([...RESET, ...ssd.initSsd1675('70'), tables.FULL_2IN13_V2], ssd.LOADED_FULL),
  },
  '213_Mono_B73': {
    ...SMALL,
    chip: 'SSD1675B',
    full: mono([...RESET, ...ssd.initSsd1675('50', '2c', '0b'), FULL_2IN13_B73], ssd.LOADED_FULL),
  },
  '213_Mono_BN': { ...SMALL, ...SSD1680, full: mono(INIT_SSD1680) },
  '213_Mono_GDEY0213B74': { ...SMALL, ...SSD1680Z, full: mono(INIT_SSD1680) },
  '213_Grayscale4_MFGN': {
    ...SMALL,
    ...SSD1680,
    markings: ['FPC-A002', 'FPC-7528B'],
    full: mono(INIT_FROM_SOURCE_8),
    grey4: greysSsd1680(GREYS_MFGN),
  },
  '266_Grayscale4_MFGN': {
    ...SSD1680,
    size: [152, 296],
    markings: ['FPC-A003'],
    full: mono([...INIT_FROM_SOURCE_8, INTERNAL_SENSOR]),
    grey4: greysSsd1680(GREYS_MFGN),
  },
  '290_Mono_BN': { ...SSD1680, size: [128, 296], full: mono(INIT_SSD1680) },
  '290_Grayscale4_EAAMFGN': {
    ...SSD1680,
    size: [128, 296],
    markings: ['FPC-A005'],
    full: mono(
      [...INIT_FROM_SOURCE_8, ...ssd.withLevels(FULL_2IN9, '41 00 32', '36')],
      ssd.LOADED_FULL,
    ),
    grey4: greysSsd1680(tables.GREYS_2IN9_V2),
  },
  '420_Mono_BN': { size: [400, 300], chip: 'SSD1619', full: mono(INIT_SSD1619, ssd.LOADED_FULL) },
  '420_Grayscale4_MFGN': {
    size: [400, 300],
    chip: 'SSD1683',
    markings: ['FPC-190'],
    full: mono([...INIT, ssd.IGNORE_OLD]),
    grey4: recipe(
      [
        ...RESET,
        GATES,
        ssd.USE_OLD,
        'border 03',
        'booster 8b 9c a4 0f',
        tables.GREYS_4IN2_V2,
        'waveformEnd 07',
        ...ssd.voltages('17', '41 a8 32', '30'),
      ],
      ssd.GREYS_WHITE_HIGH,
      ssd.LOADED_PARTIAL,
    ),
  },
  '426_Grayscale4_GDEQ': {
    size: [800, 480],
    chip: 'SSD1677',
    bonding: { mirrorX: true },
    // The second pass alone.
    refreshMs: { grey4: 1000 },
    full: mono(INIT_4IN26),
    grey4: recipe(INIT_4IN26, TWO_PASSES, ssd.LOADED_PARTIAL),
  },
});

const THREE_COLOUR = adafruit(ssd.SSD16XX_RED, {
  '154_Tricolor_RW': { ...SSD1680, size: [152, 152], full: threeColours(INIT_SSD1680) },
  '154_Tricolor_Z90': { size: [200, 200], chip: 'SSD1681', full: threeColours(INIT_WITH_SENSOR) },
  '213_Tricolor_RW': { ...SMALL, ...SSD1680, full: threeColours(INIT_SSD1680) },
  '213_Tricolor_MFGNR': { ...SMALL, ...SSD1680Z, full: threeColours(INIT_SSD1680) },
  '266_Tricolor_MFGNR': { ...SSD1680Z, size: [152, 296], full: threeColours(INIT_SSD1680) },
  '290_Tricolor_RH': { ...SSD1680, size: [128, 296], full: threeColours(INIT_SSD1680) },
  '290_Tricolor_Z94': { ...SSD1680Z, size: [128, 296], full: threeColours(INIT_SSD1680) },
  '420_Tricolor_RW': {
    size: [400, 300],
    chip: 'SSD1619',
    full: threeColours(INIT_SSD1619, ssd.LOADED_FULL),
  },
  '420_Tricolor_MFGNR': { size: [400, 300], chip: 'SSD1683', full: threeColours(INIT_WITH_SENSOR) },
});

export const PANELS = [...MONO, ...THREE_COLOUR];
