import type { Trap } from '../controllers/features/traps.js';
import { EpaperError } from '../core/errors.js';
import type { Program } from '../core/program.js';
import { asEpaperError } from './failures.js';
import { resetUntilIdle } from './reset.js';
import type { Wire, WireOptions } from './wire.js';

/** Healthy hardware may go busy for reasons of its own, so the bait is held against a control. */
async function springsAgain(wire: Wire, { bait, control }: Trap): Promise<boolean> {
  const reset = resetUntilIdle(wire.panel.busyLevel);
  await wire.run(reset);
  if ((await wire.attempt(control)) && !(await wire.attempt(bait))) return true;
  await wire.run(reset);
  return false;
}

/**
 * Runs `steps` behind the trap's bait, in one round trip, and fails with `miswired` if it springs.
 * Resolves to false after a false alarm: the chip has then been reset, and the steps have not run.
 */
export async function runGuarded(
  wire: Wire,
  trap: Trap,
  { begin = [], steps = [] }: { begin?: Program; steps?: Program } = {},
  options: WireOptions = {},
): Promise<boolean> {
  const guard = [...begin, ...trap.bait];
  try {
    await wire.run([...guard, ...steps], options);
    return true;
  } catch (cause) {
    const { code, step = Infinity } = asEpaperError(cause);
    if (code !== 'busy-timeout' || step >= guard.length) throw cause;
    if (await springsAgain(wire, trap)) throw new EpaperError('miswired', trap.fault, { cause });
    return false;
  }
}
