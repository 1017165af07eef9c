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
