import type { ChipSettings } from '../../controllers/chip-settings.js';
import type { RefreshPlan, Steps } from '../../controllers/family.js';
import { familyOf, isDeepSleep } from '../../controllers/index.js';
import { isAnswered, statusProbe } from '../../controllers/reads.js';
import { sentTo } from '../../controllers/recipe/instruction.js';
import { planRefresh, type Frame } from '../../controllers/recipe/plan.js';
import { planWindows, takesWindows } from '../../controllers/recipe/windows.js';
import type { RunResult } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import type { InkImage, Rect } from '../../core/image.js';
import type { Program } from '../../core/program.js';
import { hasCode } from '../errors.js';
import { SAMPLE_BUSY, type PanelIo } from '../io/panel-io.js';
import { makeSafe, Session, type Waking } from '../io/session.js';
import type { Mismatch, ShowResult } from '../options.js';
import { changedWindows } from './changes.js';
import { fitsPartial } from './choose-mode.js';
import { planFor } from './plan.js';

/** Timers take no more. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** How a picture gets to the chip. */
export interface Transfer {
  readonly image: InkImage;
  readonly plan: RefreshPlan;
  /** The refresh ends in `enter`, and not in its power-down. */
  readonly staysAwake: boolean;
  /** The chip is awake already, and gets only `windows`. */
  readonly byWindows: boolean;
  /** For a partial refresh that stays awake: the parts of the picture that change. */
  readonly windows?: readonly Rect[] | undefined;
}

/** What a refresh found out about the chip. */
interface Findings extends Pick<ShowResult, 'temperature'> {
  readonly checks: boolean;
  readonly status: Uint8Array | undefined;
  readonly mismatch: Mismatch | undefined;
}

/** A chip that is awake, with the glass's picture in every plane of its RAM. */
interface Awake {
  readonly session: Session;
  /** Looks at whatever a loss of power or a loose wire would change. Empty without checks. */
  readonly probe: Program;
  /** How the probe came out when the chip was left. */
  readonly outcome: string;
  readonly canRead: boolean;
  /** The last refresh read the temperature, so the next can expect to without a reset. */
  readonly hasTemperature: boolean;
}

/** Ends a refresh by windows, which then starts over from a reset. */
export function ramInDoubt(): EpaperError {
  return new EpaperError('interrupted', 'The chip is not as it was left. Send the picture again.');
}

/** The first byte of a long answer is a dummy, which need not repeat. */
function outcomeOf({ samples, reads }: RunResult): string {
  return [samples, ...reads.map((bytes) => bytes.subarray(bytes.length > 1 ? 1 : 0))].join();
}

/**
 * The time between two refreshes under `keepAwakeMs`: high voltage off, RAM kept. The bridge holds
 * the power-down throughout, so the chip also sleeps if the bridge is closed or deserted.
 */
export class Standby {
  readonly #isPossible: boolean;
  #awake: Awake | undefined;
  /** The probe's reads have hung or have not repeated, so it goes by BUSY alone. */
  #distrustsReads = false;

  constructor(
    private readonly io: PanelIo,
    private readonly settings: ChipSettings,
    private readonly keepAwakeMs: number,
  ) {
    this.#isPossible = keepAwakeMs > 0 && takesWindows(io.panel);
  }

  /** Whether the chip was left awake, and nothing has been sent through its bridge since. */
  get isAwake(): boolean {
    return this.io.state.keptAwakeBy === this;
  }

  /** The frame's `window` is the box around its changes. */
  transferOf(frame: Frame): Transfer {
    const { panel } = this.io;
    const { mode, image, previous } = frame;
    // Staying awake is only of use where a partial refresh can follow.
    const staysAwake = this.#isPossible && mode !== 'grey4' && fitsPartial(panel, image);
    const windows =
      staysAwake && previous ? changedWindows(previous, image, frame.window) : undefined;
    const byWindows = windows !== undefined && this.isAwake;
    // A chip that is to stay awake needs all of its RAM written.
    const window = this.settings.partialWindow && !staysAwake ? frame.window : undefined;
    const plan = byWindows
      ? planWindows(panel, image, windows)
      : planRefresh(panel, { ...frame, window });
    return { image, plan, staysAwake, byWindows, windows };
  }

  /** Stands in for waking. Throws `ramInDoubt()` unless the chip is just as it was left. */
  async resume(session: Session, checks: boolean): Promise<Waking> {
    session.noteAwake();
    if (!checks) return {};
    // Without checks last time, nothing is known to compare with.
    if (!this.#awake?.probe.length) throw ramInDoubt();
    const { reads } = await this.#assertUnchanged(this.#awake);
    return { status: this.#awake.hasTemperature ? reads[0] : undefined };
  }

  /**
   * Ends a refresh in place of its power-down. The picture is on the glass by now, so a failure here
   * only means that the chip is made safe, and that the next refresh starts from a reset.
   */
  async enter(refreshing: Session, transfer: Transfer, findings: Findings): Promise<void> {
    const { io } = this;
    const { checks, status, temperature, mismatch } = findings;
    // On a look-alike with four inks, the opcodes of a second window would program the chip.
    if (mismatch && mismatch.reason !== 'early') return makeSafe(io, undefined, refreshing.end);
    const canRead = transfer.byWindows ? !!this.#awake?.canRead : status !== undefined;
    const reads = checks && canRead && !this.#distrustsReads;
    let session = refreshing;
    try {
      const { steps, plan, needsReset } = this.#planRam(transfer);
      if (needsReset) await io.run([...session.powerDown, ...io.plainReset]);
      session = new Session(io, plan.powerDown, plan.wait);
      session.noteAwake();
      const { mark, probe } = this.#probe(checks, reads);
      await io.run([...session.begin, ...steps, ...this.#powerOff(session), ...mark]);
      const outcome = await this.#firstOutcome(probe, reads);
      this.#awake = { session, probe, outcome, canRead, hasTemperature: temperature !== undefined };
    } catch (error) {
      // A chip in doubt may hang or misread commands, so it is only cut off.
      await (hasCode(error, 'interrupted') ? makeSafe(io, undefined) : session.recover(error));
      return;
    }
    io.state.keptAwakeBy = this;
    io.state.sleepTimer.set(Math.min(this.keepAwakeMs, LONGEST_TIMER_MS), () => this.sleep());
  }

  /** Puts the chip into deep sleep, if this has kept it awake. Never rejects. */
  async sleep(): Promise<void> {
    const [io, awake] = [this.io, this.#awake];
    if (!awake || !this.isAwake) return;
    try {
      // `forget()` says that the panel may have been swapped, which only reads could rule out.
      const mayBeAnother = !io.state.lastFrame && !awake.probe.some(({ op }) => op === 'read');
      await (mayBeAnother ? this.#resetAndSleep(awake) : this.#sleepIfUnchanged(awake));
    } catch {
      // It may be another chip by now, or one that misreads commands, so it is only cut off.
      await makeSafe(io, undefined);
    }
  }

  async #sleepIfUnchanged(awake: Awake): Promise<void> {
    await this.#assertUnchanged(awake);
    await this.io.run(awake.session.end);
  }

  /** On a miswired chip the steps that end the high voltage start a refresh, so a reset ends it. */
  async #resetAndSleep({ session, probe }: Awake): Promise<void> {
    const sleep = session.end.slice(this.#powerOff(session).length);
    await (probe.length > 0 ? session.wake() : session.wakeUnchecked(sleep));
    await this.io.run(sleep);
  }

  /** What the probe gives on the chip as it is left. Reads that hang or vary are not used again. */
  async #firstOutcome(probe: Program, reads: boolean): Promise<string> {
    const result = await this.io.attempt(probe);
    if (result && reads && !isAnswered(result.reads)) throw ramInDoubt();
    // Whether the answers repeat need only be tried once.
    const again = result && reads && !this.#awake ? await this.io.attempt(probe) : result;
    if (result && again && outcomeOf(again) === outcomeOf(result)) return outcomeOf(result);
    this.#distrustsReads ||= reads && !this.#awake;
    throw ramInDoubt();
  }

  async #assertUnchanged({ probe, outcome }: Awake): Promise<RunResult> {
    const result = await this.io.run(probe);
    if (outcomeOf(result) !== outcome) throw ramInDoubt();
    return result;
  }

  /** The steps that leave the chip set up for partial refreshes, with `image` in every plane. */
  #planRam({ image, windows }: Transfer) {
    const { panel } = this.io;
    // A chip whose old picture is whatever it displayed last needs only its other plane written.
    if (windows || panel.recipes.partial?.whileAwake) {
      const whole = { x: 0, y: 0, width: panel.width, height: panel.height };
      const vendors = planWindows(panel, image, windows ?? [whole]);
      return { plan: planFor(panel, vendors, 'partial', this.settings), steps: vendors.writeAgain };
    }
    // A partial recipe counts on the defaults, and no source promises that RAM outlasts a reset.
    const vendors = planRefresh(panel, { mode: 'partial', image });
    const plan = planFor(panel, vendors, 'partial', this.settings);
    return { plan, steps: plan.load, needsReset: true };
  }

  #powerOff({ powerDown }: Session): Steps {
    const sleep = powerDown.findIndex((step) => isDeepSleep(this.io.panel, step));
    return sleep < 0 ? powerDown : powerDown.slice(0, sleep);
  }

  #probe(checks: boolean, reads: boolean): { mark: Program; probe: Program } {
    const { panel, idle } = this.io;
    const check = reads ? familyOf(panel).windows?.powerLossCheck(panel.chip) : undefined;
    const asked = check ? [...statusProbe(panel), ...check.read] : [];
    const stillIdle = { ...idle, timeoutMs: 0 };
    return {
      mark: sentTo(panel, 'first', check?.mark ?? []),
      probe: checks ? [stillIdle, ...SAMPLE_BUSY, ...sentTo(panel, 'first', asked), stillIdle] : [],
    };
  }
}
