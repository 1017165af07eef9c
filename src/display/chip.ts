import { decodeTemperature, temperatureProbe } from '../controllers/features/probes.js';
import * as queries from '../controllers/features/queries.js';
import { idlePowerDown, type ChipSettings } from '../controllers/features/settings.js';
import { assertReversible, commandName, commandSet } from '../controllers/index.js';
import type { RunResult } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import {
  command,
  waitForIdle,
  type CommandStep,
  type Program,
  type WaitStep,
} from '../core/program.js';
import type { IrreversibleOptions } from './options.js';
import { inSession } from './session.js';
import type { Wire } from './wire.js';

/** Gives a task its turn on the panel. `drawsGlass` makes the display forget its picture. */
export type Scheduler = <T>(task: () => Promise<T>, effect: { drawsGlass: boolean }) => Promise<T>;

const LONGEST_QUERY_MS = 10_000;

/**
 * The controller itself. Each call wakes it and puts it back to sleep. A read gives `undefined`
 * where the board does not pass reads, and fails with `unsupported` where the chip lacks it.
 */
export class Chip {
  constructor(
    private readonly wire: Wire,
    private readonly settings: ChipSettings,
    private readonly schedule: Scheduler,
  ) {}

  /** In °C. */
  readTemperature(): Promise<number | undefined> {
    return this.#ask((panel) => ({
      program: temperatureProbe(panel, this.settings),
      decode: (bytes) => decodeTemperature(panel, [bytes]),
    }));
  }

  readStatus(): Promise<queries.ChipStatus | undefined> {
    return this.#ask(queries.statusQuery);
  }

  /** The revision of the chip or of its waveforms. No register names the panel. */
  readRevision(): Promise<Uint8Array | undefined> {
    return this.#ask(queries.revisionQuery);
  }

  /** Whether the supply is below 2.5 V, or 2.3 V on the SSD1680. */
  isSupplyLow(): Promise<boolean | undefined> {
    return this.#ask(queries.lowVoltageQuery);
  }

  /** The VCOM that the maker programmed, in volts. */
  readVcom(): Promise<number | undefined> {
    return this.#ask(queries.vcomQuery);
  }

  /** Lets the chip measure the VCOM that suits its glass, in volts. Takes 5 to 10 s. */
  measureVcom(): Promise<number | undefined> {
    return this.#ask(queries.vcomMeasurement, true);
  }

  /** All of the OTP or MTP that the chip lets out. */
  readOtp(): Promise<Uint8Array | undefined> {
    return this.#ask(queries.otpQuery);
  }

  /** A step for `run`, by the command's name in `docs/controllers.md`. */
  command(name: string, ...data: number[]): CommandStep {
    const commands = commandSet(this.wire.panel);
    const code = Object.hasOwn(commands, name) ? commands[name]?.code : undefined;
    if (code === undefined) {
      const names = Object.keys(commands).join(', ');
      throw new EpaperError('bad-argument', `There is no command "${name}". Use one of: ${names}.`);
    }
    if (data.every((byte) => byte === (byte & 0xff))) return command(code, data);
    throw new EpaperError('bad-argument', `The data of ${name} is not bytes. Give 0 to 255.`);
  }

  /** A step for `run` that waits while the chip is busy, for up to twice `expectedMs`. */
  wait(expectedMs = this.wire.panel.refreshMs.full): WaitStep {
    return waitForIdle(this.wire.panel.busyLevel, expectedMs);
  }

  /** Runs raw steps after a reset, then powers down. The rules of care do not apply. */
  async run(program: Program, options: IrreversibleOptions = {}): Promise<RunResult> {
    const { wire } = this;
    // A copy, so that what was checked is what is sent.
    const steps = structuredClone(program);
    if (options.allowPermanentChipProgramming !== true) assertReversible(wire.panel, steps);
    const last = steps.findLast((step) => step.op === 'command');
    const asleep = last && commandName(wire.panel, last.code) === 'deepSleep';
    const limits = {
      powerDown: idlePowerDown(wire.panel),
      longestMs: wire.panel.refreshMs.full,
    };
    const task = () =>
      inSession(wire, limits, async ({ begin, end }) => {
        // Apart from the steps, so that an error's `step` counts from the caller's first.
        await wire.run(begin);
        const result = await wire.run(steps);
        // Without BUSY a wait lasts its full length, so there the caller's own waits must do.
        await wire.run(
          asleep ? [{ op: 'disarm' }] : [...(wire.busyWired ? [this.wait()] : []), ...end],
        );
        return result;
      });
    return this.schedule(task, { drawsGlass: true });
  }

  async #ask<T>(makeQuery: (panel: Wire['panel']) => queries.Query<T>, drawsGlass = false) {
    const { wire } = this;
    const { program, cleanUp = [], decode } = makeQuery(wire.panel);
    const powerDown = [...cleanUp, ...idlePowerDown(wire.panel)];
    assertReversible(wire.panel, program);
    const task = () =>
      inSession(
        wire,
        { powerDown, longestMs: LONGEST_QUERY_MS },
        async ({ canRead, begin, end }) => {
          const { reads } = await wire.run(
            canRead ? [...begin, ...program, ...end] : end.slice(cleanUp.length),
          );
          return canRead
            ? decode(Uint8Array.from(reads.flatMap((bytes) => [...bytes])))
            : undefined;
        },
      );
    return this.schedule(task, { drawsGlass });
  }
}
