import type { Steps } from '../../controllers/family.js';
import { isAnswered, statusProbe } from '../../controllers/reads.js';
import { fourWireCheck, type WiringCheck } from '../../controllers/wiring-checks.js';
import { EpaperError } from '../../core/errors.js';
import { LAST_RESORT, waitForIdle, type Program } from '../../core/program.js';
import { amended, hasCode } from '../errors.js';
import { CUT_OFF, SAMPLE_BUSY, type IoOptions, type PanelIo } from './panel-io.js';

const RECOVERY_ATTEMPTS = 3;

/** The time from a reset to deep sleep. However it ends, the high voltage is left off. */
export class Session {
  /** Opens the first program after `wake()`: hands the power-down to the bridge. */
  readonly begin: Program;
  /** Closes the last program: high voltage off, then deep sleep. */
  readonly end: Program;
  readonly #whenIdle: Steps;
  #isAwake = false;

  /** After a failure, an operation of up to `longestMs` may end before the power-down. */
  constructor(
    private readonly io: PanelIo,
    powerDown: Steps,
    private readonly longestMs: number,
  ) {
    this.#whenIdle = [waitForIdle(io.panel.busyLevel, longestMs), ...powerDown];
    this.begin = [{ op: 'arm', powerDown: this.#whenIdle }];
    this.end = [...powerDown, { op: 'disarm' }];
  }

  /**
   * Resets the chip and makes sure that it idles as this panel's would, before anything configures
   * it: a setting on one family programs OTP on another. Resolves to whether reads get through,
   * which also proves that commands do.
   */
  async wake(): Promise<boolean> {
    const { io } = this;
    const result = await io.attempt([...io.reset, ...SAMPLE_BUSY, ...statusProbe(io.panel)]);
    const floating = io.isFloating(result ?? (await io.run(SAMPLE_BUSY)));
    if (!result || floating) {
      await io.run(CUT_OFF);
      throw floating ? noPanel() : wrongIdleLevel(io);
    }
    this.#isAwake = true;
    const canRead = isAnswered(result.reads);
    // Halved, the opcode for deep sleep programs an SSD16xx, so not even that may come first.
    if (io.spi.threeWire && io.busyWired && !canRead) await runChecked(io, fourWireCheck(io.panel));
    return canRead;
  }

  /** Powers down after a failure, and returns the error to report. */
  async recover(error: unknown): Promise<unknown> {
    const { io } = this;
    if (!this.#isAwake) return error;
    let last: Program[number] = { op: 'disarm' };
    if (hasCode(error, 'no-response')) {
      // If only BUSY is broken, the chip is at work after all and ignores the power-down. It is
      // cut off once it must have finished, or by the bridge if that is closed or deserted before.
      io.state.lateCutOff.set(2 * this.longestMs, () => io.run(CUT_OFF).catch(() => undefined));
      last = { op: 'arm', powerDown: LAST_RESORT };
    }
    await makeSafe(io, error, [...this.#whenIdle, last]);
    return explained(error, io);
  }
}

/** Makes the panel safe after `error`, as far as the wire allows. Without `powerDown`, by force. */
export async function makeSafe(io: PanelIo, error: unknown, powerDown?: Program): Promise<void> {
  // With these the wire is gone, or the bridge has already run the power-down.
  if (hasCode(error, 'disconnected', 'interrupted')) return;
  // The chip would ignore the power-down in the one case, and misread it in the other.
  const deaf = !powerDown || hasCode(error, 'busy-timeout', 'miswired');
  for (let attempt = 0; attempt < RECOVERY_ATTEMPTS; attempt++) {
    try {
      if (deaf || !(await io.attempt(powerDown))) await io.run(CUT_OFF);
      return;
    } catch (another) {
      // The first error is the one to report, and the bridge still holds the power-down.
      if (!hasCode(another, 'link-error')) return;
    }
  }
}

/**
 * Runs `steps` behind a wiring check, in one round trip, and fails with `miswired` if that fails.
 * Resolves to false after a false alarm: the chip has then been reset, and the steps have not run.
 */
export async function runChecked(
  io: PanelIo,
  { test, control, fault }: WiringCheck,
  { begin = [], steps = [] }: { begin?: Program; steps?: Program } = {},
  options: IoOptions = {},
): Promise<boolean> {
  try {
    await io.run([...begin, ...test, ...steps], options);
    return true;
  } catch (cause) {
    const checkLength = begin.length + test.length;
    if (!hasCode(cause, 'busy-timeout') || (cause.step ?? Infinity) >= checkLength) throw cause;
    // Healthy hardware may go busy for reasons of its own, so the test is held against a control.
    await io.run(io.reset);
    if ((await io.attempt(control)) && !(await io.attempt(test))) {
      throw new EpaperError('miswired', fault, { cause });
    }
    await io.run(io.reset);
    return false;
  }
}

function noPanel(): EpaperError {
  return new EpaperError(
    'no-panel',
    'Nothing drives the BUSY line, so no panel seems to be there. Check that the ribbon is latched and the right way up, that VCC and PWR have 3.3 V, and that BUSY is wired.',
  );
}

function wrongIdleLevel({ panel, bridge }: PanelIo): EpaperError {
  const level = panel.busyLevel ? 'high' : 'low';
  // Without a pull-down, an open line reads high too.
  const missing = panel.busyLevel && !bridge.info.canPull ? 'no panel is connected, ' : '';
  return new EpaperError(
    'wrong-panel',
    `BUSY stays ${level} after a reset, which ${panel.name} would not do, so nothing was configured. Either ${missing}the panel has a controller of another family, or BUSY, RST or PWR is miswired. Check the model on the ribbon, or run the diagnosis.`,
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
