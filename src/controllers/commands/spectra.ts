import type { CommandSet } from './table.js';
import { ULTRACHIP_COMMANDS } from './ultrachip.js';

/** No datasheet was at hand: names follow the related chips and Waveshare's drivers. */
export const SPECTRA = {
  ...ULTRACHIP_COMMANDS,
  booster1: { code: 0x05 },
  booster3: { code: 0x08 },
  imageProcess: { code: 0x13 },
  status: { code: 0x71 },
  cascade: { code: 0xe0 },
  forceTemperature: { code: 0xe6 },
  undocumented84: { code: 0x84 },
  undocumented86: { code: 0x86 },
  undocumentedAA: { code: 0xaa },
  // What programs the related chips is refused here too.
  programMode: { code: 0x90, irreversible: true },
  activateProgram: { code: 0x91, irreversible: true },
  programModeAlternative: { code: 0xa0, irreversible: true },
  activateProgramAlternative: { code: 0xa1, irreversible: true },
} as const satisfies CommandSet;
