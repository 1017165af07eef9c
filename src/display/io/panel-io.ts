import { checkedFields } from '../../core/arguments.js';
import { DEFAULT_SPI } from '../../core/bridge.js';
import type { Bridge, RunOptions, RunResult, SpiSettings } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import { DEFAULT_RESET, RESET_RANGES, type Panel, type ResetTiming } from '../../core/panel.js';
import { delay, LONGEST_WAIT_MS, waitForIdle } from '../../core/program.js';
import type { PowerDownStep, Program, Step, WaitStep } from '../../core/program.js';
import { hasCode } from '../errors.js';
import type { DisplayOptions } from '../options.js';
import { BridgeState, type LastFrame } from './bridge-state.js';
import { WireLog } from './wire-log.js';

export type IoOptions = Omit<RunOptions, 'spi'> & { readonly selectPerByte?: boolean };

export const SAMPLE_BUSY: Program = [
  { op: 'sample', pull: 'up' },
  { op: 'sample', pull: 'down' },
];

const SLOWEST_SPI_HZ = 100_000;
/** An allowance for a chip to start after a reset. */
const START_MS = 200;
/** A chip of the other polarity looks idle while it starts, which it has done by then. */
const STEADY_MS = 35;

function resetTiming(panel: Panel, options: DisplayOptions): ResetTiming {
  const kinds = { highMs: 'number', lowMs: 'number', pulses: 'number' } as const;
  const override = checkedFields('options.reset', options.reset ?? {}, kinds);
  const timing = { ...DEFAULT_RESET, ...panel.reset, ...override };
  for (const name of ['highMs', 'lowMs', 'pulses'] as const) {
    const [value, [min, max], isCount] = [timing[name], RESET_RANGES[name], name === 'pulses'];
    if (value >= min && value <= max && (!isCount || Number.isInteger(value))) continue;
    const message = `reset.${name} cannot be ${value}. Give a ${isCount ? 'count' : 'time'} from ${min} to ${max}.`;
    throw new EpaperError('bad-argument', message);
  }
  return timing;
}

function spiSettings({ limits, name }: Panel, options: DisplayOptions): SpiSettings {
  const hz = options.spiHz ?? Math.min(DEFAULT_SPI.hz, limits.maxSpiHz);
  if (options.spiHz !== undefined && !(hz >= SLOWEST_SPI_HZ && hz <= limits.maxSpiHz)) {
    throw new EpaperError(
      'bad-argument',
      `spiHz is ${hz}, but ${name} takes ${SLOWEST_SPI_HZ} to ${limits.maxSpiHz}. Choose a clock in that range.`,
    );
  }
  const [{ selectPerByte = false, selectPerCommand }, { threeWire = false }] = [limits, options];
  if (selectPerCommand && threeWire) {
    const message = `No driver sends ${name} 3-wire SPI, and it needs no DC line. Leave threeWire out.`;
    throw new EpaperError('bad-argument', message);
  }
  return {
    hz: Math.floor(hz),
    threeWire,
    selectPerByte,
    ...(selectPerCommand && { selectPerCommand }),
  };
}

function assertSelects({ bonding, name }: Panel, { info }: Bridge): void {
  if (!bonding.twoSelects || info.hasSecondSelect) return;
  throw new EpaperError(
    'unsupported',
    `${name} has two chip selects, and the bridge has been given one. Wire the second to a free pin, and connect again with that pin as cs2 in the pin map.`,
  );
}

/** Without BUSY, allow twice the longest duration reported, as a timeout would. */
function asFixedWait<T extends Step>(step: T): T | PowerDownStep {
  return step.op === 'wait' ? delay(Math.min(2 * step.expectedMs, LONGEST_WAIT_MS)) : step;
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
  readonly checks: boolean;
  /** Takes no time on an idle chip, and fails on one that hangs. */
  readonly idle: WaitStep;
  /** The panel's reset pulses, and the wait for the chip to start. */
  readonly plainReset: Program;
  /** The same, making sure that BUSY stays idle. */
  readonly reset: Program;
  /** For a chip that no longer listens: a reset stops its booster, and so does losing power. */
  readonly lastResort: readonly PowerDownStep[];
  readonly state: BridgeState;
  readonly log = new WireLog(() => this.now());

  constructor(
    readonly bridge: Bridge,
    readonly panel: Panel,
    options: DisplayOptions,
  ) {
    this.spi = spiSettings(panel, options);
    this.busyWired = options.busyWired ?? true;
    this.checks = options.checks ?? true;
    this.state = BridgeState.of(bridge);
    this.idle = { ...waitForIdle(panel.busyLevel, 0), graceMs: 0 };

    const { highMs, lowMs, pulses } = resetTiming(panel, options);
    const pulse = { op: 'reset', lowMs } as const;
    const train = Array.from({ length: pulses }, () => [pulse, delay(highMs)]).flat();
    const started = { ...this.idle, expectedMs: START_MS };
    // On some boards RST also switches the supply, so it must be high first.
    this.plainReset = [{ op: 'power', on: true }, delay(highMs), ...train, started];
    const again = highMs < STEADY_MS ? [delay(STEADY_MS - highMs), this.idle] : [];
    this.reset = [...this.plainReset, ...again];
    this.lastResort = [pulse, { op: 'power', on: false }];
  }

  /** Stops the chip by force, whatever it is doing. */
  cutOff(): Promise<unknown> {
    return this.run([...this.lastResort, { op: 'disarm' }]);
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
    assertSelects(this.panel, this.bridge);
    // A chip that ignores DC would take each single byte for a command.
    const spi =
      selectPerByte && !this.spi.selectPerCommand ? { ...this.spi, selectPerByte } : this.spi;
    const steps = this.busyWired ? program : withFixedWaits(program);
    this.state.keptAwakeBy = undefined;
    this.state.sleepTimer.cancel();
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
  async attempt(program: Program, options?: IoOptions): Promise<RunResult | undefined> {
    try {
      return await this.run(program, options);
    } catch (error) {
      if (hasCode(error, 'busy-timeout', 'no-response')) return undefined;
      throw error;
    }
  }
}
