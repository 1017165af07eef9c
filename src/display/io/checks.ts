// The checks of the wiring that waking, loading and the diagnosis share.
import { familyOf, idlePowerDown } from '../../controllers/index.js';
import { statusProbe } from '../../controllers/reads.js';
import { powerOnSteps, requiringPulse, type WiringCheck } from '../../controllers/wiring-checks.js';
import type { RunResult } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import { waitForIdle, type Program } from '../../core/program.js';
import { hasCode } from '../errors.js';
import { SAMPLE_BUSY, type IoOptions, type PanelIo } from './panel-io.js';

/** A chip switched to 3-wire finds commands in a burst, but ignores single bytes. */
export const SINGLY: IoOptions = { selectPerByte: true };

/** `undefined` if BUSY does not idle. A chip that a read leaves busy is reset, and not asked again. */
export async function resetAndProbe(io: PanelIo): Promise<RunResult | undefined> {
  const looked = [...io.reset, ...SAMPLE_BUSY];
  const probe = [...statusProbe(io.panel), ...(familyOf(io.panel).otherChip?.program ?? [])];
  try {
    return await io.run([...looked, ...probe, io.idle]);
  } catch (error) {
    if (!hasCode(error, 'busy-timeout')) throw error;
    return (error.step ?? 0) < looked.length ? undefined : io.attempt(looked);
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
  // A chip that ignores DC cannot take data for commands.
  if (io.spi.selectPerCommand) return io.run([...begin, ...steps], options).then(() => true);
  try {
    await io.run([...begin, ...test, ...steps], options);
    return true;
  } catch (cause) {
    const checkLength = begin.length + test.length;
    if (!hasCode(cause, 'busy-timeout') || (cause.step ?? Infinity) >= checkLength) throw cause;
    // Healthy hardware may go busy for reasons of its own, so the test is held against a control.
    await io.run(io.reset);
    if ((await io.attempt(control)) && !(await io.attempt(test))) {
      throw new EpaperError('miswired', fault, { cause, fromCheck: true });
    }
    await io.run(io.reset);
    return false;
  }
}

/**
 * Whether BUSY goes active while the high voltage is turned on for a moment. If so, the chip is
 * left asleep. If not, the high voltage may be on all the same, and the caller must cut it off.
 */
export async function showsPowerOn(io: PanelIo, canRead: boolean): Promise<boolean> {
  const { panel } = io;
  const powerDown = [...familyOf(panel).wiring.powerOff, ...idlePowerDown(panel)];
  const arm = { op: 'arm', powerDown: [waitForIdle(panel.busyLevel, 500), ...powerDown] } as const;
  const powerOn = [arm, ...requiringPulse(powerOnSteps(panel))];
  if (!(await io.attempt(powerOn, canRead ? {} : SINGLY))) return false;
  return !!(await io.attempt([...powerDown, { op: 'disarm' }]));
}
