import { waitForIdle } from '../core/program.js';
import { throwIfAborted } from './call.js';
import { occupancyOf } from './occupancy.js';
import { isFloating, POWER_UP, SAMPLE_BUSY } from './reset.js';
import type { RestLog } from './rest-log.js';
import type { Wire } from './wire.js';

/** A wait cannot be aborted, so a long one is made of these. */
const SLICE_MS = 1000;

async function untilIdle(wire: Wire, mostMs: number, signal: AbortSignal): Promise<void> {
  // A board without power, or without a panel, can look busy too.
  const { samples } = await wire.run([...POWER_UP, ...SAMPLE_BUSY]);
  if (isFloating(wire, samples)) return;
  const slice = { ...waitForIdle(wire.panel.busyLevel, SLICE_MS / 2), timeoutMs: SLICE_MS };
  for (let left = mostMs; left > 0; left -= SLICE_MS) {
    throwIfAborted(signal);
    if ((await wire.attempt([slice])) && wire.busyWired) return;
  }
}

/** Comes ahead of a reset, which must not hit the refresh of a page that was reloaded. */
export async function awaitEarlierRefresh(wire: Wire, rest: RestLog, signal: AbortSignal) {
  const left = rest.busyMs();
  if (left > 0) {
    await untilIdle(wire, left, signal);
    rest.noteIdle();
  }
  occupancyOf(wire.bridge).lateCutOff.cancel();
}
