import { DEFAULT_SPI } from '../core/bridge.js';
import type { Bridge, RunOptions, RunResult, SpiSettings } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import type { Panel } from '../core/panel.js';
import { delay, type PowerDownStep, type Program, type Step } from '../core/program.js';
import { asEpaperError } from './failures.js';
import type { DisplayOptions } from './options.js';
import { WireLog } from './wire-log.js';

export type WireOptions = Omit<RunOptions, 'spi'> & { readonly selectPerByte?: boolean };

const SLOWEST_SPI_HZ = 100_000;

function spiSettings({ limits, name }: Panel, options: DisplayOptions): SpiSettings {
  const hz = options.spiHz ?? Math.min(DEFAULT_SPI.hz, limits.maxSpiHz);
  if (options.spiHz !== undefined && !(hz >= SLOWEST_SPI_HZ && hz <= limits.maxSpiHz)) {
    throw new EpaperError(
      'bad-argument',
      `spiHz is ${hz}, but ${name} takes ${SLOWEST_SPI_HZ} to ${limits.maxSpiHz}. Choose a clock in that range.`,
    );
  }
  const selectPerByte = limits.selectPerByte ?? false;
  return { hz: Math.floor(hz), threeWire: options.threeWire ?? false, selectPerByte };
}

/** Without BUSY, allow twice the longest duration reported, as a timeout would. */
function asFixedWait<T extends Step>(step: T): T | PowerDownStep {
  return step.op === 'wait' ? delay(2 * step.expectedMs) : step;
}

function withFixedWaits(program: Program): Program {
  return program.map((step) =>
    step.op === 'arm' ? { ...step, powerDown: step.powerDown.map(asFixedWait) } : asFixedWait(step),
  );
}

/** A bridge as one panel uses it: its SPI settings, its clock, and a log of what went out. */
export class Wire {
  readonly spi: SpiSettings;
  readonly busyWired: boolean;
  readonly log = new WireLog(() => this.now());

  constructor(
    readonly bridge: Bridge,
    readonly panel: Panel,
    options: DisplayOptions,
  ) {
    this.spi = spiSettings(panel, options);
    this.busyWired = options.busyWired ?? true;
  }

  now(): number {
    return this.bridge.now?.() ?? Date.now();
  }

  async run(
    program: Program,
    { selectPerByte = false, ...options }: WireOptions = {},
  ): Promise<RunResult> {
    const spi = selectPerByte ? { ...this.spi, selectPerByte } : this.spi;
    const steps = this.busyWired ? program : withFixedWaits(program);
    this.log.sent(steps);
    try {
      const result = await this.bridge.run(steps, { ...options, spi });
      this.log.finished(result);
      return result;
    } catch (cause) {
      const error = asEpaperError(cause);
      this.log.failed(error);
      throw error;
    }
  }

  /** Like `run`, but a wait that fails is an answer, `undefined`, and not an error. */
  async attempt(program: Program): Promise<RunResult | undefined> {
    try {
      return await this.run(program);
    } catch (error) {
      const { code } = asEpaperError(error);
      if (code === 'busy-timeout' || code === 'no-response') return undefined;
      throw error;
    }
  }
}
