import type { Instruction, Plane } from '../../core/recipe.js';
import { adafruit } from '../makers.js';
import { POWER_DOWN, POWER_ON, RESOLUTION } from '../power.js';
import * as uc from './recipes.js';
import { BOOSTER, NARROW_RESOLUTION, recipe, WHITE_BORDER } from './recipes.js';
import { GREYS_4IN2 } from './waveforms.js';

const UC8151D = { chip: 'UC8151D', reset: [10, 10, 3] } as const;
const UC8151D_MONO = {
  ...UC8151D,
  full: recipe([...POWER_ON, 'panelSetting 1f', NARROW_RESOLUTION, WHITE_BORDER], uc.FROM_BLACK),
};

function il0373(init: readonly Instruction[], planes: readonly Plane[]) {
  const powerDown = ['dataInterval 17', 'vcom 00', ...POWER_DOWN];
  return recipe([...init, NARROW_RESOLUTION], planes, [], powerDown);
}

const IL0373_GREYS = {
  chip: 'IL0373',
  full: il0373([BOOSTER, ...POWER_ON, 'panelSetting 1f 0d', WHITE_BORDER], uc.FROM_WHITE),
  grey4: il0373(
    [
      `${uc.SUPPLY} 13`,
      BOOSTER,
      ...POWER_ON,
      'panelSetting 3f',
      'frameRate 3c',
      'vcom 12',
      WHITE_BORDER,
      // Adafruit has Waveshare's tables, but for the border's.
      ...GREYS_4IN2.slice(0, -1),
    ],
    uc.GREYS_BY_TABLE,
  ),
};

const IL0373_RED = {
  chip: 'IL0373',
  full: il0373(
    [
      `${uc.SUPPLY} 09`,
      BOOSTER,
      ...POWER_ON,
      'panelSetting cf',
      'dataInterval 37',
      'frameRate 29',
      'vcom 0a',
    ],
    uc.RED_LOW,
  ),
};

function il91874(setting: string, planes: readonly Plane[]) {
  const init = [
    'booster 07 07 17',
    ...POWER_ON,
    `panelSetting ${setting}`,
    'partialRefresh 00',
    ...['60 a5', '73 23', '7c 00'].map((write) => `undocumentedF8 ${write}`),
    WHITE_BORDER,
    RESOLUTION,
    'partialRefresh 00',
  ];
  const limits = { selectPerByte: true };
  return { size: [176, 264], chip: 'IL91874', limits, full: recipe(init, planes) } as const;
}

function uc8253(settings: readonly Instruction[], planes: readonly Plane[]) {
  const full = recipe([...POWER_ON, ...settings], planes, [], POWER_DOWN);
  return { size: [240, 416], chip: 'UC8253', full } as const;
}

function uc8276(planes: readonly Plane[]) {
  const full = recipe([...POWER_ON, 'panelSetting 0f', 'dataInterval d7'], planes);
  return { size: [400, 300], chip: 'UC8276', full } as const;
}

/** Adafruit holds these panels the other way up. */
function uc8179(setting: string, dataInterval: string, planes: readonly Plane[]) {
  const start = [uc.UC8179_SUPPLY, ...POWER_ON, `panelSetting ${setting}`];
  return {
    chip: 'UC8179',
    bonding: { mirrorX: true, mirrorY: true },
    full: recipe([...start, ...uc.uc8179Scan(dataInterval)], planes, [], POWER_DOWN),
  };
}

const UC8179_MONO = uc8179('17', '10 07', uc.planes([0, 0], [1, 0]));

const MONO = adafruit(uc.UC81XX_MONO, {
  '154_Mono_M10': { size: [152, 152], ...UC8151D_MONO },
  '213_Mono_M21': { size: [104, 212], ...UC8151D_MONO },
  '290_Mono_M06': { size: [128, 296], ...UC8151D_MONO },
  '213_Grayscale4_T5': { size: [104, 212], ...IL0373_GREYS },
  '290_Grayscale4_T5': { size: [128, 296], ...IL0373_GREYS },
  '270_Grayscale4_W3': il91874('1f', uc.FROM_WHITE),
  '370_Mono_BAAMFGN': uc8253([WHITE_BORDER, 'panelSetting df 8d'], uc.FROM_BLACK),
  '420_Grayscale4_T2': {
    size: [400, 300],
    chip: 'IL0398',
    full: recipe(
      [BOOSTER, ...POWER_ON, 'panelSetting 1f 0d', WHITE_BORDER, RESOLUTION],
      uc.FROM_WHITE,
    ),
  },
  '420_Mono_M06': uc8276(uc.FROM_BLACK),
  '583_Mono_AAAMFGN': { size: [648, 480], ...UC8179_MONO },
  '750_Mono_AAAMFGN': { size: [800, 480], ...UC8179_MONO },
});

const THREE_COLOUR = adafruit(uc.UC81XX_RED, {
  '154_Tricolor_Z17': { size: [152, 152], ...IL0373_RED },
  '213_Tricolor_Z16': { size: [104, 212], ...IL0373_RED },
  '290_Tricolor_Z10': { size: [128, 296], ...IL0373_RED },
  '290_Tricolor_Z13': {
    size: [128, 296],
    ...UC8151D,
    full: recipe(
      [...POWER_ON, 'panelSetting 0f 89', NARROW_RESOLUTION, 'dataInterval 77'],
      uc.RED_LOW,
    ),
  },
  '270_Tricolor_C44': il91874('0f', uc.RED_HIGH),
  '370_Tricolor_BABMFGNR': uc8253(['panelSetting cf 8d'], uc.RED_HIGH),
  '420_Tricolor_Z21': uc8276(uc.RED_HIGH),
  '750_Tricolor_AABMFGNR': { size: [800, 480], ...uc8179('07', '90 07', uc.INKS_HIGH) },
});

export const PANELS = [...MONO, ...THREE_COLOUR];
