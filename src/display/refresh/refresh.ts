import type { ChipSettings } from '../../controllers/chip-settings.js';
import { throwIfAborted } from '../../core/abort.js';
import type { RestLog } from '../care/rest-log.js';
import { assertTemperature, measureTemperature } from '../care/temperature.js';
import { findMismatch } from '../diagnosis/look-alikes.js';
import { hasCode, STOPPED, withGlass } from '../errors.js';
import type { PanelIo } from '../io/panel-io.js';
import { makeSafe, Session } from '../io/session.js';
import type { ShowResult } from '../options.js';
import { chooseMode, type RefreshPolicy } from './choose-mode.js';
import { compose, type Drawing } from './compose.js';
import { loadWithChecks } from './load.js';
import { namingTwin, planFor } from './plan.js';
import type { RefreshRequest } from './request.js';
import { ramInDoubt, type Standby } from './standby.js';

/** What stays the same from one refresh of a display to the next. */
export interface RefreshContext {
  readonly io: PanelIo;
  readonly rest: RestLog;
  readonly settings: ChipSettings;
  readonly policy: RefreshPolicy;
  readonly standby: Standby;
}

/** One refresh, from the drawing to deep sleep. Its caller has the turn in the bridge's queue. */
export async function refresh(
  context: RefreshContext,
  drawing: Drawing,
  request: RefreshRequest,
): Promise<ShowResult> {
  const { io, rest, settings, policy, standby } = context;
  const { panel, shown } = io;
  const { force, signal, report, checks = io.checks } = request;
  throwIfAborted(signal, STOPPED);

  // 1. Choose the mode, by what is on the glass.
  const { image, grey } = compose(drawing, panel, shown);
  const isResting = !force && !request.rested && rest.restMs() > 0;
  const wanted = { ...request, image, grey, isResting, isAwake: standby.isAwake };
  const { mode, changed, owesFull } = chooseMode(panel, wanted, shown, policy);
  if (mode === 'unchanged') return { mode, durationMs: 0 };
  const full = mode !== 'partial';
  if (full && isResting) rest.assertRested();

  // 2. Plan every step before any is sent. A chip that was kept awake gets only what changed.
  const previous = full ? undefined : shown?.image;
  const transfer = standby.transferOf({ mode, image, previous, window: changed });
  const { staysAwake, byWindows } = transfer;
  let plan = planFor(panel, transfer.plan, mode, settings);

  const session = new Session(io, plan.powerDown, plan.wait);
  const started = io.now();
  let noteFailure: ((error: unknown) => void) | undefined;
  try {
    // 3. Reset the chip, once any earlier refresh has ended, or see that it is as it was left.
    report({ stage: 'waking' });
    await rest.awaitEarlierRefresh(signal);
    // A chip that is awake could miss the reset unnoticed, and keep its partial settings.
    if (!byWindows) await io.state.keptAwakeBy?.sleep();
    const reset = () => (checks ? session.wake() : session.wakeUnchecked(plan.steps));
    const waking = byWindows ? standby.resume(session, checks) : reset();
    const { status, otherChip, isUnproven } = await waking;
    // An abort ends in a power-down, which must not go out ahead of the wiring checks either.
    if (!isUnproven) throwIfAborted(signal, STOPPED);

    // 4. If the chip answers, read its temperature. That may take the first steps of the load.
    const onProgress = (fraction: number) => report({ stage: 'sending', fraction });
    const sending = { signal, onProgress };
    onProgress(0);
    const measured =
      status && (await measureTemperature(session, plan.load, { status, settings }, sending));
    const temperature = measured?.celsius;
    // A reading that fails ends in a reset.
    if (byWindows && measured && temperature === undefined) throw ramInDoubt();
    if (temperature !== undefined) {
      if (!force) assertTemperature(panel, temperature);
      plan = plan.at(temperature);
      session.longest = plan.wait;
    }

    // 5. Load the configuration and the picture, checking the wiring if nothing has proved it.
    const load = plan.load.slice(measured?.sent);
    if (isUnproven) await loadWithChecks(io, session.begin, load, sending);
    else await io.run([...session.begin, ...load], sending);
    throwIfAborted(signal, STOPPED);

    // 6. With the whole picture confirmed, refresh and power down. Nothing interrupts this.
    const { expectedMs } = plan.wait;
    noteFailure = rest.noteStart(full, 2 * expectedMs);
    report({ stage: 'refreshing', expectedMs });
    const refreshedFrom = io.now();
    await io.run([...plan.refresh, ...(staysAwake ? [] : session.end)]);

    // 7. Remember what is on the glass, and say if the panel behaved like another.
    const at = io.now();
    const actualMs = Math.max(0, at - refreshedFrom - (staysAwake ? 0 : plan.delaysMs));
    // No source gives the time of many partial refreshes, and a full one always comes first.
    const isTimed = full && io.busyWired && plan.hasOwnWaveform;
    const mismatch = findMismatch(panel, { actualMs, expectedMs, isTimed, otherChip });
    const partials = full ? 0 : (shown?.partials ?? 0) + (owesFull ? Infinity : 1);
    io.state.lastFrame = { image, grey, partials, drawnBy: io, panel, at, mismatch };
    rest.noteEnd(full);
    session.noteProven();

    // 8. With `keepAwakeMs`, switch the high voltage off and keep the picture in RAM.
    if (staysAwake)
      await standby.enter(session, transfer, { checks, status, temperature, mismatch });
    return { mode, durationMs: io.now() - started, temperature, ...(mismatch && { mismatch }) };
  } catch (cause) {
    if (byWindows && !noteFailure && hasCode(cause, 'interrupted', 'busy-timeout')) {
      // The glass is untouched but RAM is in doubt, so start over with the whole picture.
      io.state.known = {};
      await makeSafe(io, undefined);
      return refresh(context, drawing, request);
    }
    const error = await session.recover(cause);
    if (!noteFailure) throw withGlass(error, 'unchanged');
    noteFailure(error);
    if (io.state.lastFrame) io.state.lastFrame.isUncertain = true;
    throw withGlass(namingTwin(panel, error), 'uncertain');
  }
}
