// What the four families with UltraChip's command set have in common.
import { command, waitForIdle, type Program } from '../../core/program.js';
import type { Family, Query, Steps } from '../family.js';
import { decodeVcom, read, SENSING_MS, statusQuery, type VcomScale } from '../registers.js';
import { COMMANDS } from './commands.js';

const POWER_ON_MS = 500;
export const STATUS = 0x71;
export const EXTERNAL_SENSOR = 0x80;
/** Starts a measurement of VCOM that takes 5 s. */
export const MEASURE_VCOM = [command(COMMANDS.measureVcom, [0x11])];

export const ULTRACHIP = {
  planeCommands: { writeData: COMMANDS.writeData, writeData2: 0x13 },
  busyLevel: 0,
  sleep: { key: 0xa5, mask: 0xff, holdsBusy: false },
  maxBitsPerPixel: 4,
  confinesRefresh: true,
  statusRead: () => read(STATUS, 1),
  wiring: {
    pulse: COMMANDS.powerOn,
    powerOn: [command(COMMANDS.powerOn), waitForIdle(0, POWER_ON_MS)],
    powerOff: [],
    // As data, the byte is a temperature offset, which is put back to its default at once.
    carry: (byte) => [command(COMMANDS.selectSensor, [byte]), command(COMMANDS.selectSensor, [0])],
    rewritten: [COMMANDS.resolution, COMMANDS.writeData],
    // Halved, the first measures the temperature.
    halved: [COMMANDS.readVcom, COMMANDS.revision],
  },
} satisfies Partial<Family>;

/** These chips go busy after some read commands, and answer only afterwards. */
function slowRead(code: number, length: number): Program {
  return [command(code), waitForIdle(0, SENSING_MS), read(undefined, length)];
}

export function temperatureRead(decode: Query<number>['decode']): Family['temperature'] {
  return ({ temperature }) => {
    const select = command(COMMANDS.selectSensor, [EXTERNAL_SENSOR]);
    const first = temperature?.sensor === 'external' ? [select] : [];
    return { program: [...first, ...slowRead(COMMANDS.readTemperature, 2)], decode };
  };
}

/** A read whose first `dummies` bytes mean nothing. */
export function bytesRead(code: number, length: number, dummies = 0): Query<Uint8Array> {
  return { program: [read(code, dummies + length)], decode: (bytes) => bytes.slice(dummies) };
}

export function vcomMeasurement(start: Steps, scale: VcomScale, mask: number): Query<number> {
  return {
    afterLoad: true,
    program: [...start, waitForIdle(0, 5000), read(COMMANDS.readVcom, 1)],
    decode: ([code = 0xff]) => decodeVcom(scale, code & mask),
  };
}

export const READS = {
  status: statusQuery(STATUS, {
    idle: 0x01,
    poweredOff: 0x02,
    poweredOn: 0x04,
    pictureComplete: 0x08,
    sensorBusIdle: 0x10,
    sensorBusError: 0x20,
  }),
  revision: bytesRead(COMMANDS.revision, 2),
  supplyLow: {
    program: slowRead(COMMANDS.detectLowVoltage, 1),
    decode: ([flags = 0xff]: Uint8Array) => !(flags & 1),
  },
  vcom: { lacks: 'a way to read the VCOM setting', instead: 'Use measureVcom().' },
};
