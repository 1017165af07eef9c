import type { Bridge, BridgeInfo, RunOptions, RunResult } from '../../core/bridge.js';
import { checkRun } from '../../core/check-run.js';
import { LAST_RESORT, type Program } from '../../core/program.js';
import { Queue } from '../../core/tasks.js';
import type { UsbDevice } from '../devices.js';
import type { BridgeOptions, PinMap } from '../pins.js';
import { REAL_TIME, type Clock } from './clock.js';
import { Lines } from './lines.js';
import { Link } from './link.js';
import { resolveCh341Pins } from './pins.js';
import { Runner } from './runner.js';

export interface Ch341Options extends BridgeOptions {
  readonly clock?: Clock;
}

export async function openCh341(device: UsbDevice, options: Ch341Options = {}): Promise<Bridge> {
  const pins = resolveCh341Pins(options.pins);
  const link = await Link.open(device, options.clock ?? REAL_TIME);
  const bridge = new Ch341Bridge(link, pins, options.clock);
  await bridge.start();
  return bridge;
}

class Ch341Bridge implements Bridge {
  readonly info: BridgeInfo;
  readonly closed: Promise<void>;
  readonly now?: () => number;
  readonly #link: Link;
  readonly #lines: Lines;
  readonly #runner: Runner;
  readonly #queue = new Queue();

  constructor(link: Link, pins: PinMap, clock: Clock | undefined) {
    const hasPower = pins.pwr !== null;
    const hasSecondSelect = typeof pins.cs2 === 'number';
    this.info = {
      kind: 'ch341',
      name: 'CH341A over WebUSB',
      canPull: false,
      hasPower,
      hasSecondSelect,
    };
    this.closed = link.closed;
    if (clock) this.now = () => clock.now();
    this.#link = link;
    this.#lines = new Lines(link, pins);
    this.#runner = new Runner(this.#lines, clock ?? REAL_TIME);
  }

  async start(): Promise<void> {
    try {
      await this.#rest();
    } catch (error) {
      await this.#link.close();
      throw error;
    }
  }

  run(program: Program, options: RunOptions = {}): Promise<RunResult> {
    return this.#queue.add(() => {
      this.#link.assertOpen();
      checkRun(program, options, this.info);
      return this.#run(program, options);
    });
  }

  close(): Promise<void> {
    return this.#queue.add(async () => {
      // Each part is tried as far as the wire allows; an unplug makes them all fail at once.
      await this.#powerDown().catch(() => undefined);
      this.#lines.releaseAll();
      await this.#lines.settle().catch(() => undefined);
      await this.#link.close();
    });
  }

  async #run(program: Program, options: RunOptions): Promise<RunResult> {
    try {
      return await this.#runner.run(program, options);
    } catch (error) {
      // The failure that stopped the program is the one to report.
      await this.#rest().catch(() => undefined);
      throw error;
    }
  }

  async #rest(): Promise<void> {
    this.#lines.rest();
    await this.#lines.settle();
  }

  async #powerDown(): Promise<void> {
    const { armed } = this.#runner;
    if (!armed) return;
    await this.#run(armed.steps, { spi: armed.spi }).catch(() => this.#run(LAST_RESORT, {}));
  }
}
