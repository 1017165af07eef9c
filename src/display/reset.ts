import { delay, LAST_RESORT, waitForIdle } from '../core/program.js';
import type { Level, Program, WaitStep } from '../core/program.js';
import type { Wire } from './wire.js';

/** On some boards RST also switches the supply: it must be high first, and low only briefly. */
export const POWER_UP: Program = [{ op: 'power', on: true }, delay(10)];

export const CUT_OFF: Program = [...LAST_RESORT, { op: 'disarm' }];

export const SAMPLE_BUSY: Program = [
  { op: 'sample', pull: 'up' },
  { op: 'sample', pull: 'down' },
];

const LONGEST_RESET_MS = 200;
const STEADY_MS = 25;

/** Looks at BUSY twice, because a chip of the other polarity that is still starting looks idle. */
export function resetUntilIdle(busyLevel: Level): Program {
  const wait: WaitStep = { ...waitForIdle(busyLevel, LONGEST_RESET_MS), graceMs: 0 };
  const pulse: Program = [...POWER_UP, { op: 'reset', lowMs: 2 }, delay(10)];
  return [...pulse, wait, delay(STEADY_MS), { ...wait, expectedMs: 0 }];
}

export function isFloating(wire: Wire, [pulledUp, pulledDown]: readonly Level[]): boolean {
  return wire.busyWired && wire.bridge.info.canPull && pulledUp === 1 && pulledDown === 0;
}
