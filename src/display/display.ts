import { checkedSettings } from '../controllers/features/check-settings.js';
import type { ChipSettings } from '../controllers/features/settings.js';
import { checkedFields } from '../core/arguments.js';
import type { Bridge } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import type { InkImage } from '../core/image.js';
import { checkedPanel, solidImage, type Mode, type Panel } from '../core/panel.js';
import { getPanel } from '../panels/index.js';
import type { Picture } from '../picture/options.js';
import { inTurn, toCall, type Call } from './call.js';
import { assertBridge, checkedOptions } from './check-options.js';
import { Chip } from './chip.js';
import { assertMode } from './choose-mode.js';
import { toDrawing } from './compose.js';
import { DailyRefresh } from './daily-refresh.js';
import { diagnose } from './diagnose.js';
import { awaitEarlierRefresh } from './earlier-refresh.js';
import { withGlass } from './failures.js';
import type { Diagnosis } from './findings.js';
import { occupancyOf, type Arrival, type Occupancy } from './occupancy.js';
import type { DisplayOptions, RefreshOptions, ShowOptions, ShowResult } from './options.js';
import { Painter } from './painter.js';
import { RestLog } from './rest-log.js';
import { testCard } from './test-card.js';
import { Wire } from './wire.js';

const DEFAULT_FULL_REFRESH_AFTER = 5;

/** One panel on one bridge. Calls queue, and each leaves the panel asleep with high voltage off. */
export class Display {
  readonly panel: Panel;
  /** The controller's registers, and raw programs. */
  readonly chip: Chip;
  readonly #settings: ChipSettings;
  readonly #wire: Wire;
  readonly #rest: RestLog;
  readonly #painter: Painter;
  readonly #daily: DailyRefresh;
  readonly #shared: Occupancy;
  readonly #closing = new AbortController();

  constructor(
    readonly bridge: Bridge,
    panelOrId: Panel | string,
    options: DisplayOptions = {},
  ) {
    assertBridge(bridge);
    const checked = checkedOptions(options);
    this.panel = typeof panelOrId === 'string' ? getPanel(panelOrId) : checkedPanel(panelOrId);
    this.#settings = checkedSettings(this.panel, checked.settings ?? {});
    this.#wire = new Wire(bridge, this.panel, checked);
    this.#rest = new RestLog(bridge, this.panel, () => this.#wire.now(), checked.storage);
    this.#shared = occupancyOf(bridge);
    this.#painter = new Painter(this.#wire, this.#rest, {
      settings: this.#settings,
      fullRefreshAfter: checked.fullRefreshAfter ?? DEFAULT_FULL_REFRESH_AFTER,
      onArrival: () => this.#daily.plan(),
    });
    const redraw = (last: Arrival) => {
      const call = toCall({ mode: 'full' }, this.#closing.signal);
      return this.#painter.draw(last, { ...call, rested: true });
    };
    this.#daily = new DailyRefresh(this.#wire, redraw, checked.onDailyRefreshError);
    this.chip = new Chip(this.#wire, this.#settings, (task, { drawsGlass }) =>
      this.#onIdlePanel(() => {
        if (drawsGlass) this.#shared.last = undefined;
        return task();
      }),
    );
    this.dailyRefresh = checked.dailyRefresh ?? false;
  }

  /** Whether the picture is drawn again after 24 hours without a refresh. */
  get dailyRefresh(): boolean {
    return this.#daily.isOn;
  }

  set dailyRefresh(on: boolean) {
    this.#daily.isOn = on;
    this.#daily.plan();
  }

  /** The picture that this display last put on the glass, unless that has become uncertain. */
  get image(): InkImage | undefined {
    const image = this.#painter.shown?.image;
    return image && { ...image, inks: image.inks.slice() };
  }

  /** Prepares the picture, unless it is an `InkImage`, and puts it on the glass. */
  show(picture: Picture | InkImage, options: ShowOptions = {}): Promise<ShowResult> {
    return this.#refresh(options, (call) => this.#show(picture, options, call));
  }

  /** Leaves the glass white, as it should be stored. */
  clear(options: RefreshOptions = {}): Promise<ShowResult> {
    return this.#refresh(options, (call) =>
      this.#show(solidImage(this.panel, 'white'), {}, { ...call, mode: 'full' }),
    );
  }

  /** Against ghosting: all black, the panel's rest unless forced, then all white. */
  clean(options: RefreshOptions = {}): Promise<ShowResult> {
    return this.#refresh(options, (call) =>
      inTurn(this.#shared.queue, call.signal, () => this.#painter.clean(call)),
    );
  }

  showTestCard(options: RefreshOptions & { mode?: Mode } = {}): Promise<ShowResult> {
    return this.#refresh(options, (call) => {
      const mode = options.mode ?? 'full';
      return this.#show(testCard(this.panel, mode), {}, { ...call, mode });
    });
  }

  /** Looks for wiring faults, with steps that harm no controller and leave the glass alone. */
  diagnose(): Promise<Diagnosis> {
    return this.#onIdlePanel(() => diagnose(this.#wire, this.#settings));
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
  async close(options: { keepBridge?: boolean } = {}): Promise<void> {
    const { keepBridge } = checkedFields('options', options, { keepBridge: 'boolean' });
    this.#closing.abort();
    this.#daily.end();
    await this.#shared.queue.add(() => (keepBridge ? undefined : this.bridge.close()));
  }

  #assertOpen(): void {
    if (!this.#closing.signal.aborted) return;
    throw new EpaperError(
      'disconnected',
      'This display is closed. Connect again and make a new one.',
    );
  }

  async #onIdlePanel<T>(task: () => Promise<T>): Promise<T> {
    this.#assertOpen();
    const { signal } = this.#closing;
    return inTurn(this.#shared.queue, AbortSignal.any([signal]), async () => {
      await awaitEarlierRefresh(this.#wire, this.#rest, signal);
      return task();
    });
  }

  /** Every failure in here says what is on the glass. */
  async #refresh(options: ShowOptions, work: (call: Call) => Promise<ShowResult>) {
    try {
      this.#assertOpen();
      const call = toCall(options, this.#closing.signal);
      const result = await work(call);
      call.report({ stage: 'done' });
      return result;
    } catch (error) {
      throw withGlass(error, 'unchanged');
    }
  }

  #show(picture: Picture | InkImage, options: ShowOptions, call: Call): Promise<ShowResult> {
    const { mode, signal } = call;
    assertMode(this.panel, mode);
    call.report({ stage: 'preparing' });
    // Begun at once, so that a canvas is read as it is now, but queued in the order of the calls.
    const drawing = toDrawing(picture, this.panel, { ...options, mode, signal });
    drawing.catch(() => undefined);
    return inTurn(this.#shared.queue, signal, async () => this.#painter.draw(await drawing, call));
  }
}
