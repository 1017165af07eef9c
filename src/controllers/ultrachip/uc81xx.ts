// The black-and-white and three-ink chips. From the UC8151D and UC8179 datasheets, unless noted.
import type { Family } from '../family.js';
import { celsiusFrom } from '../registers.js';
import { COMMANDS, undocumented } from './commands.js';
import { streamLayout } from './layout.js';
import { NORMAL_POLARITY, PLL, settingsFor, tablesOf, type Registers } from './settings.js';
import { bytesRead, MEASURE_VCOM, READS, STATUS, temperatureRead } from './shared.js';
import { ULTRACHIP, vcomMeasurement } from './shared.js';
import { windowsBy } from './windows.js';

const PROGRAMMING = { programMode: 0xa0, activateProgram: 0xa1 };

const commands = {
  ...COMMANDS,
  ...ULTRACHIP.planeCommands,
  powerOnMeasure: 0x05,
  dualSpi: 0x15,
  autoSequence: 0x17,
  vcomTable: 0x20,
  whiteToWhiteTable: 0x21,
  blackToWhiteTable: 0x22,
  whiteToBlackTable: 0x23,
  blackToBlackTable: 0x24,
  borderTable: 0x25,
  tableOptions: 0x2a,
  endVoltage: 0x52,
  scanStart: 0x65,
  status: STATUS,
  partialWindow: 0x90,
  partialIn: 0x91,
  partialOut: 0x92,
  readOtp: 0xa2,
  cascade: 0xe0,
  lowVoltageLevel: 0xe4,
  forceTemperature: 0xe5,
  // The IL91874.
  partialRefresh: 0x16,
  // The IL0376F has two more tables, for red.
  redTable0: 0x26,
  redTable1: 0x27,
  ...undocumented(0xd2, 0xf8),
  ...undocumented(0x4d, 0x62, 0xa6, 0xae, 0xb4, 0xb6, 0xb7, 0xe8, 0xf7),
  ...PROGRAMMING,
};

/** What the four border codes give, with normal and with inverted data polarity. */
const TWO_INK_BORDERS = ['- black white floating', '- white black floating'] as const;
const THREE_INK_BORDERS = ['black white accent floating', 'floating accent white black'] as const;

const UC8151: Registers = {
  commands,
  dataInterval: 0xd7,
  border({ palette }, interval, border) {
    const borders = palette.length > 2 ? THREE_INK_BORDERS : TWO_INK_BORDERS;
    const names = borders[interval & NORMAL_POLARITY ? 0 : 1].split(' ');
    return (names.indexOf(names.includes(border) ? border : 'accent') << 6) | (interval & 0x3f);
  },
  vcom: { min: -3, max: -0.1, step: 0.05, zero: -0.1, unit: 0.05 },
  frameRate: PLL,
  offsetStep: 1,
  forceTemperature: { cascade: commands.cascade, value: commands.forceTemperature },
  tables: {
    ...tablesOf(44, 'vcom'),
    ...tablesOf(42, 'whiteToWhite', 'blackToWhite', 'whiteToBlack', 'blackToBlack'),
  },
};

export const UC81XX: Family = {
  ...ULTRACHIP,
  commands,
  isIrreversible: (name) => name in PROGRAMMING,
  // The other way round, these program a JD796xx.
  safeInOrder: ['partialIn', 'partialWindow'],
  layout: streamLayout(commands.scanStart),
  windows: windowsBy(commands),
  temperature: temperatureRead(celsiusFrom(0)),
  // The UC8151 senses as it powers on, and the IL91874 takes the command only afterwards.
  sensorNeedsPower: true,
  datasheet: {
    chip: 'UC8151',
    apply: settingsFor(UC8151),
    reads: {
      ...READS,
      measuredVcom: vcomMeasurement(MEASURE_VCOM, UC8151.vcom, 0x3f),
      otp: bytesRead(commands.readOtp, 0x1000, 1),
    },
  },
};
