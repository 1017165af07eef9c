import { DEFAULT_SPI } from '../../core/bridge.js';
import type { Bridge, RunOptions, RunResult, SpiSettings } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { delay, LAST_RESORT, waitForIdle } from '../../core/program.js';
import type { PowerDownStep, Program, Step } from '../../core/program.js';
import { hasCode } from '../errors.js';
import type { DisplayOptions } from '../options.js';
import { BridgeState, type LastFrame } from './bridge-state.js';
import { WireLog } from './wire-log.js';

export type IoOptions = Omit<RunOptions, 'spi'> & { readonly selectPerByte?: boolean };

/** On some boards RST also switches the supply: it must be high first, and low only briefly. */
export const POWER_UP: Program = [{ op: 'power', on: true }, delay(10)];
export const CUT_OFF: Program = [...LAST_RESORT, { op: 'disarm' }];
export const SAMPLE_BUSY: Program = [
  { op: 'sample', pull: 'up' },
  { op: 'sample', pull: 'down' },
];

const SLOWEST_SPI_HZ = 100_000;
const LONGEST_RESET_MS = 200;
const STEADY_MS = 25;

/** Looks at BUSY twice, because a chip of the other polarity that is still starting looks idle. */
function resetUntilIdle({ busyLevel }: Panel): Program {
  const wait = { ...waitForIdle(busyLevel, LONGEST_RESET_MS), graceMs: 0 };
  const pulse: Program = [...POWER_UP, { op: 'reset', lowMs: 2 }, delay(10)];
  return [...pulse, wait, delay(STEADY_MS), { ...wait, expectedMs: 0 }];
}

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
export class PanelIo {
  readonly spi: SpiSettings;
  readonly busyWired: boolean;
  /** Resets the chip and waits until it is idle. */
  readonly reset: Program;
  readonly state: BridgeState;
  readonly log = new WireLog(() => this.now());

  constructor(
    readonly bridge: Bridge,
    readonly panel: Panel,
    options: DisplayOptions,
  ) {
    this.spi = spiSettings(panel, options);
    this.busyWired = options.busyWired ?? true;
    this.reset = resetUntilIdle(panel);
    this.state = BridgeState.of(bridge);
  }

  /** What was last drawn through this, if that is known to be on the glass still. */
  get shown(): LastFrame | undefined {
    const last = this.state.lastFrame;
    return last?.drawnBy === this && !last.isUncertain ? last : undefined;
  }

  /** Whether the samples of `SAMPLE_BUSY` followed the pulls. */
  isFloating({ samples: [pulledUp, pulledDown] }: RunResult): boolean {
    return this.busyWired && this.bridge.info.canPull && pulledUp === 1 && pulledDown === 0;
  }

  now(): number {
    return this.bridge.now?.() ?? Date.now();
  }

  async run(
    program: Program,
    { selectPerByte = false, ...options }: IoOptions = {},
  ): Promise<RunResult> {
    const spi = selectPerByte ? { ...this.spi, selectPerByte } : this.spi;
    const steps = this.busyWired ? program : withFixedWaits(program);
    this.log.sent(steps);
    try {
      const result = await this.bridge.run(steps, { ...options, spi });
      this.log.finished(result);
      return result;
    } catch (cause) {
      // A TypeError is a bug in some code, which plugging in again would not mend.
      if (cause instanceof TypeError) throw cause;
      const message = `The bridge failed (${String(cause)}). Unplug it, plug it in and connect again.`;
      const error =
        cause instanceof EpaperError ? cause : new EpaperError('link-error', message, { cause });
      this.log.failed(error);
      throw error;
    }
  }

  /** Like `run`, but a wait that fails is an answer, `undefined`, and not an error. */
  async attempt(program: Program): Promise<RunResult | undefined> {
    try {
      return await this.run(program);
    } catch (error) {
      if (hasCode(error, 'busy-timeout', 'no-response')) return undefined;
      throw error;
    }
  }
}
