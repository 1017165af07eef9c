import type { CommandSet } from './table.js';
import { ULTRACHIP_COMMANDS } from './ultrachip.js';

/** From the UC8151D and UC8179 datasheets, unless noted. */
export const UC81XX = {
  ...ULTRACHIP_COMMANDS,
  powerOnMeasure: { code: 0x05 },
  writeData2: { code: 0x13 },
  dualSpi: { code: 0x15 },
  autoSequence: { code: 0x17 },
  vcomTable: { code: 0x20 },
  whiteToWhiteTable: { code: 0x21 },
  blackToWhiteTable: { code: 0x22 },
  whiteToBlackTable: { code: 0x23 },
  blackToBlackTable: { code: 0x24 },
  borderTable: { code: 0x25 },
  tableOptions: { code: 0x2a },
  endVoltage: { code: 0x52 },
  scanStart: { code: 0x65 },
  status: { code: 0x71 },
  partialWindow: { code: 0x90 },
  partialIn: { code: 0x91 },
  partialOut: { code: 0x92 },
  programMode: { code: 0xa0, irreversible: true },
  activateProgram: { code: 0xa1, irreversible: true },
  readOtp: { code: 0xa2 },
  cascade: { code: 0xe0 },
  lowVoltageLevel: { code: 0xe4 },
  forceTemperature: { code: 0xe5 },
  // The IL91874.
  partialRefresh: { code: 0x16 },
  // The IL0376F has two more tables, for red.
  redTable0: { code: 0x26 },
  redTable1: { code: 0x27 },
  // Vendors' drivers send these.
  undocumentedD2: { code: 0xd2 },
  undocumentedF8: { code: 0xf8 },
} as const satisfies CommandSet;
