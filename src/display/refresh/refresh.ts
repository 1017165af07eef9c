import type { ChipSettings } from '../../controllers/chip-settings.js';
import { applySettings, assertReversible, familyOf, planRefresh } from '../../controllers/index.js';
import { answerTo } from '../../controllers/reads.js';
import { throwIfAborted } from '../../core/abort.js';
import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import { expectedWait } from '../../core/program.js';
import type { RestLog } from '../care/rest-log.js';
import { STOPPED, withGlass } from '../errors.js';
import type { PanelIo } from '../io/panel-io.js';
import { Session } from '../io/session.js';
import type { ShowResult } from '../options.js';
import { chooseMode } from './choose-mode.js';
import { compose, type Drawing } from './compose.js';
import { loadWithChecks } from './load.js';
import type { RefreshRequest } from './request.js';

/** What stays the same from one refresh of a display to the next. */
export interface RefreshContext {
  readonly io: PanelIo;
  readonly rest: RestLog;
  readonly settings: ChipSettings;
  readonly fullRefreshAfter: number;
}

/** One refresh, from the drawing to deep sleep. Its caller has the turn in the bridge's queue. */
export async function refresh(
  { io, rest, settings, fullRefreshAfter }: RefreshContext,
  drawing: Drawing,
  request: RefreshRequest,
): Promise<ShowResult> {
  const { panel, shown } = io;
  const { force, signal, report } = request;
  throwIfAborted(signal, STOPPED);

  // 1. Choose the mode, by what is on the glass.
  const { image, grey } = compose(drawing, panel, shown);
  const { mode, changed } = chooseMode(panel, { ...request, image, grey }, shown, fullRefreshAfter);
  if (mode === 'unchanged') return { mode, durationMs: 0 };
  const full = mode !== 'partial';
  if (full && !force && !request.rested) rest.assertRested();

  // 2. Plan every step before any is sent.
  const window = settings.partialWindow ? changed : undefined;
  const frame = { mode, image, previous: full ? undefined : shown?.image, window };
  const plan = applySettings(panel, planRefresh(panel, frame), mode, settings);
  assertReversible(panel, [...plan.load, ...plan.refresh, ...plan.powerDown]);
  const expectedMs = expectedWait(plan.refresh);

  const session = new Session(io, plan.powerDown, expectedMs);
  const started = io.now();
  let noteFailure: ((error: unknown) => void) | undefined;
  try {
    // 3. Reset the chip, once any earlier refresh has ended.
    report({ stage: 'waking' });
    await rest.awaitEarlierRefresh(signal);
    const canRead = await session.wake();
    throwIfAborted(signal, STOPPED);

    // 4. Check the temperature or else the wiring, and load the picture.
    const onProgress = (fraction: number) => report({ stage: 'sending', fraction });
    onProgress(0);
    let temperature: number | undefined;
    if (canRead) {
      const query = familyOf(panel).temperature(settings);
      temperature = answerTo(query, await io.run([...session.begin, ...query.program]));
      if (!force) assertTemperature(panel, temperature);
      await io.run(plan.load, { signal, onProgress });
    } else await loadWithChecks(io, session.begin, plan.load, { signal, onProgress });
    throwIfAborted(signal, STOPPED);

    // 5. With the whole picture confirmed, refresh and power down. Nothing interrupts this.
    noteFailure = rest.noteStart(full, 2 * expectedMs);
    report({ stage: 'refreshing', expectedMs });
    await io.run([...plan.refresh, ...session.end]);

    // 6. Remember what is on the glass.
    rest.noteEnd(full);
    const [at, partials] = [io.now(), full ? 0 : (shown?.partials ?? 0) + 1];
    io.state.lastFrame = { image, grey, partials, drawnBy: io, panel, at };
    return { mode, durationMs: at - started, temperature };
  } catch (cause) {
    const error = await session.recover(cause);
    if (!noteFailure) throw withGlass(error, 'unchanged');
    noteFailure(error);
    if (io.state.lastFrame) io.state.lastFrame.isUncertain = true;
    throw withGlass(error, 'uncertain');
  }
}

function assertTemperature(panel: Panel, celsius: number | undefined): void {
  const [min, max] = panel.limits.temperature ?? [-Infinity, Infinity];
  if (celsius === undefined || (celsius >= min && celsius <= max)) return;
  throw new EpaperError(
    'temperature',
    `The panel measures ${celsius} °C, and ${panel.name} is made for ${min} to ${max} °C. Let it ${celsius < min ? 'warm up' : 'cool down'}, or force the refresh, which may shorten its life.`,
  );
}
