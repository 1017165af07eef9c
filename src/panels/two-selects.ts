// Panels with two chips, each on a select line of its own and each with half of the columns.
import type { Instruction, Recipe } from '../core/recipe.js';
import { JD796XX, recipe as fourColours } from './jd796xx/recipes.js';
import { byPartNumber, pimoroni, waveshare } from './makers.js';
import { POWER_DOWN, POWER_DOWN_WITH_ARGUMENT, POWER_ON, RESOLUTION } from './power.js';
import { SIX_COLOUR_PIXELS, SPECTRA } from './spectra.js';
import * as uc from './uc81xx/recipes.js';

const bonding = { twoSelects: true };
const SIZE_10IN85 = [1360, 480] as const;

const SPECTRA_13IN3 = {
  size: [1200, 1600],
  bonding,
  // Both drivers send a command under one select, and Waveshare's never moves DC.
  limits: { selectPerCommand: true },
} as const;

/** The first chip makes the voltages for both, so it alone is told of them. */
function recipe13in3(init: Instruction[], boost: string, ...lastly: Instruction[]): Recipe {
  const supply = [
    'powerSetting 0f 00 28 2c 28 38',
    'undocumentedB6 07',
    `booster ${boost}`,
    'undocumentedB7 01',
    `booster1 ${boost}`,
    'undocumentedB0 01',
    'undocumentedB1 02',
  ];
  return {
    init: [...init, ...supply.map((line) => `first: ${line}`)],
    planes: [SIX_COLOUR_PIXELS],
    beforeRefresh: [...POWER_ON, ...lastly],
    refresh: 'refresh 00',
    powerDown: POWER_DOWN_WITH_ARGUMENT,
  };
}

const UNLOCK = 'undocumentedF0 49 55 13 5d 05 10';
/** A chip counts two of its 1600 rows of 600 pixels as one line. */
const SCAN_13IN3 = ['undocumented86 10', 'powerSaving 22', 'cascade 01', 'resolution 04 b0 03 20'];

function start10in85(pairing: Instruction): Instruction[] {
  return [
    'undocumented4D 55',
    'undocumentedA6 38',
    'undocumentedB4 5d',
    'undocumentedB6 80',
    'undocumentedB7 00',
    'undocumentedF7 02',
    pairing,
    'cascade 01',
    'panelSetting 9f 0d',
    'booster 57 24 28 32 08 48',
    RESOLUTION,
    'undocumented62 00*4',
    'gateSourceGap 31',
    uc.WHITE_BORDER,
  ];
}

const MONO_10IN85 = { size: SIZE_10IN85, chip: 'JD79686AB', bonding };
const READY_10IN85 = ['undocumentedE8 01', ...POWER_ON];
const START_GDEM = start10in85('second: undocumentedAE a0');
const BOOSTER_10IN85G = 'booster 0d 12 30 20 19 3d 0c';

export const PANELS = [
  ...waveshare(SPECTRA, {
    '13in3E': {
      ...SPECTRA_13IN3,
      markings: ['13.3inch e-Paper HAT+ (E)'],
      reset: [30, 30, 2],
      full: recipe13in3(
        [
          'first: undocumented74 c0 1c 1c cc cc cc 15 15 55',
          UNLOCK,
          'panelSetting df 69',
          'dataInterval f7',
          'gateSourceGap 03 03',
          ...SCAN_13IN3,
        ],
        'e8 28',
        'delay 50ms',
      ),
    },
  }),
  ...pimoroni(SPECTRA, {
    'inky-impression-13in3-spectra': {
      ...SPECTRA_13IN3,
      product: 'Inky Impression 13.3inch',
      variant: 'Spectra 6',
      inches: 13.3,
      reset: [30, 30],
      full: recipe13in3(
        [
          'first: undocumented74 00 0c 0c d9 dd dd 15 15 55',
          UNLOCK,
          'panelSetting df 6b',
          'first: undocumentedA5 44 54 00',
          'frameRate 08',
          'dataInterval 37',
          'gateSourceGap 03 03',
          'first: powerOffSequence 00 c0 03 a8',
          'second: powerOffSequence 00 c0 03 9a',
          ...SCAN_13IN3,
          'first: undocumentedA4 03 00 01 03 00 03 00 00 00',
        ],
        'e0 20',
      ),
    },
  }),
  ...waveshare(uc.UC81XX_MONO, {
    '10in85': {
      ...MONO_10IN85,
      full: uc.recipe(
        [...start10in85('undocumentedAE a0'), ...READY_10IN85],
        uc.FROM_WHITE,
        [],
        POWER_DOWN,
      ),
    },
  }),
  ...byPartNumber(uc.UC81XX_MONO, {
    GDEM1085T51: {
      ...MONO_10IN85,
      inches: 10.85,
      refreshMs: { full: 3500, partial: 700 },
      full: uc.recipe([...START_GDEM, ...READY_10IN85], uc.FROM_WHITE, [], POWER_DOWN),
      // The driver writes through a window, and refreshes outside partial mode.
      partial: uc.recipe(
        [...START_GDEM, 'cascade 03', 'forceTemperature 64', ...POWER_ON, ...uc.WIDE_WINDOW],
        uc.oldAndNew(0, 1),
        ['partialOut'],
        POWER_DOWN,
      ),
    },
  }),
  ...waveshare(JD796XX, {
    '10in85g': {
      size: SIZE_10IN85,
      bonding,
      full: fourColours(
        'undocumented4D 78',
        'panelSetting 2f 29',
        BOOSTER_10IN85G,
        BOOSTER_10IN85G,
        'dataInterval 37',
        RESOLUTION,
        'scanStart 00*4',
        'cascade 01',
        'powerSaving 08',
        'undocumentedE5 08',
        'undocumentedE9 01',
        ...POWER_ON,
      ),
    },
  }),
];
