// The panels whose datasheets were at hand.
import type { Limits, Panel } from '../core/panel.js';
import { definePanel, type Entry } from './entry.js';
import { JD796XX, REFERENCE } from './jd796xx/recipes.js';
import { POWER_DOWN, POWER_ON } from './power.js';
import * as ssd from './ssd16xx/recipes.js';
import { PARTIAL_2IN66 } from './ssd16xx/waveforms.js';
import { THREE_COLOURS, UC8159 } from './uc8159.js';
import * as uc from './uc81xx/recipes.js';
import { GREYS_44, PARTIAL_1IN54 } from './uc81xx/waveforms.js';

const trust = 'datasheet-and-trace';

function goodDisplay(part: string, diagonalInches: number) {
  const name = `Good Display ${part} ${diagonalInches}inch`;
  return { id: part.toLowerCase(), name, diagonalInches };
}

function restedLimits(maxTemperature: number): Limits {
  return { maxSpiHz: 10_000_000, minIntervalMs: 180_000, temperature: [0, maxTemperature] };
}

const SSD1680 = [...ssd.RESET, ssd.GATES, ssd.WHITE_BORDER, ssd.FROM_SOURCE_8, ssd.INTERNAL_SENSOR];
const forcedTo = (temperature: string) => [
  ...SSD1680,
  ...ssd.LOAD_OTP,
  ...ssd.loadOtpAt(temperature),
];

const withTables = (redLevel: string, setting: string) => [
  `powerSetting 03 00 2b 2b ${redLevel}`,
  uc.BOOSTER,
  ...POWER_ON,
  `panelSetting ${setting}`,
  'frameRate 3c',
  uc.NARROW_RESOLUTION,
  'vcom 12',
];
const fromOtp = (setting: string) => [
  ...POWER_ON,
  `panelSetting ${setting}`,
  uc.NARROW_RESOLUTION,
  uc.WHITE_BORDER,
];

const UC8151_1IN54 = {
  size: [152, 152],
  trust,
  limits: restedLimits(50),
  refreshMs: { full: 8000, partial: 500 },
  partial: uc.recipe(
    [...withTables('03', 'bf 0d'), 'dataInterval 17', ...PARTIAL_1IN54, ...uc.narrowWindow('01')],
    uc.oldAndNew(0, 1),
  ),
  grey4: uc.recipe([...withTables('13', '3f'), uc.WHITE_BORDER], uc.GREYS_BY_TABLE, GREYS_44),
} satisfies Partial<Entry>;

const UC8159_RED = {
  chip: 'UC8159',
  trust,
  limits: restedLimits(40),
  full: THREE_COLOURS,
} satisfies Partial<Entry>;

export const DOCUMENTED_PANELS: readonly Panel[] = [
  definePanel(ssd.SSD16XX_MONO, goodDisplay('GDEM0266T90', 2.66), {
    size: [152, 296],
    reset: [200, 2],
    chip: 'SSD1680',
    aliases: ['waveshare-2in66'],
    markings: ['GDEM0266T90', '2.66inch e-Paper'],
    trust,
    sources: [
      'GDEM0266T90 and SSD1680 datasheets',
      'Waveshare epd2in66.py',
      'Good Display sample for the GDEY0266T90',
      'GxEPD2',
    ],
    borrowedModes: { fast: 'GDEY0266T90', grey4: 'GDEY0266T90' },
    bonding: { sourceOffset: 8 },
    limits: { maxSpiHz: 20_000_000, temperature: [0, 50] },
    refreshMs: { full: 5000, fast: 1700, partial: 800 },
    full: ssd.recipe(SSD1680, ssd.PICTURE, ssd.OTP_FULL),
    fast: ssd.recipe(forcedTo('64 00'), ssd.PICTURE, ssd.LOADED_FULL),
    // Waveshare's table, since only the later GDEY0266T90 is known to hold one in OTP.
    partial: ssd.recipe(
      [...SSD1680, PARTIAL_2IN66, ssd.SWAP_PLANES, ssd.KEEP_BORDER],
      ssd.OLD_AND_NEW,
      ssd.LOADED_PARTIAL,
    ),
    grey4: ssd.recipe(forcedTo('5a 00'), ssd.GREYS_BLACK_HIGH, ssd.LOADED_FULL),
  }),
  definePanel(JD796XX, goodDisplay('GDEY0266F51H', 2.66), {
    size: [184, 360],
    reset: [20, 2],
    chip: 'JD79667',
    aliases: ['waveshare-2in66g'],
    markings: ['GDEY0266F51H', '2.66inch e-Paper (G)', 'FPC-H006'],
    trust,
    sources: ['GDEY0266F51H datasheet', 'Good Display sample', 'Waveshare epd2in66g.py', 'GxEPD2'],
    limits: { maxSpiHz: 10_000_000, temperature: [0, 40] },
    full: REFERENCE,
  }),
  definePanel(uc.UC81XX_MONO, goodDisplay('GDEW0154T8', 1.54), {
    ...UC8151_1IN54,
    chip: 'UC8151',
    markings: ['GDEW0154T8', 'WFT0154CZ17'],
    sources: [
      'GDEW0154I9FC datasheet (the same controller)',
      'Good Display sample',
      'Adafruit EPD',
      'GxEPD2',
    ],
    full: uc.recipe([uc.BOOSTER, ...fromOtp('1f 0d')], uc.FROM_WHITE),
  }),
  definePanel(uc.UC81XX_MONO, goodDisplay('GDEW0154I9FC', 1.54), {
    ...UC8151_1IN54,
    chip: 'UC8151D',
    reset: [10, 10, 3],
    markings: ['GDEW0154I9FC'],
    sources: ['GDEW0154I9FC and UC8151D datasheets', 'Good Display sample'],
    borrowedModes: { partial: 'GDEW0154T8', grey4: 'GDEW0154T8' },
    full: uc.recipe(fromOtp('1f'), uc.FROM_WHITE, [], POWER_DOWN),
  }),
  definePanel(UC8159, goodDisplay('GDEW0583Z21', 5.83), {
    ...UC8159_RED,
    size: [600, 448],
    aliases: ['waveshare-5in83bc', 'waveshare-5in83b'],
    markings: ['GDEW0583Z21', '5.83inch e-Paper (B)'],
    sources: ['GDEW0583Z21 datasheet', 'Waveshare epd5in83bc.py', 'GxEPD2'],
  }),
  definePanel(UC8159, goodDisplay('GDEW075Z09', 7.5), {
    ...UC8159_RED,
    size: [640, 384],
    aliases: ['waveshare-7in5bc', 'waveshare-7in5b'],
    markings: ['GDEW075Z09', '7.5inch e-Paper (B)', 'WF0583CZ09'],
    sources: ['7.5inch e-Paper (B) datasheet', 'Waveshare epd7in5bc.py', 'GxEPD2'],
  }),
];
