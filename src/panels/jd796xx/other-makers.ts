// Good Display's bare panels as GxEPD2 drives them, and Adafruit's and Pimoroni's.
import type { Instruction, Recipe } from '../../core/recipe.js';
import { MONO } from '../inks.js';
import { adafruit, byPartNumber, pimoroni } from '../makers.js';
import { POWER_ON, RESOLUTION } from '../power.js';
import * as jd from './recipes.js';
import { FROM_ORIGIN, INTERNAL_SENSOR, JD796XX, PIXELS, recipe, REFERENCE } from './recipes.js';

/** The 122 columns of the 2.13-inch glass are sent as 128. */
const PADDED = [{ ...PIXELS, columns: [0, 128] } as const];

const GOOD_DISPLAY = byPartNumber(JD796XX, {
  GDEY0266F51H: {
    inches: 2.66,
    size: [184, 360],
    reset: [20, 2],
    chip: 'JD79667',
    aliases: ['waveshare-2in66g'],
    markings: ['2.66inch e-Paper (G)', 'FPC-H006'],
    trust: 'datasheet-and-trace',
    sources: ['GDEY0266F51H datasheet', 'Good Display sample', 'Waveshare epd2in66g.py', 'GxEPD2'],
    limits: { maxSpiHz: 10_000_000, temperature: [0, 40] },
    full: REFERENCE,
  },
  GDEY029F51H: {
    inches: 2.9,
    size: [168, 384],
    reset: [20, 2],
    chip: 'JD79667',
    markings: ['FPC-H004'],
    full: REFERENCE,
  },
  GDEY0420F51: {
    inches: 4.2,
    size: [400, 300],
    reset: [20, 2],
    chip: 'HX8717',
    refreshMs: { full: 30_000 },
    full: recipe(
      'panelSetting 0f 09',
      'powerSetting 07 00 22 78 0a 22',
      'powerOffSequence 10 54 44',
      'booster 26 26 26',
      'frameRate 02',
      INTERNAL_SENSOR,
      ...jd.TIMING,
      RESOLUTION,
      FROM_ORIGIN,
      'vcom ad',
      ...jd.SAVING,
      'cascade 00',
      'undocumentedE9 01',
      ...POWER_ON,
    ),
  },
  GDEH0576T81: {
    inches: 5.76,
    size: [920, 680],
    reset: [10, 10],
    chip: 'SSD2677',
    markings: ['HINK-E0576A01-FPC-A1'],
    palette: MONO,
    refreshMs: { full: 1200 },
    full: {
      ...recipe(
        'panelSetting 2f 0e',
        'booster 0f 8b 9c c1',
        'undocumentedE7 c1',
        'frameRate 08',
        'dataInterval 77',
        RESOLUTION,
        'undocumented62 98 98 98 75 ca b2 98 7e',
        FROM_ORIGIN,
        'undocumentedE9 01',
        // The waveform for 20 to 30 °C, which the driver takes when it cannot read the sensor.
        ...jd.loadAt('f1', 'loadWaveform'),
        ...POWER_ON,
      ),
      planes: [{ ...PIXELS, codes: [0, 3] }],
    },
  },
  // GxEPD2 holds this glass the other way up than Waveshare does.
  GDEY0579F51: {
    inches: 5.79,
    size: [792, 272],
    reset: [20, 2],
    chip: 'HX8717',
    markings: ['FPC-E009'],
    bonding: { dual: true, foldedGates: true, mirrorY: true },
    full: {
      ...recipe(
        'selectChip 01',
        'panelSetting 07 29',
        'selectChip 02',
        'panelSetting 03 29',
        'selectChip 00',
        'booster 32 32 32 32',
        RESOLUTION,
        jd.WHITE_BORDER,
        'undocumentedE9 01',
        'cascade 01',
        'selectChip 01',
        ...POWER_ON,
      ),
      planes: [
        { ...PIXELS, columns: [0, 396], before: ['selectChip 01'] },
        { ...PIXELS, columns: [396, 396], before: ['selectChip 02'] },
      ],
      beforeRefresh: ['selectChip 00'],
      powerDown: ['selectChip 00', ...REFERENCE.powerDown],
    },
  },
  GDEM075F52: {
    inches: 7.5,
    size: [800, 480],
    reset: [20, 2],
    chip: 'JD79665AA',
    markings: ['FPC-8619'],
    ...jd.fastBeforePowerOn(jd.initLarge('0f 8b 93 a1'), jd.loadAt('5a')),
  },
  GDEY116F51: {
    inches: 11.6,
    size: [960, 640],
    reset: [20, 2],
    chip: 'SSD2677',
    markings: ['FPC-K012'],
    full: recipe(
      'panelSetting 2f 29',
      'powerSetting 07 00 20 1e 78 20',
      'powerOffSequence 00 00 00',
      'booster 0f 8b 9c c1',
      'frameRate 02',
      INTERNAL_SENSOR,
      jd.WHITE_BORDER,
      'gateSourceGap 04 02',
      RESOLUTION,
      FROM_ORIGIN,
      'undocumentedE7 16',
      'powerSaving 65',
      'cascade 00',
      'undocumentedE9 01',
      'undocumented62 77 77 77 5c 9f 8c 77 63',
      ...POWER_ON,
    ),
  },
});

const ADAFRUIT = adafruit(JD796XX, {
  '213_Quadcolor_AJHE5': {
    size: [122, 250],
    reset: [50, 40],
    chip: 'JD79661',
    full: { ...REFERENCE, init: REFERENCE.init.with(1, 'panelSetting 8f 29'), planes: PADDED },
  },
  '352_Quadcolor_AJHE5': { size: [180, 384], reset: [50, 40], chip: 'JD79667', full: REFERENCE },
});

/** Pimoroni switches the high voltage on only once the picture is in. */
const inky = (...init: Instruction[]): Recipe => ({ ...recipe(...init), beforeRefresh: POWER_ON });

const PIMORONI = pimoroni(JD796XX, {
  'inky-phat-jd79661': {
    product: 'Inky pHAT',
    variant: 'four colours',
    inches: 2.13,
    size: [122, 250],
    reset: [30, 30],
    chip: 'JD79661',
    full: {
      ...inky(
        ...jd.OPENING,
        ...jd.SUPPLY,
        jd.BOOSTER,
        ...jd.TIMING,
        RESOLUTION,
        ...jd.SAVING,
        'undocumentedB6 6f',
        'undocumentedB4 d0',
        ...jd.CLOSING,
      ),
      planes: PADDED,
    },
  },
  'inky-what-jd79668': {
    product: 'Inky wHAT',
    variant: 'four colours',
    inches: 4.2,
    size: [400, 300],
    reset: [30, 30],
    chip: 'JD79668',
    refreshMs: { full: 30_000 },
    full: inky(...jd.INIT_4IN2),
  },
});

export const PANELS = [...GOOD_DISPLAY, ...ADAFRUIT, ...PIMORONI];
