import type { ChipSettings } from '../controllers/features/settings.js';
import type { RefreshPlan } from '../controllers/plan.js';
import { EpaperError } from '../core/errors.js';
import { waitForIdle, type Program } from '../core/program.js';
import { throwIfAborted } from './call.js';
import { assertTemperature, type RestLog } from './care.js';
import { loadBlind, measureAndLoad } from './load.js';
import { occupancyOf } from './occupancy.js';
import type { Progress } from './options.js';
import { isFloating, POWER_UP, SAMPLE_BUSY } from './reset.js';
import { inSession } from './session.js';
import { asEpaperError, type Wire } from './wire.js';

export interface RefreshJob {
  readonly plan: RefreshPlan;
  readonly full: boolean;
  readonly force: boolean;
  readonly settings: ChipSettings;
  readonly signal: AbortSignal;
  readonly report: (progress: Progress) => void;
}

/** The same error, saying what is now on the glass. */
export function withGlass(cause: unknown, glass: 'unchanged' | 'uncertain'): EpaperError {
  const error = asEpaperError(cause);
  if (error.glass) return error;
  const warning = glass === 'uncertain' ? ' What is on the glass is uncertain.' : '';
  const { code, message, retryInMs, path } = error;
  const details = {
    cause: error.cause,
    glass,
    ...(path && { path }),
    ...(retryInMs && { retryInMs }),
  };
  return new EpaperError(code, message + warning, details);
}

function duration(steps: Program): number {
  return steps.reduce((sum, step) => sum + (step.op === 'wait' ? step.expectedMs : 0), 0);
}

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

/**
 * One refresh in four round trips: wake, examine, load, and refresh with power-down. The last is
 * sent only once the bridge has confirmed the whole picture. Resolves to the temperature.
 */
export async function refresh(wire: Wire, rest: RestLog, job: RefreshJob) {
  const { plan, signal, report } = job;
  const expectedMs = duration(plan.refresh);
  const takeBackRest = rest.checkpoint();
  const accept = (celsius: number | undefined) => {
    if (!job.force) assertTemperature(wire.panel, celsius);
  };
  const glass = { touched: false };
  try {
    report({ stage: 'waking' });
    await awaitEarlierRefresh(wire, rest, signal);
    const limits = { powerDown: plan.powerDown, longestMs: expectedMs };
    const temperature = await inSession(wire, limits, async (session) => {
      throwIfAborted(signal);
      report({ stage: 'sending', fraction: 0 });
      const onProgress = (fraction: number) => report({ stage: 'sending', fraction });
      const loading = { begin: session.begin, load: plan.load, options: { signal, onProgress } };
      let celsius: number | undefined;
      if (session.canRead) celsius = await measureAndLoad(wire, loading, job.settings, accept);
      else await loadBlind(wire, loading);
      throwIfAborted(signal);

      glass.touched = true;
      rest.note({ full: job.full, busyMs: 2 * expectedMs });
      report({ stage: 'refreshing', expectedMs });
      await wire.run([...plan.refresh, ...session.end]);
      return celsius;
    });
    rest.note({ full: job.full, busyMs: 0 });
    return temperature;
  } catch (cause) {
    const { code } = asEpaperError(cause);
    // A refresh that never started needs no rest: the user mends a wire and tries again at once.
    if (code === 'no-response') takeBackRest();
    // It may be under way unseen, but a sleeping Solomon chip would be waited for as if it were.
    const looksBusyAsleep = code === 'no-response' && wire.panel.busyLevel === 1;
    if (looksBusyAsleep || code === 'busy-timeout' || code === 'interrupted') rest.noteIdle();
    throw withGlass(cause, glass.touched ? 'uncertain' : 'unchanged');
  }
}
