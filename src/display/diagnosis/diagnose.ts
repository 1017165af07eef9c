import type { ChipSettings } from '../../controllers/chip-settings.js';
import type { Family, Steps } from '../../controllers/family.js';
import { controllersWith, datasheetOf, familyOf, idlePowerDown } from '../../controllers/index.js';
import { isDeepSleep } from '../../controllers/index.js';
import { answerTo, isAnswered, statusProbe, temperatureQuery } from '../../controllers/reads.js';
import { dcCheck, fourWireCheck } from '../../controllers/wiring-checks.js';
import { delay, type Program } from '../../core/program.js';
import { hasCode } from '../errors.js';
import { runChecked, showsPowerOn, SINGLY } from '../io/checks.js';
import { SAMPLE_BUSY, type PanelIo } from '../io/panel-io.js';
import { makeSafe } from '../io/session.js';
import { fault, healthy, lookAlike, type Diagnosis, type FindingCode } from './findings.js';
import { findMismatch } from './look-alikes.js';

const NO_DRIVER: readonly FindingCode[] = ['no-panel', 'power-low', 'busy-floating'];

/**
 * Narrows a fault down with resets, reads, the panel's own sleep, and its high voltage for a moment.
 * Nothing here starts a refresh or programs anything.
 */
class Examination {
  /** Without a pull-down, a line that nothing drives cannot be told from one that is high. */
  #mayFloat = false;

  constructor(
    private readonly io: PanelIo,
    private readonly family: Family,
    private readonly powerDown: Steps,
    private readonly settings: ChipSettings,
  ) {}

  async run(): Promise<Diagnosis> {
    const { io } = this;
    const idles = await this.#reset();
    const levels = await io.run(SAMPLE_BUSY);
    const answers = await this.#answers();
    if (!io.busyWired) return this.#conclude(answers, ['busy-not-checked']);

    this.#mayFloat = levels.samples[0] === 1 && !io.bridge.info.canPull;
    if (idles && !answers && (await this.#misreads())) return this.#fault('commands-not-arriving');
    // Even a line that floats may be pulled low by a chip at work.
    const sign = idles && (await this.#signOfLife(answers));
    if (!sign) {
      if (io.isFloating(levels)) return this.#floating(answers, idles);
      if (answers) return this.#brokenBusyLine();
      return idles ? this.#silent() : this.#neverIdle();
    }
    // The chip is asleep now. One that holds BUSY then shows that it wakes by letting go of it.
    const wakes = (await this.#reset()) && (sign === 'sleep' || (await this.#isAwake(answers)));
    return wakes ? this.#conclude(answers, []) : this.#fault('reset-not-wired');
  }

  async #reset(): Promise<boolean> {
    return (await this.io.attempt(this.io.reset)) !== undefined;
  }

  async #answers(chip: Parameters<typeof statusProbe>[0] = this.io.panel): Promise<boolean> {
    return isAnswered((await this.io.run(statusProbe(chip))).reads);
  }

  /** Whether the chip takes other bytes for commands than those that are meant. */
  async #misreads(): Promise<boolean> {
    const { io } = this;
    try {
      await runChecked(io, (io.spi.threeWire ? fourWireCheck : dcCheck)(io.panel), {}, SINGLY);
      return false;
    } catch (error) {
      // The latter when the chip is not even brought back by a reset.
      if (hasCode(error, 'miswired', 'busy-timeout')) return true;
      throw error;
    }
  }

  /** What moved BUSY, if anything did. Sleep is gentler, but not every chip shows it. */
  async #signOfLife(answers: boolean): Promise<'sleep' | 'power-on' | undefined> {
    const { io, family } = this;
    const sleep = this.powerDown.find((step) => isDeepSleep(io.panel, step));
    if (sleep && family.sleep.holdsBusy) {
      const { samples } = await io.run([sleep, delay(10), ...SAMPLE_BUSY]);
      if (samples[0] === family.busyLevel) return 'sleep';
      await this.#reset();
    }
    return (await showsPowerOn(io, answers)) ? 'power-on' : undefined;
  }

  async #isAwake(answered: boolean): Promise<boolean> {
    if (answered && (await this.#answers())) return true;
    return (await showsPowerOn(this.io, false)) && this.#reset();
  }

  #floating(answers: boolean, idles: boolean): Promise<Diagnosis> {
    if (answers) return this.#fault('busy-floating');
    // A BUSY that only pulls low floats too while its chip is idle and hears nothing.
    const deaf = idles ? (['commands-not-arriving'] as const) : [];
    return this.#fault(...NO_DRIVER, ...deaf);
  }

  #brokenBusyLine(): Promise<Diagnosis> {
    const causes = this.#mayFloat ? (['busy-floating'] as const) : [];
    return this.#fault(...causes, 'busy-stuck');
  }

  async #neverIdle(): Promise<Diagnosis> {
    for (const controller of controllersWith(1 - this.family.busyLevel)) {
      if (await this.#answers({ controller, chip: '' })) return this.#fault('wrong-panel');
    }
    // A sleeping chip may hold BUSY active; an unpowered board can clamp it low.
    const asleepOrOff = this.family.sleep.holdsBusy ? 'reset-not-wired' : 'power-low';
    return this.#fault(...this.#ifFloating(), 'wrong-panel', asleepOrOff, 'busy-stuck');
  }

  #silent(): Promise<Diagnosis> {
    // An unpowered board holds BUSY low, which is how some families idle.
    const off = this.family.busyLevel === 1 ? (['power-low'] as const) : [];
    const causes = ['commands-not-arriving', ...off, 'reset-not-wired', 'busy-stuck'] as const;
    return this.#fault(...this.#ifFloating(), ...causes);
  }

  #ifFloating(): readonly FindingCode[] {
    return this.#mayFloat ? NO_DRIVER : [];
  }

  async #fault(...causes: FindingCode[]): Promise<Diagnosis> {
    this.io.state.known = {};
    await this.io.cutOff();
    return fault(this.io.panel, ...causes);
  }

  /** Reads what the chip's datasheet offers, and puts it to sleep. */
  async #conclude(answers: boolean, notes: FindingCode[]): Promise<Diagnosis> {
    const { io, family, powerDown } = this;
    const { panel } = io;
    const chipQuery = answers ? family.otherChip : undefined;
    const otherChip = chipQuery && answerTo(chipQuery, await io.run(chipQuery.program));
    const query =
      answers && datasheetOf(panel) ? temperatureQuery(panel, this.settings) : undefined;
    const end: Program = [...powerDown, { op: 'disarm' }];
    const arm = { op: 'arm', powerDown: [io.idle, ...powerDown] } as const;
    const result = await io.attempt([arm, ...(query?.program ?? []), io.idle, ...end]);
    // A sensor that hangs is no fault of the wiring.
    if (!result) await io.run([...io.reset, ...end]);

    const [last, expectedMs] = [io.state.lastFrame, panel.refreshMs.full];
    const seen = { otherChip, expectedMs, actualMs: expectedMs, isTimed: false };
    const mismatch = (last?.panel === panel && last.mismatch) || findMismatch(panel, seen);
    if (mismatch) return lookAlike(mismatch);
    const temperature = result && query && answerTo(query, result);
    return healthy(answers ? notes : [...notes, 'reads-unavailable'], temperature);
  }
}

export async function diagnose(io: PanelIo, settings: ChipSettings): Promise<Diagnosis> {
  const examination = new Examination(io, familyOf(io.panel), idlePowerDown(io.panel), settings);
  try {
    return await examination.run();
  } catch (error) {
    // The booster may be on, and nothing is known yet about what the chip would understand.
    await makeSafe(io, error);
    throw error;
  }
}
