import { idlePowerDown } from '../controllers/features/blank-plan.js';
import { decodeTemperature, temperatureProbe } from '../controllers/features/probes.js';
import * as queries from '../controllers/features/queries.js';
import type { ChipSettings } from '../controllers/features/settings.js';
import { assertReversible, commandSet, isDeepSleep } from '../controllers/index.js';
import { checkedFields } from '../core/arguments.js';
import type { RunResult } from '../core/bridge.js';
import { checkRun } from '../core/check-run.js';
import { EpaperError } from '../core/errors.js';
import {
  command,
  waitForIdle,
  type CommandStep,
  type Program,
  type Step,
  type WaitStep,
} from '../core/program.js';
import type { IrreversibleOptions } from './options.js';
import { inSession } from './session.js';
import type { Wire } from './wire.js';

/** Gives a task its turn on the panel. `drawsGlass` makes the display forget its picture. */
export type Scheduler = <T>(task: () => Promise<T>, effect: { drawsGlass: boolean }) => Promise<T>;

const LONGEST_QUERY_MS = 10_000;

/** So that what was checked is what is sent, whatever the caller does while the call waits. */
function copyOf<T extends Step>(step: T): T {
  if (step.op === 'command') return { ...step, data: Uint8Array.from(step.data) };
  return step.op === 'arm' ? { ...step, powerDown: step.powerDown.map(copyOf) } : { ...step };
}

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

  /** A step for `run`, by the command's name in `docs/reference/controllers.md`. */
  command(name: string, ...data: number[]): CommandStep {
    const commands = commandSet(this.wire.panel);
    const code = Object.hasOwn(commands, name) ? commands[name]?.code : undefined;
    if (code === undefined) {
      const names = Object.keys(commands).join(', ');
      throw new EpaperError('bad-argument', `There is no command "${name}". Use one of: ${names}.`);
    }
    if (data.every((byte) => Number.isInteger(byte) && byte === (byte & 0xff)))
      return command(code, data);
    throw new EpaperError('bad-argument', `The data of ${name} is not bytes. Give 0 to 255.`);
  }

  /** A step for `run` that waits while the chip is busy, for up to twice `expectedMs`. */
  wait(expectedMs = this.wire.panel.refreshMs.full): WaitStep {
    return waitForIdle(this.wire.panel.busyLevel, expectedMs);
  }

  /** Runs raw steps after a reset, then powers down. The rules of care do not apply. */
  async run(program: Program, options: IrreversibleOptions = {}): Promise<RunResult> {
    const { wire } = this;
    const allowed = checkedFields('options', options, { allowPermanentChipProgramming: 'boolean' });
    checkRun(program);
    const steps = program.map(copyOf);
    if (!allowed.allowPermanentChipProgramming) assertReversible(wire.panel, steps);
    const last = steps.findLast(({ op }) => op === 'command' || op === 'reset' || op === 'power');
    const asleep = last && (last.op === 'power' ? !last.on : isDeepSleep(wire.panel, last));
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
    const limits = { powerDown, longestMs: LONGEST_QUERY_MS };
    const task = () =>
      inSession(wire, limits, async ({ canRead, begin, end }) => {
        if (!canRead) {
          // Singly, since a chip switched to 3-wire would find commands in a burst.
          await wire.run(end.slice(cleanUp.length), { selectPerByte: true });
          return undefined;
        }
        const { reads } = await wire.run([...begin, ...program, ...end]);
        return decode(Uint8Array.from(reads.flatMap((bytes) => [...bytes])));
      });
    return this.schedule(task, { drawsGlass });
  }
}
