/** The level of a line: low or high. */
export type Level = 0 | 1;

/** Switches the driver board's PWR pin. Does nothing where that pin is not wired. */
export interface PowerStep {
  /** The kind of step. */
  readonly op: 'power';
  /** Whether the board gets power. */
  readonly on: boolean;
}

/** One low pulse on RST. The bridge times it, since a long pulse cuts the power on some boards. */
export interface ResetStep {
  /** The kind of step. */
  readonly op: 'reset';
  /** How long RST is low. */
  readonly lowMs: number;
}

/**
 * Chooses the chips that later commands and reads go to, on a panel with two chip selects. Every
 * program, and every armed power-down, starts with the first. A read needs a single chip.
 */
export interface SelectStep {
  /** The kind of step. */
  readonly op: 'select';
  /** The first chip is on the pin `cs`, and the second on `cs2`. */
  readonly chips: 'first' | 'second' | 'both';
}

/** An opcode with DC low, then its data with DC high. */
export interface CommandStep {
  /** The kind of step. */
  readonly op: 'command';
  /** The opcode. */
  readonly code: number;
  /** The bytes that follow it, if any. */
  readonly data: Uint8Array;
}

/** An opcode, then `length` bytes clocked in over the released, pulled-up data line. */
export interface ReadStep {
  /** The kind of step. */
  readonly op: 'read';
  /** Left out to read the answer to an earlier command, for chips that go busy in between. */
  readonly code?: number | undefined;
  /** How many bytes to read. */
  readonly length: number;
}

/** Waits for a fixed time. */
export interface DelayStep {
  /** The kind of step. */
  readonly op: 'delay';
  /** How long. */
  readonly ms: number;
}

/** Waits for BUSY to go active, for at most `graceMs`, and then for it to go idle. */
export interface WaitStep {
  /** The kind of step. */
  readonly op: 'wait';
  /** The level that counts as active. */
  readonly busyLevel: Level;
  /** How long BUSY may take to go active. */
  readonly graceMs: number;
  /** BUSY must be seen active, or the step fails with `no-response`. Only for long operations. */
  readonly mustStart: boolean;
  /** Still busy after this long, the step fails with `busy-timeout`. At 0, so does any pulse. */
  readonly timeoutMs: number;
  /** The longest duration reported, for progress and for boards without BUSY. Bridges ignore it. */
  readonly expectedMs: number;
}

/** Reads BUSY once. A bridge whose `info.canPull` is false ignores `pull`. */
export interface SampleStep {
  /** The kind of step. */
  readonly op: 'sample';
  /** Where a line that nothing drives is pulled. */
  readonly pull: 'up' | 'down';
}

/**
 * Hands the bridge the steps that make the panel safe. They stay in force, across programs, until
 * `disarm`. A bridge runs them when it is closed and, if it has a processor, when the host falls
 * silent. Should a wait in them fail, it pulses RST and drops PWR instead. Once they have run,
 * commands fail with `interrupted` until the next `reset`.
 */
export interface ArmStep {
  /** The kind of step. */
  readonly op: 'arm';
  /** The steps to hold ready. */
  readonly powerDown: readonly PowerDownStep[];
}

/** Withdraws the power-down that `arm` handed over. */
export interface DisarmStep {
  /** The kind of step. */
  readonly op: 'disarm';
}

/** A step that a bridge can run with no host to answer to. */
export type PowerDownStep = PowerStep | ResetStep | SelectStep | CommandStep | DelayStep | WaitStep;
/** One step of a program, of the kind that its `op` names. */
export type Step = PowerDownStep | ReadStep | SampleStep | ArmStep | DisarmStep;

/** What a bridge runs: plain data, so it can be printed, stored or compared with a trace. */
export type Program = readonly Step[];

export function command(code: number, data: ArrayLike<number> = []): CommandStep {
  return { op: 'command', code, data: data instanceof Uint8Array ? data : Uint8Array.from(data) };
}

export function isCommand(step: Step, ...codes: number[]): step is CommandStep {
  return step.op === 'command' && codes.includes(step.code);
}

export function select(chips: SelectStep['chips']): SelectStep {
  return { op: 'select', chips };
}

export function delay(ms: number): DelayStep {
  return { op: 'delay', ms };
}

/** Drivers look at BUSY from 1 ms after a command; this leaves a margin. */
const BUSY_GRACE_MS = 5;
const REFRESH_GRACE_MS = 1000;
const SHORTEST_TIMEOUT_MS = 4000;
export const LONGEST_WAIT_MS = 600_000;

/** For short operations, whose BUSY pulse can fall between two polls. */
export function waitForIdle(busyLevel: Level, expectedMs: number): WaitStep {
  const timeoutMs = Math.min(
    Math.max(Math.ceil(2 * expectedMs), SHORTEST_TIMEOUT_MS),
    LONGEST_WAIT_MS,
  );
  return { op: 'wait', busyLevel, graceMs: BUSY_GRACE_MS, mustStart: false, timeoutMs, expectedMs };
}

/** For a refresh: one that never starts is a failure, not a quick success. */
export function waitForRefresh(busyLevel: Level, expectedMs: number): WaitStep {
  return { ...waitForIdle(busyLevel, expectedMs), graceMs: REFRESH_GRACE_MS, mustStart: true };
}

/** For a chip that no longer listens: a reset stops its booster, and so does losing power. */
export const LAST_RESORT: readonly PowerDownStep[] = [
  { op: 'reset', lowMs: 2 },
  { op: 'power', on: false },
];

/** The bytes of command data in a program, which progress is a share of. */
export function dataLength(program: Program): number {
  return program.reduce((sum, step) => sum + (step.op === 'command' ? step.data.length : 0), 0);
}

/** The longest that a program's waits are known to take in all, in ms. */
export function expectedWait(program: Program): number {
  return program.reduce((sum, step) => sum + (step.op === 'wait' ? step.expectedMs : 0), 0);
}
