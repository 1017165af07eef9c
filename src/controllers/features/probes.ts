import type { Panel } from '../../core/panel.js';
import {
  command,
  waitForIdle,
  type PowerDownStep,
  type Program,
  type ReadStep,
} from '../../core/program.js';
import { JD796XX, SSD16XX, UC81XX } from '../commands/index.js';
import type { ChipSettings } from './settings.js';

type Family = Pick<Panel, 'controller' | 'chip' | 'busyLevel'>;

export const SENSING_MS = 200;

export function read(code: number | undefined, length: number): ReadStep {
  return { op: 'read', code, length };
}

/** These chips go busy after some read commands, and answer only afterwards. */
export function slowRead(code: number, length: number): Program {
  return [command(code), waitForIdle(0, SENSING_MS), read(undefined, length)];
}

/** Runs stages of the SSD16xx's update sequence. */
export function ssdSequence(stages: number): readonly PowerDownStep[] {
  const start = [command(SSD16XX.updateSequence.code, [stages]), command(SSD16XX.activate.code)];
  return [...start, waitForIdle(1, SENSING_MS)];
}

export const SSD_STAGES = { loadByTemperature: 0xb1, analogOn: 0xc0, analogOff: 0x03 } as const;
export const SSD_SENSOR = { internal: 0x80, external: 0x48 } as const;

/** The first Solomon chips have neither a status register nor a sensor. */
function isEarlySolomon({ controller, chip }: Family): boolean {
  return controller === 'ssd16xx' && /^(IL38(20|29|95)|SSD160|SSD1673)/i.test(chip);
}

/** Reads a register that is never all zeros or all ones, twice. It changes nothing on any chip. */
export function statusProbe(family: Family): Program {
  if (family.controller === 'spectra' || isEarlySolomon(family)) return [];
  const revision = read(JD796XX.revision.code, 3);
  if (family.controller === 'jd796xx') return [revision, revision];
  const { status } = family.controller === 'ssd16xx' ? SSD16XX : UC81XX;
  return [read(status.code, 1), read(status.code, 1)];
}

/**
 * An undriven line reads as all ones, as all zeros, or as noise that does not repeat. After an
 * opcode that ends in 0 it is slow to rise, so the first byte of a longer answer proves nothing.
 */
export function isAnswered([first, second]: readonly Uint8Array[]): boolean {
  if (!first || first.join() !== second?.join()) return false;
  const end = first.slice(-2);
  return end.some((byte) => byte !== 0xff) && end.some((byte) => byte !== 0);
}

/**
 * The steps of `load` up to the BUSY pulse of its soft reset or power on, with that pulse required.
 * Empty when the picture comes first.
 */
export function openingSteps(family: Family, load: Program): Program {
  const [pulsing, ...picture] =
    family.controller === 'ssd16xx'
      ? [SSD16XX.softReset, SSD16XX.writeBlackRam, SSD16XX.writeRedRam]
      : [UC81XX.powerOn, UC81XX.writeData, UC81XX.writeData2];
  for (const [index, step] of load.entries()) {
    if (step.op !== 'command') continue;
    if (picture.some(({ code }) => code === step.code)) break;
    const next = load[index + 1];
    if (step.code !== pulsing.code || next?.op !== 'wait') continue;
    return [...load.slice(0, index + 1), { ...next, mustStart: true }];
  }
  return [];
}

export function temperatureProbe(family: Family, { temperature }: ChipSettings): Program {
  const sensor = temperature?.sensor ?? 'internal';
  if (family.controller === 'ssd16xx') {
    return [
      command(SSD16XX.selectSensor.code, [SSD_SENSOR[sensor]]),
      ...ssdSequence(SSD_STAGES.loadByTemperature),
      read(SSD16XX.readTemperature.code, 2),
    ];
  }
  if (sensor === 'internal') return slowRead(UC81XX.readTemperature.code, 2);
  // The JD79667 switches sensors only with its high voltage on, so this would read the wrong one.
  if (family.controller === 'jd796xx') return [];
  return [command(UC81XX.selectSensor.code, [0x80]), ...slowRead(UC81XX.readTemperature.code, 2)];
}

/** The bits of the second byte that hold fractions of a degree. */
const FRACTION_BITS = { ssd16xx: 0xf0, jd796xx: 0xc0, uc8159: 0x80, uc81xx: 0, spectra: 0 };

export function decodeTemperature(
  family: Family,
  [bytes]: readonly Uint8Array[],
): number | undefined {
  const [whole, fraction] = bytes ?? [];
  if (whole === undefined || fraction === undefined || (whole & fraction) === 0xff)
    return undefined;
  // The UC8159's own sensor has its sign in bit 6, and no datasheet says that bit 7 repeats it.
  const spare = family.controller === 'uc8159' ? 25 : 24;
  const celsius = ((whole << spare) >> spare) + (fraction & FRACTION_BITS[family.controller]) / 256;
  // The SSD1680's register holds 127.9 until a sensor has filled it.
  return celsius > -60 && celsius < 125 ? celsius : undefined;
}
