import {
  DEFAULT_SPI,
  type RunOptions,
  type RunResult,
  type SpiSettings,
} from '../../core/bridge.js';
import {
  dataLength,
  type CommandStep,
  type Level,
  type Program,
  type Step,
} from '../../core/program.js';
import { aborted } from '../failures.js';
import type { Clock } from './clock.js';
import type { Lines } from './lines.js';
import { COMMAND, DATA, Spi } from './spi.js';
import { delay, needsWatch, waitOnBusy, watchBusy } from './timing.js';

function stopIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw aborted(signal);
}

/** Takes a program's steps in turn. The chip has no processor, so all decisions are made here. */
export class Runner {
  /** The power-down that is in force. */
  armed: { readonly steps: Program; readonly spi: SpiSettings } | undefined;
  readonly #lines: Lines;
  readonly #clock: Clock;

  constructor(lines: Lines, clock: Clock) {
    this.#lines = lines;
    this.#clock = clock;
  }

  async run(program: Program, options: RunOptions): Promise<RunResult> {
    const { spi: settings = DEFAULT_SPI, signal, onProgress } = options;
    const lines = this.#lines;
    const spi = new Spi(lines, settings);
    const keepsSelect = Boolean(settings.selectPerCommand) && !settings.selectPerByte;
    lines.chips = 'first';
    const reads: Uint8Array[] = [];
    const samples: Level[] = [];
    const total = dataLength(program);
    let sent = 0;
    let seen: Level[] = [];

    const send = async ({ code, data }: CommandStep, next: Step | undefined): Promise<Level[]> => {
      const isWatched = next?.op === 'wait' && needsWatch(next);
      const onLastBit = isWatched ? () => watchBusy(lines, next) : undefined;
      if (data.length === 0) return spi.write(COMMAND, Uint8Array.of(code), { onLastBit });
      const end = sent + data.length;
      const onSent = (count: number) => {
        sent += count;
        onProgress?.(sent / total);
        if (sent < end) stopIfAborted(signal);
      };
      await spi.write(COMMAND, Uint8Array.of(code), { keepsSelect });
      return spi.write(DATA, data, { onSent, onLastBit });
    };

    for (const [index, step] of program.entries()) {
      stopIfAborted(signal);
      const seenBefore = seen;
      seen = [];
      switch (step.op) {
        case 'power':
          lines.set('pwr', step.on ? 1 : 0);
          break;
        case 'reset':
          lines.set('rst', 0);
          lines.pause(step.lowMs);
          lines.set('rst', 1);
          break;
        case 'select':
          lines.chips = step.chips;
          break;
        case 'command':
          seen = await send(step, program[index + 1]);
          break;
        case 'read':
          reads.push(await spi.read(step.code, step.length, () => stopIfAborted(signal)));
          break;
        case 'delay':
          await delay(lines, this.#clock, step.ms);
          break;
        case 'wait':
          await waitOnBusy(lines, this.#clock, step, { step: index, seen: seenBefore });
          break;
        case 'sample':
          samples.push(await lines.settle());
          break;
        case 'arm':
          this.armed = { steps: step.powerDown, spi: settings };
          break;
        case 'disarm':
          this.armed = undefined;
          break;
      }
    }
    await lines.settle();
    return { reads, samples };
  }
}
