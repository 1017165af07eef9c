import { applySettings, type ChipSettings } from '../controllers/features/settings.js';
import { assertReversible, planRefresh } from '../controllers/index.js';
import { EpaperError } from '../core/errors.js';
import { solidImage } from '../core/panel.js';
import { delay } from '../core/program.js';
import { throwIfAborted, type Call } from './call.js';
import { chooseMode } from './choose-mode.js';
import { compose, type Drawing } from './compose.js';
import { withGlass } from './failures.js';
import { occupancyOf, type Arrival } from './occupancy.js';
import type { ShowResult } from './options.js';
import { refresh } from './refresh.js';
import type { RestLog } from './rest-log.js';
import type { Wire } from './wire.js';

export interface Habits {
  readonly settings: ChipSettings;
  readonly fullRefreshAfter: number;
  readonly onArrival: () => void;
}

/** Picks the mode for a drawing, and keeps track of the glass. Its caller holds the queue's turn. */
export class Painter {
  constructor(
    private readonly wire: Wire,
    private readonly rest: RestLog,
    private readonly habits: Habits,
  ) {}

  /** What this painter last drew, if that is known to be on the glass still. */
  get shown(): Arrival | undefined {
    const { last } = occupancyOf(this.wire.bridge);
    return last?.by === this && !last.isUncertain ? last : undefined;
  }

  async draw(drawing: Drawing, call: Call): Promise<ShowResult> {
    throwIfAborted(call.signal);
    const { wire, rest, shown } = this;
    const { panel } = wire;
    const { settings, fullRefreshAfter, onArrival } = this.habits;
    // Black and white are among the greys, so a region drawn over greys stays in that mode.
    const grey = drawing.grey || (!!drawing.region && !!shown?.grey);
    const image = compose({ ...drawing, grey }, panel, shown?.image);
    const { mode, window } = chooseMode(panel, { ...call, image, grey }, shown, fullRefreshAfter);
    if (mode === 'unchanged') return { mode, durationMs: 0 };

    const full = mode !== 'partial';
    if (full && !call.force && !call.rested) rest.assertRested();
    const previous = full ? undefined : shown?.image;
    const request = { mode, image, previous, window: settings.partialWindow ? window : undefined };
    const plan = applySettings(panel, planRefresh(panel, request), mode, settings);
    assertReversible(panel, [...plan.load, ...plan.refresh, ...plan.powerDown]);

    const shared = occupancyOf(wire.bridge);
    const started = wire.now();
    try {
      const temperature = await refresh(wire, rest, { ...call, plan, full, settings });
      const at = wire.now();
      const partials = full ? 0 : (shown?.partials ?? 0) + 1;
      shared.last = { image, grey, partials, by: this, panel, at };
      onArrival();
      return { mode, durationMs: at - started, temperature };
    } catch (error) {
      const isUncertain = error instanceof EpaperError && error.glass === 'uncertain';
      if (isUncertain && shared.last) shared.last.isUncertain = true;
      throw error;
    }
  }

  async clean(call: Call): Promise<ShowResult> {
    const fill = (ink: string) =>
      this.draw(
        { image: solidImage(this.wire.panel, ink), grey: false },
        { ...call, mode: 'full' },
      );
    const started = this.wire.now();
    await fill('black');
    try {
      if (!call.force) await this.#waitOutRest(call);
      return { ...(await fill('white')), durationMs: this.wire.now() - started };
    } catch (error) {
      const { code, message, cause } = withGlass(error, 'unchanged');
      const why = code === 'aborted' ? 'Stopped.' : message;
      const left = `${why} The cleaning cycle did not end, so the glass may be black. Clear it.`;
      throw new EpaperError(code, left, { cause, glass: 'uncertain' });
    }
  }

  /** The bridge does the waiting, so that a simulator's clock moves with it. */
  async #waitOutRest({ signal, report }: Call): Promise<void> {
    const { rest } = this;
    if (rest.restMs() > 0) report({ stage: 'resting', expectedMs: rest.restMs() });
    while (rest.restMs() > 0) {
      throwIfAborted(signal);
      await this.wire.bridge.run([delay(Math.min(rest.restMs(), 1000))]);
    }
  }
}
