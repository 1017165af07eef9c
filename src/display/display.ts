import { applySettings, checkSettings } from '../controllers/features/settings.js';
import { assertReversible, planRefresh } from '../controllers/index.js';
import type { Bridge } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import type { InkImage } from '../core/image.js';
import type { Mode, Panel } from '../core/panel.js';
import { delay } from '../core/program.js';
import { getPanel } from '../panels/index.js';
import type { Picture } from '../picture/options.js';
import { RestLog } from './care.js';
import { Chip } from './chip.js';
import { assertMode, chooseMode } from './choose-mode.js';
import { compose, solidImage, toDrawing, type Drawing } from './compose.js';
import { diagnose } from './diagnose.js';
import type { Diagnosis } from './findings.js';
import { occupancyOf, type Occupancy } from './occupancy.js';
import type {
  DisplayOptions,
  Progress,
  RefreshOptions,
  ShowOptions,
  ShowResult,
} from './options.js';
import { awaitEarlierRefresh, refresh, throwIfAborted, withGlass } from './refresh.js';
import { testCard } from './test-card.js';
import { CUT_OFF } from './wake.js';
import { Wire } from './wire.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const DEFAULT_FULL_REFRESH_AFTER = 5;

interface Call {
  readonly mode: Mode | 'auto';
  readonly force: boolean;
  readonly signal: AbortSignal;
  readonly report: (progress: Progress) => void;
  /** The caller knows that the panel has rested. */
  readonly rested?: boolean;
}

/** One panel on one bridge. Calls queue, and each leaves the panel asleep with high voltage off. */
export class Display {
  readonly panel: Panel;
  /** The controller's registers, and raw programs. */
  readonly chip: Chip;
  readonly #options: DisplayOptions;
  readonly #wire: Wire;
  readonly #rest: RestLog;
  readonly #shared: Occupancy;
  readonly #closing = new AbortController();
  #daily = false;

  constructor(
    readonly bridge: Bridge,
    panelOrId: Panel | string,
    options: DisplayOptions = {},
  ) {
    if (typeof (bridge as Partial<Bridge> | undefined)?.run !== 'function') {
      const message = 'A Display needs a bridge. Pass it the result of `await requestBridge()`.';
      throw new EpaperError('bad-argument', message);
    }
    if (!((options.fullRefreshAfter ?? 0) >= 0)) {
      const message = 'fullRefreshAfter counts partial refreshes. Give a number from 0 up.';
      throw new EpaperError('bad-argument', message);
    }
    this.panel = typeof panelOrId === 'string' ? getPanel(panelOrId) : panelOrId;
    checkSettings(this.panel, options.settings ?? {});
    this.#options = options;
    this.#wire = new Wire(bridge, this.panel, options);
    this.#rest = new RestLog(bridge, this.panel, () => this.#wire.now(), options.storage);
    this.#shared = occupancyOf(bridge);
    this.chip = new Chip(this.#wire, options.settings ?? {}, (task, { drawsGlass }) =>
      this.#onIdlePanel(() => {
        if (drawsGlass) this.#shared.last = undefined;
        return task();
      }),
    );
    this.dailyRefresh = options.dailyRefresh ?? false;
  }

  /** Whether the picture is drawn again after 24 hours without a refresh. */
  get dailyRefresh(): boolean {
    return this.#daily;
  }

  set dailyRefresh(on: boolean) {
    this.#daily = on;
    this.#planDailyRefresh(DAY_MS - (this.#wire.now() - (this.#shared.last?.at ?? 0)));
  }

  /** The picture that this display last put on the glass, unless that has become uncertain. */
  get image(): InkImage | undefined {
    const image = this.#shown()?.image;
    return image && { ...image, inks: image.inks.slice() };
  }

  /** Prepares the picture, unless it is an `InkImage`, and puts it on the glass. */
  async show(picture: Picture | InkImage, options: ShowOptions = {}): Promise<ShowResult> {
    const call = this.#call(options);
    assertMode(this.panel, call.mode);
    call.report({ stage: 'preparing' });
    // Begun at once, so that a canvas is read as it is now, but queued in the order of the calls.
    const drawing = toDrawing(picture, this.panel, options);
    drawing.catch(() => undefined);
    return this.#finish(call, async () => this.#draw(await drawing, call));
  }

  /** Leaves the glass white, as it should be stored. */
  clear(options: RefreshOptions = {}): Promise<ShowResult> {
    return this.show(solidImage(this.panel, 'white'), { ...options, mode: 'full' });
  }

  /** Against ghosting: all black, the panel's rest unless forced, then all white. */
  async clean(options: RefreshOptions = {}): Promise<ShowResult> {
    const call = this.#call({ ...options, mode: 'full' });
    const fill = (ink: string) =>
      this.#draw({ image: solidImage(this.panel, ink), grey: false }, call);
    return this.#finish(call, async () => {
      const started = this.#wire.now();
      await fill('black');
      try {
        if (!call.force) await this.#waitOutRest(call);
        return { ...(await fill('white')), durationMs: this.#wire.now() - started };
      } catch (error) {
        const { code, message, cause } = withGlass(error, 'unchanged');
        const left = `${message} The cleaning cycle did not end, so the glass may be black.`;
        throw new EpaperError(code, left, { cause, glass: 'uncertain' });
      }
    });
  }

  showTestCard(options: RefreshOptions & { mode?: Mode } = {}): Promise<ShowResult> {
    return this.show(testCard(this.panel, options.mode), {
      ...options,
      mode: options.mode ?? 'full',
    });
  }

  /** Looks for wiring faults, with steps that harm no controller and leave the glass alone. */
  diagnose(): Promise<Diagnosis> {
    return this.#onIdlePanel(() => diagnose(this.#wire, this.#options.settings ?? {}));
  }

  /** In °C, or `undefined` where the board does not pass reads. */
  readTemperature(): Promise<number | undefined> {
    return this.chip.readTemperature();
  }

  /** How long a full refresh would still fail with `too-soon`. */
  restMs(): number {
    return this.#rest.restMs();
  }

  /** The latest steps on the wire, without the picture, as text for a bug report. */
  wireLog(): string {
    const { id, chip } = this.panel;
    const spi = JSON.stringify(this.#wire.spi);
    return `epaper-panel wire log\n${id} (${chip}) on ${this.bridge.info.name}, SPI ${spi}\n${this.#wire.log.toString()}\n`;
  }

  /** Stops the calls that wait, lets a refresh end, and closes the bridge unless it is kept. */
  close({ keepBridge = false }: { keepBridge?: boolean } = {}): Promise<void> {
    this.#closing.abort();
    return this.#shared.queue.add(async () => {
      this.#shared.dailyRefresh.cancel();
      if (keepBridge) return;
      if (this.#shared.lateCutOff.pending) await this.#cutOff();
      await this.bridge.close();
    });
  }

  #shown() {
    return this.#shared.last?.by === this ? this.#shared.last : undefined;
  }

  #call({ mode = 'auto', force = false, signal, onProgress }: ShowOptions): Call {
    this.#assertOpen();
    const report = (progress: Progress) => {
      try {
        onProgress?.(progress);
      } catch (error) {
        // A listener's bug must not leave the panel half refreshed.
        console.error(error);
      }
    };
    const signals = signal ? [signal, this.#closing.signal] : [this.#closing.signal];
    return { mode, force, report, signal: AbortSignal.any(signals) };
  }

  #assertOpen(): void {
    if (!this.#closing.signal.aborted) return;
    throw new EpaperError(
      'disconnected',
      'This display is closed. Connect again and make a new one.',
    );
  }

  #onIdlePanel<T>(task: () => Promise<T>): Promise<T> {
    return this.#shared.queue.add(async () => {
      this.#assertOpen();
      await awaitEarlierRefresh(this.#wire, this.#rest);
      return task();
    });
  }

  async #finish(call: Call, task: () => Promise<ShowResult>): Promise<ShowResult> {
    try {
      const result = await this.#shared.queue.add(task);
      call.report({ stage: 'done' });
      return result;
    } catch (error) {
      throw withGlass(error, 'unchanged');
    }
  }

  async #draw(drawing: Drawing, call: Call): Promise<ShowResult> {
    throwIfAborted(call.signal);
    const { panel } = this;
    const { settings = {}, fullRefreshAfter = DEFAULT_FULL_REFRESH_AFTER } = this.#options;
    const shown = this.#shown();
    // Black and white are among the greys, so a region drawn over greys stays in that mode.
    const grey = drawing.grey || (!!drawing.region && !!shown?.grey);
    const image = compose({ ...drawing, grey }, panel, shown?.image);
    const wanted = {
      ...call,
      image,
      grey,
      ...(grey && call.mode !== 'auto' && { mode: 'grey4' as const }),
    };
    const { mode, window } = chooseMode(panel, wanted, shown, fullRefreshAfter);
    if (mode === 'unchanged') return { mode, durationMs: 0 };

    const full = mode !== 'partial';
    if (full && !call.force && !call.rested) this.#rest.assertRested();
    const previous = full ? undefined : shown?.image;
    const request = { mode, image, previous, window: settings.partialWindow ? window : undefined };
    const plan = applySettings(panel, planRefresh(panel, request), mode, settings);
    assertReversible(panel, [...plan.load, ...plan.refresh, ...plan.powerDown]);

    const started = this.#wire.now();
    try {
      const temperature = await refresh(this.#wire, this.#rest, { ...call, plan, full, settings });
      const at = this.#wire.now();
      const partials = full ? 0 : (shown?.partials ?? 0) + 1;
      this.#shared.last = { image, grey, partials, by: this, panel, at };
      this.#shared.lateCutOff.cancel();
      this.#planDailyRefresh(DAY_MS);
      return { mode, durationMs: at - started, temperature };
    } catch (error) {
      if (error instanceof EpaperError) this.#afterFailure(error);
      throw error;
    }
  }

  #afterFailure({ code, glass }: EpaperError): void {
    if (glass === 'uncertain') this.#shared.last = undefined;
    if (code !== 'no-response') return;
    // If only BUSY is broken, the chip is refreshing after all and has ignored the power-down.
    this.#shared.lateCutOff.set(2 * this.panel.refreshMs.full, () => {
      void this.#shared.queue.add(() => this.#cutOff());
    });
  }

  async #cutOff(): Promise<void> {
    await this.#wire.run(CUT_OFF).catch(() => undefined);
  }

  /** The bridge does the waiting, so that a simulator's clock moves with it. */
  async #waitOutRest({ signal, report }: Call): Promise<void> {
    if (this.restMs() > 0) report({ stage: 'resting', expectedMs: this.restMs() });
    while (this.restMs() > 0) {
      throwIfAborted(signal);
      await this.bridge.run([delay(Math.min(this.restMs(), 1000))]);
    }
  }

  #planDailyRefresh(inMs: number): void {
    const { last, dailyRefresh } = this.#shared;
    dailyRefresh.cancel();
    if (!this.#daily || last?.panel !== this.panel) return;
    if (this.#closing.signal.aborted) return;
    dailyRefresh.set(inMs, () => {
      const call = { ...this.#call({ mode: last.grey ? 'grey4' : 'full' }), rested: true };
      // A picture that arrives while this one waits its turn makes it needless.
      const redraw = async () => this.#shared.last === last && this.#draw(last, call);
      this.#shared.queue.add(redraw).catch((error: unknown) => {
        this.#planDailyRefresh(HOUR_MS);
        this.#options.onDailyRefreshError?.(error);
      });
    });
  }
}
