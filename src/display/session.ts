import { fourWireTrap } from '../controllers/features/traps.js';
import { EpaperError } from '../core/errors.js';
import { LAST_RESORT, waitForIdle, type PowerDownStep, type Program } from '../core/program.js';
import { asEpaperError } from './failures.js';
import { runGuarded } from './guard.js';
import { occupancyOf } from './occupancy.js';
import { CUT_OFF } from './reset.js';
import { wake } from './wake.js';
import type { Wire } from './wire.js';

export interface Session {
  /** Whether the chip answered a read, which also proves that commands reach it. */
  readonly canRead: boolean;
  /** Opens the session's next program: hands the power-down to the bridge. */
  readonly begin: Program;
  /** Closes the session's last program: high voltage off, then deep sleep. */
  readonly end: Program;
}

/** Says what a failed wait means for this panel. The bridge only knows that it failed. */
function explained(error: EpaperError, { panel }: Wire): EpaperError {
  const meaning = {
    'busy-timeout': `${panel.name} stayed busy for over twice as long as it should, and was reset. Check the BUSY wire, the 3.3 V supply and the board's booster resistor switch, then run the diagnosis.`,
    'no-response': `${panel.name} did not react to its command: BUSY never went active. The panel is missing or unpowered, one of BUSY, RST, DC, CS, SCK and DIN is miswired, or the 3-wire/4-wire switch is set wrongly. Run the diagnosis.`,
  };
  if (error.code !== 'busy-timeout' && error.code !== 'no-response') return error;
  return new EpaperError(error.code, meaning[error.code], { cause: error });
}

const RECOVERY_ATTEMPTS = 3;

/**
 * If only BUSY is broken, the chip is at work after all and has ignored the power-down. It is cut
 * off once it must have finished, or by the bridge if that is closed or deserted before.
 */
function cutOffLater(wire: Wire, ms: number): Program {
  occupancyOf(wire.bridge).lateCutOff.set(ms, () => wire.run(CUT_OFF).catch(() => undefined));
  return [{ op: 'arm', powerDown: LAST_RESORT }];
}

/** Makes the panel safe after `error`, as far as the wire allows. Without `safely`, by force. */
export async function recover(wire: Wire, error: EpaperError, safely?: Program): Promise<void> {
  // With these the wire is gone, or the bridge has already run the power-down.
  if (error.code === 'disconnected' || error.code === 'interrupted') return;
  // The chip would ignore the power-down in the one case, and misread it in the other.
  const deaf = !safely || error.code === 'busy-timeout' || error.code === 'miswired';
  for (let attempt = 0; attempt < RECOVERY_ATTEMPTS; attempt++) {
    try {
      if (deaf || !(await wire.attempt(safely))) await wire.run(CUT_OFF);
      return;
    } catch (another) {
      // The first error is the one to report, and the bridge still holds the power-down.
      if (asEpaperError(another).code !== 'link-error') return;
    }
  }
}

/**
 * Wakes the panel for `work`, whose programs open with `begin` and close with `end`. If it fails,
 * the panel is powered down all the same, once an operation of up to `longestMs` has ended.
 */
export async function inSession<T>(
  wire: Wire,
  { powerDown, longestMs }: { powerDown: readonly PowerDownStep[]; longestMs: number },
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const canRead = await wake(wire);
  const safely = [waitForIdle(wire.panel.busyLevel, longestMs), ...powerDown];
  try {
    // Halved, the opcode for deep sleep programs a Solomon chip, so not even that may come first.
    if (wire.spi.threeWire && wire.busyWired && !canRead) {
      await runGuarded(wire, fourWireTrap(wire.panel));
    }
    return await work({
      canRead,
      begin: [{ op: 'arm', powerDown: safely }],
      end: [...powerDown, { op: 'disarm' }],
    });
  } catch (cause) {
    const error = asEpaperError(cause);
    const then: Program =
      error.code === 'no-response' ? cutOffLater(wire, 2 * longestMs) : [{ op: 'disarm' }];
    await recover(wire, error, [...safely, ...then]);
    throw explained(error, wire);
  }
}
