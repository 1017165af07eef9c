import type { ChipSettings } from '../../controllers/chip-settings.js';
import type { Family, Steps } from '../../controllers/family.js';
import { CONTROLLERS, familyOf, idlePowerDown } from '../../controllers/index.js';
import { answerTo, isAnswered, statusProbe } from '../../controllers/reads.js';
import { SENSING_MS } from '../../controllers/registers.js';
import { dcCheck, fourWireCheck, type WiringCheck } from '../../controllers/wiring-checks.js';
import { command, delay, waitForIdle } from '../../core/program.js';
import { hasCode } from '../errors.js';
import { CUT_OFF, SAMPLE_BUSY, type PanelIo } from '../io/panel-io.js';
import { makeSafe, runChecked } from '../io/session.js';
import { fault, healthy, type Diagnosis, type FindingCode } from './findings.js';

const POWER_ON_MS = 500;

/**
 * Narrows a fault down with steps that no controller can take amiss: resets, reads, sleep, and as
 * a last resort the booster for a moment. Nothing here starts a refresh or programs anything.
 */
class Examination {
  /** Without a pull-down, a line that nothing drives cannot be told from one that is high. */
  #mayFloat = false;

  constructor(
    private readonly io: PanelIo,
    private readonly family: Family,
    private readonly powerDown: Steps,
  ) {}

  async run(settings: ChipSettings): Promise<Diagnosis> {
    const { io } = this;
    const idles = await this.#reset();
    const levels = await io.run(SAMPLE_BUSY);
    const answers = await this.#answers();
    if (!io.busyWired) return this.#conclude(answers, settings, ['busy-not-checked']);

    this.#mayFloat = levels.samples[0] === 1 && !io.bridge.info.canPull;
    if (io.isFloating(levels)) {
      return answers
        ? this.#fault('busy-floating')
        : this.#fault('no-panel', 'power-low', 'busy-floating');
    }
    if (answers && !idles) return this.#brokenBusyLine();
    if (!idles) return this.#neverIdle();

    if (!answers && io.spi.threeWire && (await this.#fails(fourWireCheck(io.panel)))) {
      return this.#fault('commands-not-arriving');
    }
    if (!(await this.#reacts(answers))) return answers ? this.#brokenBusyLine() : this.#silent();
    const stillWakes = (await this.#reset()) && (await this.#provesAwake(answers));
    if (!stillWakes) return this.#fault('reset-not-wired');
    const dcWorks = answers || io.spi.threeWire || !(await this.#fails(dcCheck(io.panel)));
    if (!dcWorks) return this.#fault('commands-not-arriving');
    return this.#conclude(answers, settings, []);
  }

  async #reset(): Promise<boolean> {
    return (await this.io.attempt(this.io.reset)) !== undefined;
  }

  async #fails(check: WiringCheck): Promise<boolean> {
    try {
      await runChecked(this.io, check);
      return false;
    } catch (error) {
      // The latter when the chip is not even brought back by a reset.
      if (hasCode(error, 'miswired', 'busy-timeout')) return true;
      throw error;
    }
  }

  async #answers(chip: Parameters<typeof statusProbe>[0] = this.io.panel): Promise<boolean> {
    return isAnswered((await this.io.run(statusProbe(chip))).reads);
  }

  /** Whether a command moves BUSY. If so, the chip is left asleep, for a reset to wake. */
  async #reacts(answers: boolean): Promise<boolean> {
    const { commands, sleep, busyLevel } = this.family;
    if (sleep.holdsBusy) {
      // Unlike a pulse, this cannot be missed.
      const asleep = [command(commands.deepSleep, [sleep.key]), delay(10)];
      return (await this.io.run([...asleep, ...SAMPLE_BUSY])).samples[1] === busyLevel;
    }
    if (!(await this.#pulses(answers))) return false;
    await this.io.attempt(this.powerDown);
    return true;
  }

  /** Tries the gentlest way to get a BUSY pulse, and then the surest. */
  async #pulses(answers: boolean): Promise<boolean> {
    const { busyLevel, wiring } = this.family;
    const pulses = (code: number, expectedMs: number) => {
      const wait = waitForIdle(busyLevel, expectedMs);
      const pulse = [command(code), { ...wait, mustStart: true, graceMs: 50 }];
      return this.io.attempt([{ op: 'arm', powerDown: [wait, ...this.powerDown] }, ...pulse]);
    };
    const gentle = answers && wiring.gentlePulse && (await pulses(wiring.gentlePulse, SENSING_MS));
    return !!(gentle || (await pulses(wiring.pulse, POWER_ON_MS)));
  }

  /** A chip that is busy asleep has shown it by going idle. The others idle as they sleep. */
  async #provesAwake(answered: boolean): Promise<boolean> {
    if (this.family.sleep.holdsBusy) return true;
    if (answered) return this.#answers();
    // The second reset turns the booster off again.
    return (
      (await this.#pulses(false)) &&
      (await this.io.attempt(this.powerDown)) !== undefined &&
      this.#reset()
    );
  }

  #brokenBusyLine(): Promise<Diagnosis> {
    return this.#mayFloat ? this.#fault('busy-floating', 'busy-stuck') : this.#fault('busy-stuck');
  }

  async #neverIdle(): Promise<Diagnosis> {
    // Each status register that a family of the other polarity has, once.
    const others = CONTROLLERS.map((controller) => ({ controller, chip: '' }))
      .filter((other) => familyOf(other).busyLevel !== this.family.busyLevel)
      .map((other) => [JSON.stringify(statusProbe(other)), other] as const);
    for (const [probe, other] of new Map(others)) {
      if (probe !== '[]' && (await this.#answers(other))) return this.#fault('wrong-panel');
    }
    // A sleeping chip may hold BUSY active; an unpowered board can clamp it low.
    const asleepOrOff = this.family.sleep.holdsBusy ? 'reset-not-wired' : 'power-low';
    return this.#fault(...this.#ifFloating(), 'wrong-panel', asleepOrOff, 'busy-stuck');
  }

  #silent(): Promise<Diagnosis> {
    const asleepOrOff = this.family.sleep.holdsBusy ? 'power-low' : 'reset-not-wired';
    return this.#fault(...this.#ifFloating(), 'commands-not-arriving', asleepOrOff, 'busy-stuck');
  }

  #ifFloating(): FindingCode[] {
    return this.#mayFloat ? ['no-panel', 'power-low', 'busy-floating'] : [];
  }

  async #fault(...causes: FindingCode[]): Promise<Diagnosis> {
    await this.io.run(CUT_OFF);
    return fault(this.io.panel, ...causes);
  }

  async #conclude(
    answers: boolean,
    settings: ChipSettings,
    notes: FindingCode[],
  ): Promise<Diagnosis> {
    const query = this.family.temperature(settings);
    const probe = answers ? query.program : [];
    const result = await this.io.run([...probe, ...this.powerDown, { op: 'disarm' }]);
    return healthy(answers ? notes : [...notes, 'reads-unavailable'], answerTo(query, result));
  }
}

export async function diagnose(io: PanelIo, settings: ChipSettings): Promise<Diagnosis> {
  const examination = new Examination(io, familyOf(io.panel), idlePowerDown(io.panel));
  try {
    return await examination.run(settings);
  } catch (error) {
    // The booster may be on, and nothing is known yet about what the chip would understand.
    await makeSafe(io, error);
    throw error;
  }
}
