// The chip with four bits a pixel and its waveforms in a flash. From the GDEW0583Z21 datasheet.
import type { Family } from '../family.js';
import { celsiusFrom } from '../registers.js';
import { COMMANDS, undocumented } from './commands.js';
import { streamLayout } from './layout.js';
import { borderByPixelCode, PLL_RATES, settingsFor, tablesOf, type Registers } from './settings.js';
import { MEASURE_VCOM, READS, STATUS, temperatureRead } from './shared.js';
import { ULTRACHIP, vcomMeasurement } from './shared.js';

const commands = {
  ...COMMANDS,
  imageProcess: 0x13,
  vcomTable: 0x20,
  blackTable: 0x21,
  whiteTable: 0x22,
  grey1Table: 0x23,
  grey2Table: 0x24,
  red0Table: 0x25,
  red1Table: 0x26,
  red2Table: 0x27,
  red3Table: 0x28,
  allGatesTable: 0x29,
  flashBypass: 0x65,
  status: STATUS,
  ...undocumented(0xe5),
};

const REGISTERS: Registers = {
  commands,
  dataInterval: 0xf7,
  border: borderByPixelCode(7),
  vcom: { min: -4, max: -0.1, step: 0.05, zero: 0, unit: 0.05 },
  frameRates: PLL_RATES,
  tables: {
    ...tablesOf(220, 'vcom'),
    ...tablesOf(260, 'black', 'white', 'grey1', 'grey2', 'red0', 'red1', 'red2', 'red3'),
    ...tablesOf(200, 'allGates'),
  },
};

export const UC8159: Family = {
  ...ULTRACHIP,
  commands,
  // Bit 0 connects the host to the flash that holds the waveforms, where any byte could erase them.
  isIrreversible: (name, firstByte = 1) => name === 'flashBypass' && (firstByte & 1) === 1,
  layout: streamLayout(),
  // The sensor has its sign in bit 6, and no datasheet says that bit 7 repeats it.
  temperature: temperatureRead(celsiusFrom(0x80, 7)),
  // However they are cut, these spell neither a refresh nor the flash bypass.
  wiring: { ...ULTRACHIP.wiring, harmlessPixels: [0, 3, 4] },
  datasheet: {
    chip: 'UC8159',
    apply: settingsFor(REGISTERS),
    reads: {
      ...READS,
      measuredVcom: vcomMeasurement(MEASURE_VCOM, REGISTERS.vcom, 0x7f),
      otp: { lacks: 'any OTP', instead: 'Its waveforms are in a flash chip.' },
    },
  },
};
