import { SSD16XX, UC81XX } from '../controllers/commands/index.js';
import { idlePowerDown } from '../controllers/features/blank-plan.js';
import {
  decodeTemperature,
  isAnswered,
  SENSING_MS,
  statusProbe,
  temperatureProbe,
} from '../controllers/features/probes.js';
import type { ChipSettings } from '../controllers/features/settings.js';
import { dcTrap, fourWireTrap, type Trap } from '../controllers/features/traps.js';
import { command, delay, waitForIdle, type PowerDownStep, type Program } from '../core/program.js';
import { asEpaperError } from './failures.js';
import { fault, healthy, type Diagnosis, type FindingCode } from './findings.js';
import { runGuarded } from './guard.js';
import { CUT_OFF, isFloating, resetUntilIdle, SAMPLE_BUSY } from './reset.js';
import { recover } from './session.js';
import type { Wire } from './wire.js';

const SSD_SLEEP = command(SSD16XX.deepSleep.code, [0x01]);
const POWER_ON_MS = 500;

/** One chip for each register that a status probe may read. */
const FAMILIES = [
  { controller: 'ssd16xx', chip: 'SSD1680', busyLevel: 1 },
  { controller: 'uc81xx', chip: 'UC8151', busyLevel: 0 },
  { controller: 'jd796xx', chip: 'JD79667', busyLevel: 0 },
] as const;

/**
 * Narrows a fault down with steps that no controller can take amiss: resets, reads, sleep, and as
 * a last resort the booster for a moment. Nothing here starts a refresh or programs anything.
 */
class Examination {
  /** Without a pull-down, a line that nothing drives cannot be told from one that is high. */
  #mayFloat = false;

  constructor(
    private readonly wire: Wire,
    private readonly powerDown: readonly PowerDownStep[],
  ) {}

  async run(settings: ChipSettings): Promise<Diagnosis> {
    const { wire } = this;
    const idles = await this.#reset();
    const { samples } = await wire.run(SAMPLE_BUSY);
    const answers = await this.#answers();
    if (!wire.busyWired) return this.#conclude(answers, settings, ['busy-not-checked']);

    this.#mayFloat = samples[0] === 1 && !wire.bridge.info.canPull;
    if (isFloating(wire, samples)) {
      return answers
        ? this.#fault('busy-floating')
        : this.#fault('no-panel', 'power-low', 'busy-floating');
    }
    if (answers && !idles) return this.#brokenBusyLine();
    if (!idles) return this.#neverIdle();

    if (!answers && wire.spi.threeWire && (await this.#springs(fourWireTrap(wire.panel)))) {
      return this.#fault('commands-not-arriving');
    }
    if (!(await this.#reacts(answers))) return answers ? this.#brokenBusyLine() : this.#silent();
    const stillWakes = (await this.#reset()) && (await this.#provesAwake(answers));
    if (!stillWakes) return this.#fault('reset-not-wired');
    const dcWorks = answers || wire.spi.threeWire || !(await this.#springs(dcTrap(wire.panel)));
    if (!dcWorks) return this.#fault('commands-not-arriving');
    return this.#conclude(answers, settings, []);
  }

  async #reset(): Promise<boolean> {
    return (await this.wire.attempt(resetUntilIdle(this.wire.panel.busyLevel))) !== undefined;
  }

  async #springs(trap: Trap): Promise<boolean> {
    try {
      await runGuarded(this.wire, trap);
      return false;
    } catch (error) {
      const { code } = asEpaperError(error);
      // The latter when the chip is not even brought back by a reset.
      if (code === 'miswired' || code === 'busy-timeout') return true;
      throw error;
    }
  }

  async #answers(family: Parameters<typeof statusProbe>[0] = this.wire.panel): Promise<boolean> {
    return isAnswered((await this.wire.run(statusProbe(family))).reads);
  }

  /** Whether a command moves BUSY. If so, the chip is left asleep, for a reset to wake. */
  async #reacts(answers: boolean): Promise<boolean> {
    if (this.wire.panel.busyLevel === 1) {
      // Deep sleep holds BUSY high, and unlike a pulse that cannot be missed.
      const { samples } = await this.wire.run([SSD_SLEEP, delay(10), ...SAMPLE_BUSY]);
      return samples[1] === 1;
    }
    if (!(await this.#pulses(answers))) return false;
    await this.wire.attempt(this.powerDown);
    return true;
  }

  /** Sensing the temperature is the gentlest way to get a BUSY pulse, and power on the surest. */
  async #pulses(answers: boolean): Promise<boolean> {
    const pulse = (code: number, expectedMs: number): Program => [
      { op: 'arm', powerDown: [waitForIdle(0, expectedMs), ...this.powerDown] },
      command(code),
      { ...waitForIdle(0, expectedMs), mustStart: true, graceMs: 50 },
    ];
    const gentle =
      answers && (await this.wire.attempt(pulse(UC81XX.readTemperature.code, SENSING_MS)));
    return !!(gentle || (await this.wire.attempt(pulse(UC81XX.powerOn.code, POWER_ON_MS))));
  }

  /** On a Solomon chip, BUSY going low has shown it. The others idle as they sleep: high. */
  async #provesAwake(answered: boolean): Promise<boolean> {
    if (this.wire.panel.busyLevel === 1) return true;
    if (answered) return this.#answers();
    // The second reset turns the booster off again.
    return (
      (await this.#pulses(false)) &&
      (await this.wire.attempt(this.powerDown)) !== undefined &&
      this.#reset()
    );
  }

  #brokenBusyLine(): Promise<Diagnosis> {
    return this.#mayFloat ? this.#fault('busy-floating', 'busy-stuck') : this.#fault('busy-stuck');
  }

  async #neverIdle(): Promise<Diagnosis> {
    const { busyLevel } = this.wire.panel;
    for (const family of FAMILIES) {
      if (family.busyLevel !== busyLevel && (await this.#answers(family)))
        return this.#fault('wrong-panel');
    }
    // A sleeping Solomon chip holds BUSY high; an unpowered board can clamp it low.
    const asleepOrOff = busyLevel === 1 ? 'reset-not-wired' : 'power-low';
    return this.#fault(...this.#ifFloating(), 'wrong-panel', asleepOrOff, 'busy-stuck');
  }

  #silent(): Promise<Diagnosis> {
    const asleepOrOff = this.wire.panel.busyLevel === 0 ? 'reset-not-wired' : 'power-low';
    return this.#fault(...this.#ifFloating(), 'commands-not-arriving', asleepOrOff, 'busy-stuck');
  }

  #ifFloating(): FindingCode[] {
    return this.#mayFloat ? ['no-panel', 'power-low', 'busy-floating'] : [];
  }

  async #fault(...causes: FindingCode[]): Promise<Diagnosis> {
    await this.wire.run(CUT_OFF);
    return fault(this.wire.panel, ...causes);
  }

  async #conclude(
    answers: boolean,
    settings: ChipSettings,
    notes: FindingCode[],
  ): Promise<Diagnosis> {
    const { panel } = this.wire;
    const probe = answers ? temperatureProbe(panel, settings) : [];
    const { reads } = await this.wire.run([...probe, ...this.powerDown, { op: 'disarm' }]);
    return healthy(
      answers ? notes : [...notes, 'reads-unavailable'],
      decodeTemperature(panel, reads),
    );
  }
}

export async function diagnose(wire: Wire, settings: ChipSettings): Promise<Diagnosis> {
  const examination = new Examination(wire, idlePowerDown(wire.panel));
  try {
    return await examination.run(settings);
  } catch (error) {
    // The booster may be on, and nothing is known yet about what the chip would understand.
    await recover(wire, asEpaperError(error));
    throw error;
  }
}
