// Turns a program into frames.
import type { SpiSettings } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import type { Program, Step } from '../../core/program.js';
import { concat, sizeOf, u16, u32, type Bytes } from './bytes.js';
import { encodeFrame } from './frames.js';
import { FRAME, STEP } from './protocol.js';

/** The opcode, and the headers of the two steps that carry it and its data. */
const COMMAND_OVERHEAD = 7;
/** Steps that share a frame with the command before them, and the room kept for that. */
const FOLLOW_UP_OPS: readonly Step['op'][] = ['select', 'delay', 'wait', 'power', 'disarm'];
const ROOM_FOR_FOLLOW_UPS = 64;

const SELECT_BITS = { first: 1, second: 2, both: 3 };

/** What a program's frames must fit. */
export interface Limits {
  readonly maxPayload: number;
  readonly hasSecondSelect?: boolean | undefined;
}

export interface EncodedProgram {
  readonly frames: readonly Bytes[];
  /** For each step on the wire, the index of the program's step that it is part of. */
  readonly stepIndices: readonly number[];
}

const microseconds = (ms: number) => u32(Math.ceil(ms * 1000));

function wireStep(op: number, ...parts: ArrayLike<number>[]): Bytes {
  return concat([[op], u16(sizeOf(parts)), ...parts]);
}

function wireSteps(step: Step, chunkSize: number, canSelect = false): Bytes[] {
  switch (step.op) {
    case 'power':
      return [wireStep(STEP.power, [step.on ? 1 : 0])];
    case 'reset':
      return [wireStep(STEP.reset, microseconds(step.lowMs))];
    case 'select':
      // With one chip there is nothing to choose, and release 1 would refuse the step.
      return canSelect ? [wireStep(STEP.select, [SELECT_BITS[step.chips]])] : [];
    case 'command': {
      const steps = [wireStep(STEP.command, [step.code])];
      for (let at = 0; at < step.data.length; at += chunkSize) {
        steps.push(wireStep(STEP.data, step.data.subarray(at, at + chunkSize)));
      }
      return steps;
    }
    case 'delay':
      return [wireStep(STEP.delay, microseconds(step.ms))];
    case 'wait': {
      const flags = step.busyLevel | (step.mustStart ? 2 : 0);
      return [
        wireStep(STEP.wait, [flags], microseconds(step.graceMs), microseconds(step.timeoutMs)),
      ];
    }
    case 'read':
      return [wireStep(STEP.read, u16(step.length), step.code === undefined ? [] : [step.code])];
    case 'sample':
      return [wireStep(STEP.sample, [step.pull === 'up' ? 1 : 0])];
    case 'arm':
      return [
        wireStep(
          STEP.arm,
          concat(step.powerDown.flatMap((each) => wireSteps(each, chunkSize, canSelect))),
        ),
      ];
    case 'disarm':
      return [wireStep(STEP.disarm)];
  }
}

function tooLongToArm(step: number, size: number, maxPayload: number): EpaperError {
  const message = `The power-down in step ${step} takes ${size} bytes, and the firmware holds ${maxPayload}. Leave out the commands that carry pictures or tables.`;
  return new EpaperError('bad-argument', message, { step });
}

/**
 * The firmware stops only between frames. So every step starts a frame, except those that see a
 * command through: a refresh is always waited for, and a chip put to sleep is always disarmed.
 */
export function encodeProgram(
  id: number,
  program: Program,
  spi: SpiSettings,
  { maxPayload, hasSecondSelect }: Limits,
): EncodedProgram {
  // An even size, because the firmware sends pairs of bytes faster.
  const chunkSize = (maxPayload - ROOM_FOR_FOLLOW_UPS) & ~1;
  const groups: Bytes[][] = [];
  const stepIndices: number[] = [];
  let commandGroup: Bytes[] | undefined;

  for (const [index, step] of program.entries()) {
    const isFollowUp = FOLLOW_UP_OPS.includes(step.op);
    const limit = isFollowUp ? maxPayload : COMMAND_OVERHEAD + chunkSize;
    let group = isFollowUp ? commandGroup : undefined;
    for (const bytes of wireSteps(step, chunkSize, hasSecondSelect)) {
      if (bytes.length > maxPayload) throw tooLongToArm(index, bytes.length, maxPayload);
      if (!group || sizeOf(group) + bytes.length > limit) groups.push((group = []));
      group.push(bytes);
      stepIndices.push(index);
    }
    commandGroup = step.op === 'command' || (isFollowUp && commandGroup) ? group : undefined;
  }

  const flags = (spi.threeWire ? 1 : 0) | (spi.selectPerByte ? 2 : spi.selectPerCommand ? 4 : 0);
  const frames = [
    encodeFrame(FRAME.begin, id, 0, [...u32(Math.min(spi.hz, 0xffffffff)), flags]),
    ...groups.map((group, index) => encodeFrame(FRAME.steps, id, index + 1, concat(group))),
    encodeFrame(FRAME.end, id, groups.length + 1),
  ];
  return { frames, stepIndices };
}
