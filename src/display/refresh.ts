import type { ChipSettings } from '../controllers/features/settings.js';
import type { RefreshPlan } from '../controllers/plan.js';
import { EpaperError } from '../core/errors.js';
import type { Panel } from '../core/panel.js';
import { expectedWait } from '../core/program.js';
import { throwIfAborted } from './call.js';
import { awaitEarlierRefresh } from './earlier-refresh.js';
import { asEpaperError, withGlass } from './failures.js';
import { loadBlind, measureAndLoad } from './load.js';
import type { Progress } from './options.js';
import type { RestLog } from './rest-log.js';
import { inSession } from './session.js';
import type { Wire } from './wire.js';

export interface RefreshJob {
  readonly plan: RefreshPlan;
  readonly full: boolean;
  readonly force: boolean;
  readonly settings: ChipSettings;
  readonly signal: AbortSignal;
  readonly report: (progress: Progress) => void;
}

function assertTemperature(panel: Panel, celsius: number | undefined): void {
  const [min, max] = panel.limits.temperature ?? [-Infinity, Infinity];
  if (celsius === undefined || (celsius >= min && celsius <= max)) return;
  throw new EpaperError(
    'temperature',
    `The panel measures ${celsius} °C, and ${panel.name} is made for ${min} to ${max} °C. Let it ${celsius < min ? 'warm up' : 'cool down'}, or force the refresh, which may shorten its life.`,
  );
}

/**
 * One refresh in four round trips: wake, examine, load, and refresh with power-down. The last is
 * sent only once the bridge has confirmed the whole picture. Resolves to the temperature.
 */
export async function refresh(wire: Wire, rest: RestLog, job: RefreshJob) {
  const { plan, signal, report } = job;
  const expectedMs = expectedWait(plan.refresh);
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
