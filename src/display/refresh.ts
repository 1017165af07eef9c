import type { ChipSettings } from '../controllers/features/settings.js';
import type { RefreshPlan } from '../controllers/plan.js';
import { EpaperError } from '../core/errors.js';
import { waitForIdle, type Program } from '../core/program.js';
import { assertTemperature, type RestLog } from './care.js';
import { loadBlind, measureAndLoad } from './load.js';
import type { Progress } from './options.js';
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

export function throwIfAborted(signal: AbortSignal): void {
  if (!signal.aborted) return;
  const message = 'Stopped before the glass changed. Send the picture again when you are ready.';
  throw new EpaperError('aborted', message, { cause: signal.reason });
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

/** A page that was reloaded in mid-refresh must not reset the chip under it. */
export async function awaitEarlierRefresh(wire: Wire, rest: RestLog): Promise<void> {
  const left = rest.busyMs();
  if (left === 0) return;
  await wire.attempt([
    { ...waitForIdle(wire.panel.busyLevel, Math.ceil(left / 2)), timeoutMs: left },
  ]);
  rest.note({ full: false, busyMs: 0 });
}

/**
 * One refresh in four round trips: wake, examine, load, and refresh with power-down. The last is
 * sent only once the bridge has confirmed the whole picture. Resolves to the temperature.
 */
export async function refresh(wire: Wire, rest: RestLog, job: RefreshJob) {
  const { plan, signal, report } = job;
  const expectedMs = duration(plan.refresh);
  const takeBackNotes = rest.checkpoint();
  const accept = (celsius: number | undefined) => {
    if (!job.force) assertTemperature(wire.panel, celsius);
  };
  const glass = { touched: false };
  try {
    report({ stage: 'waking' });
    await awaitEarlierRefresh(wire, rest);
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
      rest.note({ full: job.full, busyMs: expectedMs });
      report({ stage: 'refreshing', expectedMs });
      await wire.run([...plan.refresh, ...session.end]);
      return celsius;
    });
    rest.note({ full: job.full, busyMs: 0 });
    return temperature;
  } catch (cause) {
    // A refresh that never started needs no rest: the user mends a wire and tries again at once.
    if (asEpaperError(cause).code === 'no-response') takeBackNotes();
    else if (asEpaperError(cause).code === 'busy-timeout') rest.note({ full: false, busyMs: 0 });
    throw withGlass(cause, glass.touched ? 'uncertain' : 'unchanged');
  }
}
