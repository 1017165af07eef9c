import { checkedFields, isRecord, quoted } from './arguments.js';
import { DEFAULT_SPI, type BridgeInfo, type RunOptions } from './bridge.js';
import { EpaperError } from './errors.js';
import { LONGEST_WAIT_MS, type Program, type Step } from './program.js';

const SLOWEST_HZ = 10_000;
const LONGEST_RESET_MS = 1000;
const LONGEST_READ = 65_535;

function outside(field: string, value: unknown, max: number): string | undefined {
  if (typeof value === 'number' && value >= 0 && value <= max) return undefined;
  return `${field} is ${quoted(value)}, but must be from 0 to ${max}`;
}

function notCount(field: string, value: unknown, max: number): string | undefined {
  const isFraction = Number.isFinite(value) && !Number.isInteger(value);
  return isFraction ? `${field} must be a whole number` : outside(field, value, max);
}

const POWER_DOWN_OPS: readonly unknown[] = ['power', 'reset', 'select', 'command', 'delay', 'wait'];
const CHIPS: readonly unknown[] = ['first', 'second', 'both'];

function problemWithPowerDown(steps: unknown): string | undefined {
  const fits = (step: unknown) => isRecord(step) && POWER_DOWN_OPS.includes(step.op);
  if (Array.isArray(steps) && Array.from(steps).every(fits)) {
    return (steps as Program).map(problemWith).find(Boolean);
  }
  return `powerDown must be a list of these steps: ${POWER_DOWN_OPS.join(', ')}`;
}

function problemWith(step: Step): string | undefined {
  const given: unknown = step;
  if (!isRecord(given)) return `it is ${quoted(given)}, not a step`;
  switch (step.op) {
    case 'command':
      // Unlike instanceof, this accepts an array from another frame.
      if (!ArrayBuffer.isView(step.data) || (step.data.BYTES_PER_ELEMENT as unknown) !== 1) {
        return 'data must be a Uint8Array';
      }
      return notCount('code', step.code, 0xff);
    case 'read':
      return (
        (step.code === undefined ? undefined : notCount('code', step.code, 0xff)) ??
        notCount('length', step.length, LONGEST_READ)
      );
    case 'reset':
      return outside('lowMs', step.lowMs, LONGEST_RESET_MS);
    case 'select':
      return CHIPS.includes(step.chips) ? undefined : `chips must be one of ${CHIPS.join(', ')}`;
    case 'delay':
      return outside('ms', step.ms, LONGEST_WAIT_MS);
    case 'wait':
      return (
        notCount('busyLevel', step.busyLevel, 1) ??
        outside('graceMs', step.graceMs, LONGEST_WAIT_MS) ??
        outside('timeoutMs', step.timeoutMs, LONGEST_WAIT_MS)
      );
    case 'arm':
      return problemWithPowerDown(step.powerDown);
    case 'power':
    case 'sample':
    case 'disarm':
      return undefined;
    default:
      return `${quoted(given.op)} is not a kind of step`;
  }
}

function needsSecondSelect(step: Step): boolean {
  if (step.op === 'arm') return step.powerDown.some(needsSecondSelect);
  return step.op === 'select' && step.chips !== 'first';
}

/** Refuses, before anything is sent, what would hang a bridge or reach the wire as another value. */
export function checkRun(program: Program, options: RunOptions = {}, info?: BridgeInfo): void {
  const { spi = DEFAULT_SPI } = checkedFields('options', options, {
    spi: 'object',
    signal: 'object',
    onProgress: 'function',
  });
  const given: unknown = program;
  if (!Array.isArray(given)) {
    const message = `A program cannot be ${quoted(given)}. Give a list of steps.`;
    throw new EpaperError('bad-argument', message);
  }
  if (!(spi.hz >= SLOWEST_HZ)) {
    const message = `The SPI clock is ${spi.hz} Hz. Ask for ${SLOWEST_HZ} Hz or more.`;
    throw new EpaperError('bad-argument', message);
  }
  let bothSelected = false;
  for (const [index, step] of program.entries()) {
    const problem =
      problemWith(step) ??
      (step.op === 'read' && bothSelected ? 'both chips would answer a read at once' : undefined);
    if (problem) {
      const message = `Step ${index} of the program cannot run: ${problem}. Correct that step.`;
      throw new EpaperError('bad-argument', message, { step: index });
    }
    if (step.op === 'select') bothSelected = step.chips === 'both';
    if (needsSecondSelect(step) && !info?.hasSecondSelect) {
      const message =
        'This panel has two chip selects, and the bridge has one. Wire the second, and name its pin as cs2 in the pin map.';
      throw new EpaperError('unsupported', message, { step: index });
    }
  }
}
