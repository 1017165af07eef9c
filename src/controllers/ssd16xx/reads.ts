import { command, waitForIdle } from '../../core/program.js';
import type { Datasheet, Family, Steps } from '../family.js';
import { celsiusFrom, decodeVcom, read, SENSING_MS, statusQuery } from '../registers.js';
import { COMMANDS } from './commands.js';

export const SENSORS = { internal: 0x80, external: 0x48 };
export const VCOM = { min: -3, max: -0.2, step: 0.1, zero: 0, unit: 0.025 };
const STATUS = { busy: 0x04, supplyLow: 0x10, highVoltageNotReady: 0x20 };
const DETECT_BELOW_2V3 = 0x04;

/** Runs stages of the update sequence. */
export function runStages(stages: number) {
  const choice = command(COMMANDS.updateSequence, [stages]);
  return [choice, command(COMMANDS.activate), waitForIdle(1, SENSING_MS)] as const;
}

export const ANALOG_ON = runStages(0xc0);
export const ANALOG_OFF = runStages(0x03);
const OPTIONS = read(COMMANDS.readDisplayOptions, 11);

/** Measures the temperature, and loads the waveform and VCOM that OTP holds for it. */
function loadOtp(sensor: keyof typeof SENSORS = 'internal'): Steps {
  return [command(COMMANDS.selectSensor, [SENSORS[sensor]]), ...runStages(0xb1)];
}

export const temperature: Family['temperature'] = (settings) => ({
  program: [...loadOtp(settings.temperature?.sensor), read(COMMANDS.readTemperature, 2)],
  decode: celsiusFrom(0xf0),
});

const vcomOfOptions = ([, code = 0xff]: Uint8Array) => decodeVcom(VCOM, code);

export const READS: Datasheet['reads'] = {
  status: statusQuery(COMMANDS.status, STATUS),
  revision: { program: [OPTIONS], decode: (bytes) => bytes.slice(7) },
  supplyLow: {
    program: [
      ...ANALOG_ON,
      command(COMMANDS.detectLowVoltage, [DETECT_BELOW_2V3]),
      waitForIdle(1, SENSING_MS),
      read(COMMANDS.status, 1),
    ],
    cleanUp: ANALOG_OFF,
    decode: ([status = 0xff]) => !!(status & STATUS.supplyLow),
  },
  vcom: { program: [...loadOtp(), OPTIONS], decode: vcomOfOptions },
  measuredVcom: {
    afterLoad: true,
    program: [...ANALOG_ON, command(COMMANDS.measureVcom), waitForIdle(1, 10_000), OPTIONS],
    cleanUp: ANALOG_OFF,
    decode: vcomOfOptions,
  },
  otp: { program: [OPTIONS, read(COMMANDS.readUserId, 10)], decode: (bytes) => bytes },
};
