import type { RunResult } from '../../core/bridge.js';
import { hexByte } from '../../core/bytes.js';
import type { Program, Step } from '../../core/program.js';

const MOST_LINES = 2000;
/** Enough for any setting, and too little to give away the picture. */
const MOST_BYTES = 16;

function hex(bytes: Uint8Array): string {
  const head = Array.from(bytes.subarray(0, MOST_BYTES), hexByte);
  return head.join(' ') + (bytes.length > MOST_BYTES ? ` … (${bytes.length} bytes)` : '');
}

function describe(step: Step): string {
  switch (step.op) {
    case 'command':
      return `command ${hexByte(step.code)} ${hex(step.data)}`.trimEnd();
    case 'read':
      return (
        `read ${step.length} bytes` + (step.code === undefined ? '' : ` of ${hexByte(step.code)}`)
      );
    case 'wait':
      return `wait while BUSY is ${step.busyLevel}, at most ${step.timeoutMs} ms`;
    case 'power':
      return `PWR ${step.on ? 'high' : 'low'}`;
    case 'reset':
      return `reset pulse of ${step.lowMs} ms`;
    case 'select':
      return `select ${step.chips}`;
    case 'delay':
      return `delay ${step.ms} ms`;
    case 'sample':
      return `sample BUSY, pulled ${step.pull}`;
    case 'arm':
      return `hand over power-down: ${step.powerDown.map(describe).join('; ')}`;
    case 'disarm':
      return 'withdraw power-down';
  }
}

/** The latest programs and their outcomes, as text for a bug report. */
export class WireLog {
  readonly #lines: string[] = [];

  constructor(private readonly now: () => number) {}

  sent(program: Program): void {
    this.#add(['run', ...program.map((step, index) => `  ${index}: ${describe(step)}`)]);
  }

  finished({ reads, samples }: RunResult): void {
    const levels = samples.length > 0 ? [`  BUSY: ${samples.join(' ')}`] : [];
    this.#add(['ok', ...reads.map((bytes) => `  read: ${hex(bytes)}`), ...levels]);
  }

  failed(error: { code: string; message: string; step: number | undefined }): void {
    const where = error.step === undefined ? '' : ` at step ${error.step}`;
    this.#add([`failed${where}: ${error.code}: ${error.message}`]);
  }

  toString(): string {
    return this.#lines.join('\n');
  }

  #add([first, ...rest]: readonly [string, ...string[]]): void {
    this.#lines.push(
      `${new Date(this.now()).toISOString()} ${first}`,
      ...rest.slice(0, MOST_LINES),
    );
    this.#lines.splice(0, this.#lines.length - MOST_LINES);
  }
}
