import type { Panel } from '../../core/panel.js';
import { command, waitForIdle, type PowerDownStep, type Program } from '../../core/program.js';
import { JD796XX, SSD16XX, UC81XX } from '../commands/index.js';
import { blankPlan } from './blank-plan.js';
import { decodeVcom, documentedChip, unsupported } from './chips.js';
import { read, SENSING_MS, slowRead, SSD_SENSOR, SSD_STAGES, ssdSequence } from './probes.js';

/** A question for a chip that has just been reset. */
export interface Query<T> {
  readonly program: Program;
  /** Undoes what the program turned on, ahead of the usual power-down. */
  readonly cleanUp?: readonly PowerDownStep[];
  readonly decode: (bytes: Uint8Array) => T | undefined;
}

export interface ChipStatus {
  readonly raw: number;
  /** The register's bits by name. */
  readonly flags: Readonly<Record<string, boolean>>;
}

const SSD_FLAGS = { busy: 0x04, supplyLow: 0x10, highVoltageNotReady: 0x20 };
const UC_FLAGS = {
  idle: 0x01,
  poweredOff: 0x02,
  poweredOn: 0x04,
  pictureComplete: 0x08,
  sensorBusIdle: 0x10,
  sensorBusError: 0x20,
};

const SSD_OPTIONS = read(SSD16XX.readDisplayOptions.code, 11);
const SSD_LOAD_OTP = [
  command(SSD16XX.selectSensor.code, [SSD_SENSOR.internal]),
  ...ssdSequence(SSD_STAGES.loadByTemperature),
];
const SSD_DETECT_BELOW_2V3 = 0x04;

function byte(bytes: Uint8Array, at = 0): number {
  return bytes[at] ?? 0xff;
}

export function statusQuery(panel: Panel): Query<ChipStatus> {
  const chip = documentedChip(panel, 'a status register');
  if (chip === 'JD79667') throw unsupported(panel, 'a status register', 'Read its revision.');
  const [{ status }, masks] = chip === 'SSD1680' ? [SSD16XX, SSD_FLAGS] : [UC81XX, UC_FLAGS];
  return {
    program: [read(status.code, 1)],
    decode(bytes) {
      const raw = byte(bytes);
      const flags = Object.entries<number>(masks).map(
        ([name, mask]) => [name, !!(raw & mask)] as const,
      );
      return { raw, flags: Object.fromEntries(flags) };
    },
  };
}

export function revisionQuery(panel: Panel): Query<Uint8Array> {
  const chip = documentedChip(panel, 'a revision register');
  if (chip === 'SSD1680') return { program: [SSD_OPTIONS], decode: (bytes) => bytes.slice(7) };
  return {
    program: [read(UC81XX.revision.code, chip === 'JD79667' ? 3 : 2)],
    decode: (bytes) => bytes,
  };
}

export function lowVoltageQuery(panel: Panel): Query<boolean> {
  if (documentedChip(panel, 'low-voltage detection') !== 'SSD1680') {
    return {
      program: slowRead(UC81XX.detectLowVoltage.code, 1),
      decode: (bytes) => !(byte(bytes) & 1),
    };
  }
  return {
    program: [
      ...ssdSequence(SSD_STAGES.analogOn),
      command(SSD16XX.detectLowVoltage.code, [SSD_DETECT_BELOW_2V3]),
      waitForIdle(1, SENSING_MS),
      read(SSD16XX.status.code, 1),
    ],
    cleanUp: ssdSequence(SSD_STAGES.analogOff),
    decode: (bytes) => !!(byte(bytes) & SSD_FLAGS.supplyLow),
  };
}

export function vcomQuery(panel: Panel): Query<number> {
  const chip = documentedChip(panel, 'a VCOM register');
  if (chip === 'SSD1680') {
    return {
      program: [...SSD_LOAD_OTP, SSD_OPTIONS],
      decode: (bytes) => decodeVcom(chip, byte(bytes, 1)),
    };
  }
  throw unsupported(panel, 'a way to read the VCOM setting', 'Use measureVcom().');
}

export function vcomMeasurement(panel: Panel): Query<number> {
  const chip = documentedChip(panel, 'a VCOM measurement');
  // The measurement needs the panel's own voltages, so it is configured as for a refresh.
  const { load } = blankPlan(panel);
  if (chip === 'SSD1680') {
    const sense = [command(SSD16XX.measureVcom.code), waitForIdle(1, 10_000)];
    return {
      program: [...load, ...ssdSequence(SSD_STAGES.analogOn), ...sense, SSD_OPTIONS],
      cleanUp: ssdSequence(SSD_STAGES.analogOff),
      decode: (bytes) => decodeVcom(chip, byte(bytes, 1)),
    };
  }
  // Both start a measurement of 5 s. The JD79667 wants its VCOM at 0 V first.
  const start =
    chip === 'JD79667'
      ? [command(JD796XX.vcom.code, [0x80]), command(JD796XX.measureVcom.code, [0x01])]
      : [command(UC81XX.measureVcom.code, [0x11])];
  const mask = chip === 'UC8151' ? 0x3f : 0x7f;
  return {
    program: [...load, ...start, waitForIdle(0, 5000), read(UC81XX.readVcom.code, 1)],
    decode: (bytes) => decodeVcom(chip, byte(bytes) & mask),
  };
}

export function otpQuery(panel: Panel): Query<Uint8Array> {
  const chip = documentedChip(panel, 'a way to read OTP');
  if (chip === 'UC8159') throw unsupported(panel, 'any OTP', 'Its waveforms are in a flash chip.');
  if (chip === 'SSD1680') {
    return { program: [SSD_OPTIONS, read(SSD16XX.readUserId.code, 10)], decode: (bytes) => bytes };
  }
  const [{ code }, size] =
    chip === 'JD79667' ? [JD796XX.readMtp, 0x1800] : [UC81XX.readOtp, 0x1000];
  // A dummy byte comes first.
  return { program: [read(code, size + 1)], decode: (bytes) => bytes.slice(1) };
}
