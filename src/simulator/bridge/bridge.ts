import {
  DEFAULT_SPI,
  type Bridge,
  type BridgeInfo,
  type RunOptions,
  type RunResult,
} from '../../core/bridge.js';
import { checkRun } from '../../core/check-run.js';
import { EpaperError } from '../../core/errors.js';
import {
  dataLength,
  type CommandStep,
  type Level,
  type PowerDownStep,
  type Program,
  type WaitStep,
} from '../../core/program.js';
import { Queue } from '../../core/tasks.js';
import type { Clock } from './clock.js';
import { SpiMaster } from './spi-master.js';
import type { VirtualPanel } from '../virtual-panel.js';

/** Long data can be aborted, and reports progress, after each piece of this size. */
const PIECE_BYTES = 4096;
const RESCUE_RESET_MS = 2;

/** Runs programs on a simulated panel's pins. Like a CH341A, it has no processor of its own. */
export class SimulatedBridge implements Bridge {
  readonly info: BridgeInfo = {
    kind: 'simulator',
    name: 'Simulator',
    canPull: true,
    hasPower: true,
    hasSecondSelect: true,
  };
  readonly closed: Promise<void>;
  readonly now: () => number;
  readonly setTimer: Clock['setTimer'];
  readonly #queue = new Queue();
  #markClosed: (() => void) | undefined;
  #connected = true;
  #armed: { readonly steps: readonly PowerDownStep[]; readonly spi: SpiMaster } | undefined;

  constructor(
    private readonly panel: VirtualPanel,
    private readonly clock: Clock,
  ) {
    const epoch = Date.now();
    this.now = () => epoch + clock.now();
    this.setTimer = clock.setTimer;
    this.closed = new Promise((resolve) => (this.#markClosed = resolve));
  }

  async run(program: Program, options: RunOptions = {}): Promise<RunResult> {
    checkRun(program, options, this.info);
    const spi = new SpiMaster(this.panel.pins, this.clock, options.spi ?? DEFAULT_SPI);
    return this.#queue.add(() => this.clock.hold(() => this.#run(program, spi, options)));
  }

  close(): Promise<void> {
    return this.#queue.add(async () => {
      if (!this.#connected) return;
      await this.clock.hold(() => this.#powerDown());
      this.panel.release();
      this.#disconnect();
    });
  }

  /** The panel draws its power from the bridge, and so loses it. */
  unplug(): void {
    this.panel.pins.set('pwr', 0);
    this.#disconnect();
  }

  #disconnect(): void {
    this.#connected = false;
    this.#markClosed?.();
  }

  async #powerDown(): Promise<void> {
    if (!this.#armed) return;
    const { steps, spi } = this.#armed;
    try {
      await this.#run(steps, spi, {});
    } catch {
      this.#pulseReset(RESCUE_RESET_MS);
      this.panel.pins.set('pwr', 0);
    }
  }

  async #run(program: Program, spi: SpiMaster, options: RunOptions): Promise<RunResult> {
    const { signal, onProgress } = options;
    const { pins } = this.panel;
    const reads: Uint8Array[] = [];
    const samples: Level[] = [];
    const total = dataLength(program);
    let sent = 0;
    spi.chips = 'first';
    await this.clock.breathe();
    this.#check();
    for (const [index, step] of program.entries()) {
      this.#check(signal);
      switch (step.op) {
        case 'power':
          pins.set('pwr', step.on ? 1 : 0);
          break;
        case 'reset':
          this.#pulseReset(step.lowMs);
          break;
        case 'select':
          spi.chips = step.chips;
          break;
        case 'command':
          await this.#command(step, spi, signal, (bytes) => onProgress?.((sent += bytes) / total));
          break;
        case 'read':
          reads.push(spi.read(step.code, step.length));
          break;
        case 'delay':
          await this.#until(step.ms, () => false);
          break;
        case 'wait':
          await this.#wait(step, index);
          break;
        case 'sample':
          samples.push(pins.busy() ?? (step.pull === 'up' ? 1 : 0));
          break;
        case 'arm':
          this.#armed = { steps: step.powerDown, spi };
          break;
        case 'disarm':
          this.#armed = undefined;
      }
    }
    return { reads, samples };
  }

  #check(signal?: AbortSignal): void {
    if (!this.#connected) {
      throw new EpaperError(
        'disconnected',
        'The simulated bridge is closed or unplugged. Call simulate() for a new one.',
      );
    }
    if (signal?.aborted) {
      throw new EpaperError('aborted', 'The program was aborted.', { cause: signal.reason });
    }
  }

  #pulseReset(lowMs: number): void {
    this.panel.pins.set('rst', 0);
    this.clock.skip(lowMs);
    this.panel.pins.set('rst', 1);
  }

  async #command(
    { code, data }: CommandStep,
    spi: SpiMaster,
    signal: AbortSignal | undefined,
    onSent: (bytes: number) => void,
  ): Promise<void> {
    spi.write(0, Uint8Array.of(code));
    try {
      for (let at = 0; at < data.length; at += PIECE_BYTES) {
        if (at > 0) {
          await this.clock.breathe();
          this.#check(signal);
        }
        const piece = data.subarray(at, at + PIECE_BYTES);
        spi.write(1, piece);
        onSent(piece.length);
      }
    } finally {
      spi.select(1);
    }
  }

  async #wait({ busyLevel, graceMs, mustStart, timeoutMs }: WaitStep, step: number): Promise<void> {
    const isBusy = () => (this.panel.pins.busy() ?? 1) === busyLevel;
    if (!(await this.#until(graceMs, isBusy)) && mustStart) {
      throw new EpaperError(
        'no-response',
        'BUSY never went active, so the panel did not start. Check the wiring and the choice of panel.',
        { step },
      );
    }
    if (!(await this.#until(timeoutMs, () => !isBusy()))) {
      throw new EpaperError(
        'busy-timeout',
        `BUSY was still active after ${timeoutMs} ms. Check the wiring and the choice of panel.`,
        { step },
      );
    }
  }

  /** Lets up to `ms` pass. Returns whether `isOver` came true before that. */
  async #until(ms: number, isOver: () => boolean): Promise<boolean> {
    const deadline = this.clock.now() + ms;
    while (!isOver()) {
      if (this.clock.now() >= deadline) return false;
      await this.clock.approach(Math.min(deadline, this.panel.nextEventAt));
      this.#check();
    }
    return true;
  }
}
