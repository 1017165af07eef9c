import type { Steps } from '../../controllers/family.js';
import { controllersWith, familyOf, isHarmlessOn } from '../../controllers/index.js';
import { answerTo, isAnswered } from '../../controllers/reads.js';
import { dcCheck, fourWireCheck } from '../../controllers/wiring-checks.js';
import { EpaperError } from '../../core/errors.js';
import { delay, waitForIdle, type Program, type WaitStep } from '../../core/program.js';
import { amended, hasCode } from '../errors.js';
import { resetAndProbe, runChecked, showsPowerOn, SINGLY } from './checks.js';
import { SAMPLE_BUSY, type PanelIo } from './panel-io.js';

const RECOVERY_ATTEMPTS = 3;
/** A chip that is powering on ignores a power-down, and after a failure BUSY may not show that. */
const POWER_ON_MS = 600;

/** What a chip showed on waking. */
export interface Waking {
  /** Its status register, if reads get through, which also proves that commands do. */
  readonly status?: Uint8Array | undefined;
  /** The part number of a look-alike's chip that gave itself away. */
  readonly otherChip?: string | undefined;
  /** Nothing has proved the wiring on this connection, so it needs a check ahead of a picture. */
  readonly isUnproven?: boolean;
}

/** The time from a reset to deep sleep. However it ends, the high voltage is left off. */
export class Session {
  #isAwake = false;
  #wiring: string | undefined;

  /** `longest` waits for the longest operation, which may end before a failure's power-down. */
  constructor(
    readonly io: PanelIo,
    readonly powerDown: Steps,
    public longest: WaitStep,
  ) {}

  /** Opens a program after waking: hands the power-down to the bridge. */
  get begin(): Program {
    return [{ op: 'arm', powerDown: this.#whenIdle }];
  }

  /** Closes the last program: high voltage off, then deep sleep. */
  get end(): Program {
    return [...this.powerDown, { op: 'disarm' }];
  }

  get #whenIdle(): Steps {
    const { busyLevel, expectedMs, timeoutMs } = this.longest;
    return [{ ...waitForIdle(busyLevel, expectedMs), timeoutMs }, ...this.powerDown];
  }

  /**
   * Resets the chip and makes sure that it idles as this panel's would, before anything configures
   * it: a setting on one family programs OTP on another.
   */
  async wake(): Promise<Waking> {
    const { io } = this;
    const { panel, spi } = io;
    const result = await resetAndProbe(io);
    const isFloating = io.isFloating(result ?? (await io.run(SAMPLE_BUSY)));
    if (!result) {
      await io.cutOff();
      throw isFloating ? noPanel() : wrongIdleLevel(io, true);
    }
    this.#isAwake = true;
    const canRead = isAnswered(result.reads);
    // A chip that wakes otherwise than last time has been rewired or replaced.
    this.#wiring = [panel.controller, spi.threeWire, canRead, isFloating].join();
    const isNew = io.busyWired && io.state.known.wiring !== this.#wiring;
    // Halved, the opcode for deep sleep programs an SSD16xx, so not even that may come first.
    if (isNew && !canRead && spi.threeWire) await runChecked(io, fourWireCheck(panel));
    if (isNew && isFloating) {
      // BUSY may be an output that only pulls low, so it has to be seen while the chip is at work.
      if (!canRead && !spi.threeWire) await runChecked(io, dcCheck(panel), {}, SINGLY);
      if (!(await showsPowerOn(io, canRead))) throw noPanel();
      await io.run(io.reset);
    }
    if (!canRead) return { isUnproven: isNew && !spi.threeWire && !spi.selectPerCommand };
    const query = familyOf(panel).otherChip;
    const otherChip = query && answerTo(query, { reads: result.reads.slice(2) });
    return { status: result.reads[0], otherChip };
  }

  /**
   * Only resets the chip. Vendors' drivers go on whatever BUSY says then, and so does this, if no
   * chip that idles at the other level could be harmed by the `steps` to come.
   */
  async wakeUnchecked(steps: Program): Promise<Waking> {
    const { io } = this;
    const others = controllersWith(1 - io.panel.busyLevel);
    if (!(await io.attempt(io.plainReset)) && !steps.every((step) => isHarmlessOn(others, step))) {
      await io.cutOff();
      throw wrongIdleLevel(io, false);
    }
    this.#isAwake = true;
    return {};
  }

  /** For a chip that an earlier session has left awake. */
  noteAwake(): void {
    this.#isAwake = true;
  }

  /** For when a refresh has run, and so has shown that the wiring is sound. */
  noteProven(): void {
    if (this.#wiring && this.io.busyWired) this.io.state.known.wiring = this.#wiring;
  }

  /** Powers down after a failure, and returns the error to report. */
  async recover(error: unknown): Promise<unknown> {
    const { io } = this;
    if (!hasCode(error, 'aborted')) io.state.known = {};
    if (!this.#isAwake) return error;
    let last: Program[number] = { op: 'disarm' };
    if (hasCode(error, 'no-response')) {
      // If only BUSY is broken, the chip is at work after all and ignores the power-down. It is
      // cut off once it must have finished, or by the bridge if that is closed or deserted before.
      io.state.lateCutOff.set(2 * this.longest.expectedMs, () =>
        io.cutOff().catch(() => undefined),
      );
      last = { op: 'arm', powerDown: io.lastResort };
    }
    await makeSafe(io, error, [delay(POWER_ON_MS), ...this.#whenIdle, last]);
    return explained(error, io);
  }
}

/** Makes the panel safe after `error`, as far as the wire allows. Without `powerDown`, by force. */
export async function makeSafe(io: PanelIo, error: unknown, powerDown?: Program): Promise<void> {
  // With these the wire is gone, or the bridge has already run the power-down.
  if (hasCode(error, 'disconnected', 'interrupted')) return;
  // The chip would ignore the power-down, or misread it.
  const deaf = !powerDown || hasCode(error, 'busy-timeout', 'miswired', 'no-panel');
  for (let attempt = 0; attempt < RECOVERY_ATTEMPTS; attempt++) {
    try {
      if (deaf || !(await io.attempt(powerDown))) await io.cutOff();
      return;
    } catch (another) {
      // The first error is the one to report, and the bridge still holds the power-down.
      if (!hasCode(another, 'link-error')) return;
    }
  }
}

function noPanel(): EpaperError {
  return new EpaperError(
    'no-panel',
    'Nothing drives the BUSY line, so no panel seems to be there. Check that the ribbon is latched and the right way up, that VCC and PWR have 3.3 V, and that BUSY is wired.',
    { fromCheck: true },
  );
}

function wrongIdleLevel({ panel, bridge }: PanelIo, fromCheck: boolean): EpaperError {
  const level = panel.busyLevel ? 'high' : 'low';
  // Without a pull-down, an open line reads high too.
  const missing = panel.busyLevel && !bridge.info.canPull ? 'no panel is connected, ' : '';
  return new EpaperError(
    'wrong-panel',
    `BUSY stays ${level} after a reset, which ${panel.name} would not do, so nothing was configured. Either ${missing}the panel has a controller of another family, or BUSY, RST or PWR is miswired. Check the model on the ribbon, or run the diagnosis.`,
    { fromCheck },
  );
}

/** Says what a failed wait means for this panel. The bridge only knows that it failed. */
function explained(error: unknown, { panel }: PanelIo): unknown {
  if (!hasCode(error, 'busy-timeout', 'no-response')) return error;
  const message =
    error.code === 'busy-timeout'
      ? `${panel.name} stayed busy for over twice as long as it should, and was reset. Check the BUSY wire, the 3.3 V supply and the board's booster resistor switch, then run the diagnosis.`
      : `${panel.name} did not react to its command: BUSY never went active. The panel is missing or unpowered, one of BUSY, RST, DC, CS, SCK and DIN is miswired, or the 3-wire/4-wire switch is set wrongly. Run the diagnosis.`;
  return amended(error, { message, cause: error });
}
