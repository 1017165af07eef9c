import type { CommandSet } from './table.js';
import { ULTRACHIP_COMMANDS } from './ultrachip.js';

/** From the GDEW0583Z21 datasheet, unless noted. */
export const UC8159 = {
  ...ULTRACHIP_COMMANDS,
  imageProcess: { code: 0x13 },
  vcomTable: { code: 0x20 },
  blackTable: { code: 0x21 },
  whiteTable: { code: 0x22 },
  grey1Table: { code: 0x23 },
  grey2Table: { code: 0x24 },
  red0Table: { code: 0x25 },
  red1Table: { code: 0x26 },
  red2Table: { code: 0x27 },
  red3Table: { code: 0x28 },
  allGatesTable: { code: 0x29 },
  status: { code: 0x71 },
  // Bit 0 connects the host to the flash that holds the waveforms, where any byte could erase them.
  flashBypass: { code: 0x65, irreversible: (data: Uint8Array) => ((data[0] ?? 1) & 1) === 1 },
  // Vendors' drivers send this.
  undocumentedE5: { code: 0xe5 },
} as const satisfies CommandSet;
