import { checkedSettings, CONTROLLERS, familyOf, unsupportedMode } from '../controllers/index.js';
import { checkedFields, hasMethods } from '../core/arguments.js';
import type { Bridge } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import type { InkImage } from '../core/image.js';
import { checkedPanel, solidImage, type Mode, type Panel } from '../core/panel.js';
import { getPanel } from '../panels/index.js';
import type { Picture } from '../picture/options.js';
import { DailyRefresh } from './care/daily-refresh.js';
import { RestLog } from './care/rest-log.js';
import { Chip } from './chip.js';
import { diagnose } from './diagnosis/diagnose.js';
import type { Diagnosis } from './diagnosis/findings.js';
import { testCard } from './diagnosis/test-card.js';
import { amended, withGlass } from './errors.js';
import { PanelIo } from './io/panel-io.js';
import { checkedOptions } from './options.js';
import type { DisplayOptions, RefreshOptions, ShowOptions, ShowResult } from './options.js';
import { Histories, toDrawing, type Drawing } from './refresh/compose.js';
import { refresh, type RefreshContext } from './refresh/refresh.js';
import { toRequest, type RefreshRequest } from './refresh/request.js';
import { Standby } from './refresh/standby.js';

const DEFAULT_FULL_REFRESH_AFTER = 5;

function assertBridge(bridge: Bridge): void {
  const isWhole = ({ info, closed }: Partial<Bridge>) => info && hasMethods(closed, 'then');
  if (hasMethods(bridge, 'run', 'close') && isWhole(bridge)) return;
  const message = 'A Display needs a bridge. Pass it the result of `await requestBridge()`.';
  throw new EpaperError('bad-argument', message);
}

/** The BUSY level is all that keeps one family's commands from another family's OTP. */
function fitsItsFamily(panel: Panel): boolean {
  return CONTROLLERS.includes(panel.controller) && panel.busyLevel === familyOf(panel).busyLevel;
}

/** One panel on one bridge. Calls queue, and each leaves the panel's high voltage off. */
export class Display {
  /** The panel that it drives. */
  readonly panel: Panel;
  /** The controller's registers, and raw programs. */
  readonly chip: Chip;
  readonly #io: PanelIo;
  readonly #context: RefreshContext;
  readonly #daily: DailyRefresh;
  readonly #histories = new Histories();
  readonly #closing = new AbortController();

  /** Takes a panel or its id. Nothing is sent until the first call. */
  constructor(
    readonly bridge: Bridge,
    panelOrId: Panel | string,
    options: DisplayOptions = {},
  ) {
    assertBridge(bridge);
    const checked = checkedOptions(options);
    this.panel =
      typeof panelOrId === 'string' ? getPanel(panelOrId) : checkedPanel(panelOrId, fitsItsFamily);
    const settings = checkedSettings(this.panel, checked.settings ?? {});
    const io = (this.#io = new PanelIo(bridge, this.panel, checked));
    const { fullRefreshAfter = DEFAULT_FULL_REFRESH_AFTER, limitPartials = false } = checked;
    const policy = { fullRefreshAfter, limitPartials };
    const standby = new Standby(io, settings, checked.keepAwakeMs ?? 0);
    this.#context = { io, rest: new RestLog(io, checked.storage), settings, policy, standby };
    const redraw = (last: Drawing) =>
      this.#draw(last, { ...toRequest({ mode: 'full' }, this.#closing.signal), rested: true });
    this.#daily = new DailyRefresh(io, redraw, checked.onDailyRefreshError);
    this.chip = new Chip(io, settings, (task) => this.#onIdlePanel(task));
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
    const image = this.#io.shown?.image;
    return image && { ...image, inks: image.inks.slice() };
  }

  /** Prepares the picture, unless it is an `InkImage`, and puts it on the glass. */
  show(picture: Picture | InkImage, options: ShowOptions = {}): Promise<ShowResult> {
    return this.#withRequest(options, (request) => this.#show(picture, options, request));
  }

  /** Leaves the glass white, as it should be stored. */
  clear(options: RefreshOptions = {}): Promise<ShowResult> {
    return this.#withRequest(options, (request) =>
      this.#show(solidImage(this.panel, 'white'), {}, { ...request, mode: 'full' }),
    );
  }

  /** Against ghosting: all black, the panel's rest unless forced, then all white. */
  clean(options: RefreshOptions = {}): Promise<ShowResult> {
    return this.#withRequest(options, (request) =>
      this.#io.state.inTurn(request.signal, () => this.#clean(request)),
    );
  }

  /** Shows a picture in which a wrong size, mirror or ink is plain at a glance. */
  showTestCard(options: RefreshOptions & { mode?: Mode } = {}): Promise<ShowResult> {
    return this.#withRequest(options, (request) => {
      const mode = options.mode ?? 'full';
      return this.#show(testCard(this.panel, mode), {}, { ...request, mode });
    });
  }

  /**
   * Declares that what is on the glass is no longer known, as after swapping the panel. The next
   * picture gets a full refresh, and the wiring is checked again.
   */
  forget(): void {
    const { state } = this.#io;
    const forget = () => {
      state.lastFrame = undefined;
      state.known = {};
    };
    forget();
    // Once more, for the calls that were made before this one and have yet to end.
    void state.queue.add(forget);
  }

  /** Looks for wiring faults, with steps that harm no controller and leave the glass alone. */
  diagnose(): Promise<Diagnosis> {
    return this.#onIdlePanel(() => diagnose(this.#io, this.#context.settings));
  }

  /** In °C, or `undefined` where the board does not pass reads. */
  readTemperature(): Promise<number | undefined> {
    return this.chip.readTemperature();
  }

  /** How long a full refresh would still fail with `too-soon`. */
  restMs(): number {
    return this.#context.rest.restMs();
  }

  /** The latest steps on the wire, without the picture, as text for a bug report. */
  wireLog(): string {
    const { id, chip } = this.panel;
    const spi = JSON.stringify(this.#io.spi);
    return `epaper-panel wire log\n${id} (${chip}) on ${this.bridge.info.name}, SPI ${spi}\n${this.#io.log.toString()}\n`;
  }

  /** Stops the calls that wait, lets a refresh end, and closes the bridge unless it is kept. */
  async close(options: { keepBridge?: boolean } = {}): Promise<void> {
    const { keepBridge } = checkedFields('options', options, { keepBridge: 'boolean' });
    this.#closing.abort();
    this.#daily.timer.end();
    await this.#io.state.queue.add(async () => {
      await this.#context.standby.sleep();
      if (!keepBridge) await this.bridge.close();
    });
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
    return this.#io.state.inTurn(AbortSignal.any([signal]), async () => {
      await this.#context.rest.awaitEarlierRefresh(signal);
      return task();
    });
  }

  /** Every failure in here says what is on the glass. */
  async #withRequest(options: ShowOptions, work: (request: RefreshRequest) => Promise<ShowResult>) {
    try {
      this.#assertOpen();
      const request = toRequest(options, this.#closing.signal);
      const result = await work(request);
      request.report({ stage: 'done' });
      return result;
    } catch (error) {
      throw withGlass(error, 'unchanged');
    }
  }

  #show(
    picture: Picture | InkImage,
    options: ShowOptions,
    request: RefreshRequest,
  ): Promise<ShowResult> {
    const { mode, signal } = request;
    if (mode !== 'auto' && !this.panel.modes.includes(mode))
      throw unsupportedMode(this.panel, mode);
    request.report({ stage: 'preparing' });
    // Begun at once, so that a canvas is read as it is now, but queued in the order of the calls.
    const drawing = toDrawing(picture, this.panel, { ...options, mode, signal }, this.#histories);
    drawing.catch(() => undefined);
    return this.#io.state.inTurn(signal, async () => this.#draw(await drawing, request));
  }

  async #draw(drawing: Drawing, request: RefreshRequest): Promise<ShowResult> {
    const result = await refresh(this.#context, drawing, request);
    if (result.mode !== 'unchanged') this.#daily.plan();
    return result;
  }

  async #clean(request: RefreshRequest): Promise<ShowResult> {
    const { io, rest } = this.#context;
    const fill = (ink: string) =>
      this.#draw({ image: solidImage(this.panel, ink), grey: false }, { ...request, mode: 'full' });
    const started = io.now();
    await fill('black');
    try {
      if (!request.force && rest.restMs() > 0) {
        request.report({ stage: 'resting', expectedMs: rest.restMs() });
        await rest.awaitRested(request.signal);
      }
      return { ...(await fill('white')), durationMs: io.now() - started };
    } catch (error) {
      if (!(error instanceof EpaperError)) throw error;
      const why = error.code === 'aborted' ? 'Stopped.' : error.message;
      const message = `${why} The cleaning cycle did not end, so the glass may be black. Clear it.`;
      throw amended(error, { message, glass: 'uncertain' });
    }
  }
}
