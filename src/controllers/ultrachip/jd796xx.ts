// The four-ink chips. From the GDEY0266F51H datasheet, unless noted.
import { command } from '../../core/program.js';
import type { Family } from '../family.js';
import { celsiusFrom, read } from '../registers.js';
import { COMMANDS, undocumented } from './commands.js';
import { streamLayout } from './layout.js';
import { borderByPixelCode, settingsFor, type Registers } from './settings.js';
import { bytesRead, READS, temperatureRead, ULTRACHIP, vcomMeasurement } from './shared.js';

/** The datasheet gives two opcodes for the program mode. */
const PROGRAMMING = { programMode: 0x90, activateProgram: 0x91, programModeAlternative: 0xa0 };

const commands = {
  ...COMMANDS,
  autoSequence: 0x17,
  scanStart: 0x65,
  partialWindow: 0x83,
  readMtp: 0x92,
  revision2: 0x9e,
  readMtpReserved: 0x9f,
  lowVoltageLevel: 0xe4,
  // Named after their use in Waveshare's drivers.
  selectChip: 0xa2,
  loadWaveform: 0xa5,
  cascade: 0xe0,
  forceTemperature: 0xe6,
  ...undocumented(0x4d, 0x62, 0x66, 0x68, 0x84, 0xa8, 0xae, 0xb0, 0xb4, 0xb5, 0xb6, 0xbd, 0xbe),
  ...undocumented(0xc3, 0xc9, 0xda, 0xdc, 0xdd, 0xde, 0xe7, 0xe8, 0xe9, 0xef, 0xf0, 0xf6, 0xfd),
  ...undocumented(0xe5, 0xff),
  ...PROGRAMMING,
};

const FRAME_RATES = [12.5, 25, 50, 65, 75, 85, 100, 120];

const JD79667: Registers = {
  commands,
  dataInterval: 0x97,
  border: borderByPixelCode(4),
  vcom: { min: -4, max: 0, step: 0.05, zero: 0, unit: 0.05, override: 0x80 },
  frameRate: {
    codes: new Map(FRAME_RATES.map((hz, code) => [hz, code])),
    // With bit 3 the waveform sets the rate, which is taken to be the one after a reset.
    hzOf: (code = 2) => FRAME_RATES[code] ?? 50,
  },
  offsetStep: 0.5,
  sensorNeedsPower: true,
  autoSequence: commands.autoSequence,
};

/** VCOM at 0 V, as the chip wants it first, and then a measurement of 5 s. */
const MEASURE_VCOM = [command(commands.vcom, [0x80]), command(commands.measureVcom, [0x01])];
const internalSensor = temperatureRead(celsiusFrom(0xc0))({});

export const JD796XX: Family = {
  ...ULTRACHIP,
  commands,
  isIrreversible: (name) => name in PROGRAMMING,
  layout: streamLayout(commands.scanStart),
  statusRead: () => read(commands.revision, 3),
  // It switches sensors only with its high voltage on, so a read would get the wrong one.
  temperature: ({ temperature }) =>
    temperature?.sensor === 'external' ? { ...internalSensor, program: [] } : internalSensor,
  datasheet: {
    chip: 'JD79667',
    apply: settingsFor(JD79667),
    reads: {
      ...READS,
      status: { lacks: 'a status register', instead: 'Read its revision.' },
      revision: bytesRead(commands.revision, 3),
      measuredVcom: vcomMeasurement(MEASURE_VCOM, JD79667.vcom, 0x7f),
      otp: bytesRead(commands.readMtp, 0x1800, 1),
    },
  },
};
