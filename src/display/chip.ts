import type { ChipSettings } from '../controllers/chip-settings.js';
import type { ChipStatus, Query } from '../controllers/family.js';
import { assertReversible, familyOf, idlePowerDown, isDeepSleep } from '../controllers/index.js';
import { opcodeNamed } from '../controllers/index.js';
import { answerTo, queryOf, temperatureQuery } from '../controllers/reads.js';
import { dcCheck } from '../controllers/wiring-checks.js';
import { checkedFields } from '../core/arguments.js';
import type { RunResult } from '../core/bridge.js';
import { checkRun } from '../core/check-run.js';
import { EpaperError } from '../core/errors.js';
import { command, waitForIdle } from '../core/program.js';
import type { CommandStep, Program, Step, WaitStep } from '../core/program.js';
import { amended, hasCode } from './errors.js';
import { runChecked, SINGLY } from './io/checks.js';
import type { PanelIo } from './io/panel-io.js';
import { Session, type Waking } from './io/session.js';
import type { IrreversibleOptions } from './options.js';

/** Gives a task its turn, on a panel that is idle. */
type Scheduler = <T>(task: () => Promise<T>) => Promise<T>;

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
  /** Use `display.chip`. */
  constructor(
    private readonly io: PanelIo,
    private readonly settings: ChipSettings,
    private readonly schedule: Scheduler,
  ) {}

  /** What the chip's sensor measures, in °C. */
  async readTemperature(): Promise<number | undefined> {
    return this.#ask(temperatureQuery(this.io.panel, this.settings)).catch((error: unknown) => {
      // A sensor that hangs has no answer. The chip has been reset.
      if (hasCode(error, 'busy-timeout')) return undefined;
      throw error;
    });
  }

  /** The status register, as it is straight after a reset. */
  async readStatus(): Promise<ChipStatus | undefined> {
    return this.#ask(queryOf(this.io.panel, 'status'));
  }

  /** The revision of the chip or of its waveforms. No register names the panel. */
  async readRevision(): Promise<Uint8Array | undefined> {
    return this.#ask(queryOf(this.io.panel, 'revision'));
  }

  /** Whether the supply is below 2.5 V, or 2.3 V on the SSD1680. */
  async isSupplyLow(): Promise<boolean | undefined> {
    return this.#ask(queryOf(this.io.panel, 'supplyLow'));
  }

  /** The VCOM that the maker programmed, in volts. */
  async readVcom(): Promise<number | undefined> {
    return this.#ask(queryOf(this.io.panel, 'vcom'));
  }

  /** Lets the chip measure the VCOM that suits its glass, in volts. Takes 5 to 10 s. */
  async measureVcom(): Promise<number | undefined> {
    return this.#ask(queryOf(this.io.panel, 'measuredVcom'));
  }

  /** All of the OTP or MTP that the chip lets out. */
  async readOtp(): Promise<Uint8Array | undefined> {
    return this.#ask(queryOf(this.io.panel, 'otp'));
  }

  /** A step for `run`, by the command's name in `docs/reference/controllers.md`. */
  command(name: string, ...data: number[]): CommandStep {
    const code = opcodeNamed(this.io.panel, name);
    if (code === undefined) {
      const names = Object.keys(familyOf(this.io.panel).commands).join(', ');
      throw new EpaperError('bad-argument', `There is no command "${name}". Use one of: ${names}.`);
    }
    if (data.every((byte) => Number.isInteger(byte) && byte === (byte & 0xff)))
      return command(code, data);
    throw new EpaperError('bad-argument', `The data of ${name} is not bytes. Give 0 to 255.`);
  }

  /** A step for `run` that waits while the chip is busy, for up to twice `expectedMs`. */
  wait(expectedMs = this.io.panel.refreshMs.full): WaitStep {
    return waitForIdle(this.io.panel.busyLevel, expectedMs);
  }

  /** Runs raw steps after a reset, then powers down. The rules of care do not apply. */
  async run(program: Program, options: IrreversibleOptions = {}): Promise<RunResult> {
    const { io } = this;
    const allowed = checkedFields('options', options, { allowPermanentChipProgramming: 'boolean' });
    checkRun(program, {}, io.bridge.info);
    const steps = program.map(copyOf);
    if (!allowed.allowPermanentChipProgramming) assertReversible(io.panel, steps);
    const last = steps.findLast(({ op }) => op === 'command' || op === 'reset' || op === 'power');
    const asleep = last && (last.op === 'power' ? !last.on : isDeepSleep(io.panel, last));
    const session = new Session(io, idlePowerDown(io.panel), this.wait());
    // Without BUSY a wait lasts its full length, so there the caller's own waits must do.
    const end: Program = asleep
      ? [{ op: 'disarm' }]
      : [...(io.busyWired ? [this.wait()] : []), ...session.end];
    return this.#inSession(session, true, async () => {
      await (io.checks ? this.#wake(session) : session.wakeUnchecked([...steps, ...end]));
      // Apart from the steps, so that an error's `step` counts from the caller's first.
      await io.run(session.begin);
      const result = await io.run(steps);
      await io.run(end).catch((error: unknown) => {
        throw error instanceof EpaperError ? amended(error, { step: undefined }) : error;
      });
      return result;
    });
  }

  async #ask<T>(query: Query<T>): Promise<T | undefined> {
    const { io } = this;
    const { program, cleanUp = [], afterLoad = false } = query;
    const session = new Session(
      io,
      [...cleanUp, ...idlePowerDown(io.panel)],
      this.wait(LONGEST_QUERY_MS),
    );
    assertReversible(io.panel, program);
    return this.#inSession(session, afterLoad, async () => {
      const { begin, end } = session;
      const { status } = await this.#wake(session);
      if (status) return answerTo(query, await io.run([...begin, ...program, io.idle, ...end]));
      await io.run(end.slice(cleanUp.length), SINGLY);
      return undefined;
    });
  }

  /** No load follows to check the wiring, and with DC stuck low even a power-down can do harm. */
  async #wake(session: Session): Promise<Waking> {
    const waking = await session.wake();
    if (waking.isUnproven) await runChecked(this.io, dcCheck(this.io.panel), {}, SINGLY);
    return waking;
  }

  #inSession<T>(session: Session, drawsGlass: boolean, work: () => Promise<T>) {
    return this.schedule(async () => {
      if (drawsGlass) this.io.state.lastFrame = undefined;
      try {
        return await work();
      } catch (error) {
        throw await session.recover(error);
      }
    });
  }
}
