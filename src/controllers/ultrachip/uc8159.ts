// The chip with four bits a pixel and its waveforms in a flash. From the GDEW0583Z21 datasheet.
import type { Family, Query } from '../family.js';
import { celsiusFrom, lastData, read } from '../registers.js';
import { COMMANDS, undocumented } from './commands.js';
import { streamLayout } from './layout.js';
import { borderByPixelCode, PLL, settingsFor, tablesOf, type Registers } from './settings.js';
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
  frameRate: PLL,
  tables: {
    ...tablesOf(220, 'vcom'),
    ...tablesOf(260, 'black', 'white', 'grey1', 'grey2', 'red0', 'red1', 'red2', 'red3'),
    ...tablesOf(200, 'allGates'),
  },
};

/** The UC8179 of the later 7.5-inch panels ends seven bytes of revision with 0c. This chip has one. */
const IS_UC8179: Query<string> = {
  program: [read(commands.revision, 7), read(commands.revision, 7)],
  decode(bytes) {
    const isRepeated = bytes.subarray(0, 7).join() === bytes.subarray(7).join();
    return isRepeated && bytes[6] === 0x0c && new Set(bytes).size > 1 ? 'UC8179' : undefined;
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
  otherChip: IS_UC8179,
  // However they are cut, these spell neither a refresh nor the flash bypass.
  wiring: { ...ULTRACHIP.wiring, harmlessPixels: [0, 3, 4] },
  datasheet: {
    chip: 'UC8159',
    // Waveshare's drivers send 3a, which is 100 Hz, and prescribe 3c up to 15 °C.
    settingsAt: (celsius, load) =>
      celsius <= 15 && lastData(load, commands.frameRate)?.[0] === 0x3a
        ? { frameRateHz: 50 }
        : undefined,
    apply: settingsFor(REGISTERS),
    reads: {
      ...READS,
      measuredVcom: vcomMeasurement(MEASURE_VCOM, REGISTERS.vcom, 0x7f),
      otp: { lacks: 'any OTP', instead: 'Its waveforms are in a flash chip.' },
    },
  },
};
