import type { Instruction, Plane, Recipe } from '../../core/recipe.js';
import type { PanelDefaults } from '../entry.js';
import { FOUR_COLOURS } from '../inks.js';
import { POWER_DOWN_WITH_ARGUMENT, POWER_ON, RESOLUTION } from '../power.js';

export const JD796XX: PanelDefaults = {
  controller: 'jd796xx',
  busyLevel: 0,
  palette: FOUR_COLOURS,
  refreshMs: { full: 26_000, fast: 20_000 },
};

export const PIXELS: Plane = { command: 'writeData', codes: [0, 1, 3, 2], bits: 2 };

export function recipe(...init: Instruction[]): Recipe {
  return { init, planes: [PIXELS], refresh: 'refresh 00', powerDown: POWER_DOWN_WITH_ARGUMENT };
}

export const BOOSTER = 'booster 0f 0a 2f 25 22 2e 21';
export const WHITE_BORDER = 'dataInterval 37';
export const INTERNAL_SENSOR = 'selectSensor 00';
export const FROM_ORIGIN = 'scanStart 00*4';
export const OPENING = ['undocumented4D 78', 'panelSetting 0f 29'];
export const SUPPLY = ['powerSetting 07 00', 'powerOffSequence 10 54 44'];
export const TIMING = ['dataInterval 37', 'gateSourceGap 02 02'];
export const SAVING = ['undocumentedE7 1c', 'powerSaving 22'];
export const TUNING = ['undocumentedB4 d0', 'undocumentedB5 03'];
export const CLOSING = ['undocumentedE9 01', 'frameRate 08'];

/** The maker's sequence for the GDEY0266F51H, which the first 2.13-inch panel shares. */
export const REFERENCE = recipe(
  ...OPENING,
  ...SUPPLY,
  'booster 05 00 3f 0a 25 12 1a',
  ...TIMING,
  RESOLUTION,
  ...SAVING,
  ...TUNING,
  ...CLOSING,
  ...POWER_ON,
);

/** Makers keep the fast waveform at an unrealistic temperature; which one is up to each panel. */
export function loadAt(
  temperature: string,
  load = 'loadWaveform 00',
  cascade = '02',
): Instruction[] {
  return [`cascade ${cascade}`, `forceTemperature ${temperature}`, load, 'wait 400ms'];
}

export function fastBeforePowerOn(init: readonly Instruction[], fast: readonly Instruction[]) {
  return { full: recipe(...init, ...POWER_ON), fast: recipe(...init, ...fast, ...POWER_ON) };
}

/** The 7.5-inch and 10.2-inch panels. */
export function initLarge(booster: string): Instruction[] {
  return [
    'panelSetting 0f 29',
    `booster ${booster}`,
    INTERNAL_SENSOR,
    ...TIMING,
    RESOLUTION,
    'undocumented62 98 98 98 75 ca b2 98 7e',
    FROM_ORIGIN,
    'undocumentedE7 1c',
    'powerSaving 00',
    ...CLOSING,
  ];
}

export const INIT_4IN2 = [
  ...OPENING,
  'booster 0d 12 24 25 12 29 10',
  'frameRate 08',
  WHITE_BORDER,
  RESOLUTION,
  'undocumentedAE cf',
  'undocumentedB0 13',
  'undocumentedBD 07',
  'undocumentedBE fe',
  'undocumentedE9 01',
];
