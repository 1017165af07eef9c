import type { SpiSettings } from './bridge.js';
import { EpaperError } from './errors.js';
import type { Program, Step } from './program.js';

const SLOWEST_HZ = 10_000;
const LONGEST_RESET_MS = 1000;
const LONGEST_WAIT_MS = 600_000;
const LONGEST_READ = 65_535;

function outside(field: string, value: unknown, max: number): string | undefined {
  if (typeof value === 'number' && value >= 0 && value <= max) return undefined;
  return `${field} is ${String(value)}, but must be from 0 to ${max}`;
}

function notCount(field: string, value: unknown, max: number): string | undefined {
  const isFraction = Number.isFinite(value) && !Number.isInteger(value);
  return isFraction ? `${field} must be a whole number` : outside(field, value, max);
}

function problemWith(step: Step): string | undefined {
  switch (step.op) {
    case 'command':
      // Unlike instanceof, this accepts an array from another frame.
      if (!ArrayBuffer.isView(step.data) || (step.data.BYTES_PER_ELEMENT as unknown) !== 1) {
        return 'data must be a Uint8Array';
      }
      return notCount('code', step.code, 0xff);
    case 'read':
      return (
        notCount('code', step.code ?? 0, 0xff) ?? notCount('length', step.length, LONGEST_READ)
      );
    case 'reset':
      return outside('lowMs', step.lowMs, LONGEST_RESET_MS);
    case 'delay':
      return outside('ms', step.ms, LONGEST_WAIT_MS);
    case 'wait':
      return (
        notCount('busyLevel', step.busyLevel, 1) ??
        outside('graceMs', step.graceMs, LONGEST_WAIT_MS) ??
        outside('timeoutMs', step.timeoutMs, LONGEST_WAIT_MS)
      );
    case 'arm':
      return step.powerDown.map(problemWith).find(Boolean);
    case 'power':
    case 'sample':
    case 'disarm':
      return undefined;
    default:
      return `"${String((step as { op: unknown }).op)}" is not a kind of step`;
  }
}

/** Refuses, before anything is sent, what would hang a bridge or reach the wire as another value. */
export function checkRun(program: Program, spi: SpiSettings): void {
  if (!(spi.hz >= SLOWEST_HZ)) {
    const message = `The SPI clock is ${spi.hz} Hz. Ask for ${SLOWEST_HZ} Hz or more.`;
    throw new EpaperError('bad-argument', message);
  }
  for (const [index, step] of program.entries()) {
    const problem = problemWith(step);
    if (problem) {
      const message = `Step ${index} of the program cannot run: ${problem}. Correct that step.`;
      throw new EpaperError('bad-argument', message, { step: index });
    }
  }
}
