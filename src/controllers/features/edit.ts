import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { command, type CommandStep, type PowerDownStep } from '../../core/program.js';
import { commandSet } from '../commands/index.js';
import { lastData } from '../instruction.js';
import type { WaveformTables } from './settings.js';

type Steps = readonly PowerDownStep[];

export function isCommand(step: PowerDownStep, ...codes: number[]): step is CommandStep {
  return step.op === 'command' && codes.includes(step.code);
}

/** The first data byte that the steps leave in a register, if they write it. */
export function registerValue(steps: Steps, code: number): number | undefined {
  return lastData(steps, code)?.[0];
}

/** Rewrites the steps' writes to a register, or adds one ahead of the first of `before`. */
export function withRegister(
  steps: Steps,
  code: number,
  data: ArrayLike<number>,
  before: readonly number[],
): Steps {
  const written = command(code, data);
  if (steps.some((step) => isCommand(step, code))) {
    return steps.map((step) => (isCommand(step, code) ? written : step));
  }
  const at = steps.findIndex((step) => isCommand(step, ...before));
  return steps.toSpliced(at < 0 ? steps.length : at, 0, written);
}

/** Checks that exactly the chip's tables are given, at their lengths. */
export function tableCommands(
  panel: Panel,
  tables: WaveformTables,
  lengths: Readonly<Record<string, number>>,
): CommandStep[] {
  const wanted = Object.entries(lengths);
  return wanted.map(([name, length]) => {
    const bytes = Array.from(tables[name] ?? []);
    const code = commandSet(panel)[name]?.code;
    const valid = bytes.length === length && bytes.every((byte) => byte === (byte & 0xff));
    if (valid && code !== undefined && Object.keys(tables).length === wanted.length) {
      return command(code, bytes);
    }
    const list = wanted.map(([table, size]) => `${table} (${size} bytes)`).join(', ');
    throw new EpaperError(
      'bad-argument',
      `settings.waveforms does not fit the ${panel.chip}. Give exactly these tables: ${list}.`,
    );
  });
}
