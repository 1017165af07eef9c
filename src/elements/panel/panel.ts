import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import type { EpaperError } from '../../core/errors.js';
import type { Bridge, Display, InkImage, Panel, Picture, Pixels, Rotation } from '../../index.js';
import type { Simulation } from '../../simulator/index.js';
import { emit, type Connection, type DoneDetail, type GlassDetail } from '../events.js';
import { withDefaults } from '../strings.js';
import { theme } from '../theme.js';
import { ConnectionController, type ConnectOptions } from './controllers/connection.js';
import { PollController } from './controllers/poll.js';
import { PREVIEW_SETTINGS, PreviewController } from './controllers/preview.js';
import { SendController, type Job, type SendOptions } from './controllers/send.js';
import { StatusController } from './controllers/status.js';
import { ignoreFailure } from './errors.js';
import { PanelSettings, type View } from './settings.js';
import { controls } from './view/controls.js';
import { pictureSlot, resizePictureSlot, stage, toolbar } from './view/stage.js';
import { styles } from './view/styles.js';

/**
 * Previews a picture in a panel's inks and sends it to that panel, or to the simulator.
 *
 * @tag epaper-panel
 * @slot picture - HTML that is the picture, laid out at the panel's upright size.
 * @slot empty - Shown before there is a picture.
 * @slot toolbar - Extra tools, beside the zoom.
 * @slot actions - Extra buttons, beside Connect and Send.
 * @slot controls - Replaces the status and the buttons.
 * @fires {CustomEvent<PreviewDetail>} epaper-preview - A picture has been prepared.
 * @fires {CustomEvent<ProgressDetail>} epaper-progress - A send or a job has moved on.
 * @fires {CustomEvent<DoneDetail>} epaper-done - The picture is on the glass.
 * @fires {CustomEvent<{ error: EpaperError }>} epaper-error - Something failed.
 * @fires {CustomEvent<{ connection: Connection }>} epaper-connection - `connection` changed.
 * @fires {CustomEvent<GlassDetail>} epaper-glass - The simulated glass has been read.
 * @fires {CustomEvent<{ file: File, files: File[] }>} epaper-file - The user gave files. Cancel it to keep them out.
 * @fires {CustomEvent<{ x: number, y: number }>} epaper-crop - The user moved the crop.
 * @fires {CustomEvent<{ magnify: number }>} epaper-magnify - The user zoomed in on the crop, or out.
 * @fires {CustomEvent<{ message: string }>} epaper-warning - Part of the picture was not drawn. Cancel it to keep it off the console.
 * @csspart toolbar - The choice of view and zoom.
 * @csspart stage - The area around the picture.
 * @csspart preview - The `<epaper-preview>`.
 * @csspart frame - The panel's outline.
 * @csspart empty - What shows before there is a picture.
 * @csspart overlay - Covers the element while a file is dragged over it.
 * @csspart controls - The bar with the status and the buttons.
 * @csspart badge - Says whether the panel is simulated or connected.
 * @csspart progress - The progress bar.
 * @csspart status - The stage and the time left.
 * @csspart error - An error's message.
 * @csspart warning - What was not drawn, an unexpected refresh time, or the risk of skipping checks.
 * @csspart button - Each of the next four.
 * @csspart pick-button - Opens the file chooser.
 * @csspart connect-button - Connects and disconnects.
 * @csspart send-button - Sends.
 * @csspart unchecked-button - Sends without checks, after a check has refused.
 * @cssprop --epaper-accent - The Send button, the progress bar and focus rings.
 * @cssprop --epaper-on-accent - Text on the accent colour.
 * @cssprop --epaper-text - Text.
 * @cssprop --epaper-muted - Secondary text.
 * @cssprop --epaper-danger - Errors.
 * @cssprop --epaper-surface - The background of the controls.
 * @cssprop --epaper-stage - The background around the picture.
 * @cssprop --epaper-border - Borders.
 * @cssprop --epaper-bezel - The panel's outline.
 * @cssprop [--epaper-radius=0.5rem] - The corners.
 * @cssprop [--epaper-stage-height=20rem] - The picture's room, unless the element has a height.
 */
export class EpaperPanel extends PanelSettings {
  static override styles = [theme, styles];

  readonly #preview = new PreviewController(this, (isNews) => this.#onPrepared(isNews));
  readonly #poll = new PollController(this, () => this.#onPoll());
  readonly #connection = new ConnectionController(
    this,
    () => this.#onConnection(),
    () => this.#autoConnect(),
  );
  readonly #status = new StatusController(this, this.#preview);
  readonly #sends = new SendController(this, this.#preview, this.#connection, this.#status);
  #isRunning = false;

  /** The prepared picture, in the panel's native size. */
  get image(): InkImage | undefined {
    return this.#preview.current?.image;
  }
  /** The picture fitted to the panel, before dithering. */
  get original(): Pixels | undefined {
    return this.#preview.current?.original;
  }
  /** How far the picture was turned to lie on the panel. */
  get rotation(): Rotation | undefined {
    return this.#preview.current?.rotation;
  }
  /** The panel that `panel` or `definition` names. */
  get resolvedPanel(): Panel | undefined {
    return this.#preview.panel;
  }
  /** `simulated`, `connecting`, `connected`, or `lost` after an unplug. */
  get connection(): Connection {
    return this.#connection.state;
  }
  /** The connected bridge. */
  get bridge(): Bridge | undefined {
    return this.#connection.bridge;
  }
  /** The `Display`, once a send or a job has made one. */
  get display(): Display | undefined {
    return this.#sends.target?.display;
  }
  /** The simulator, once a send or a job has used it. */
  get simulation(): Simulation | undefined {
    return this.#sends.target?.simulation;
  }
  /** What the simulated glass shows. */
  get glass(): GlassDetail | undefined {
    return this.#sends.glass;
  }
  /** Whether a send or a job is running or waiting. */
  get busy(): boolean {
    return this.#sends.busy;
  }
  /** How long the panel should still rest, in wall-clock ms. */
  get restMs(): number {
    return this.#sends.restMs;
  }
  /** Why the last call or picture failed. */
  get error(): EpaperError | undefined {
    return this.#status.error;
  }
  /** What could not be drawn of the picture, such as an image in its HTML. */
  get warnings(): readonly string[] {
    return this.#preview.current?.warnings ?? [];
  }

  /** Opens the browser's device chooser. Call it from a click or a key press. */
  connect(options: ConnectOptions = {}): Promise<void> {
    return this.#status.report(async () => {
      if (!this.simulate) await this.#connection.connect(options);
    });
  }
  /** Connects to a device that was granted before, and says whether there was one. */
  reconnect(): Promise<boolean> {
    return this.#status.report(async () => !this.simulate && this.#connection.reconnect());
  }
  /** Lets a refresh end, leaves the panel asleep and frees the device. */
  disconnect(): Promise<void> {
    this.cancel();
    return this.#connection.disconnect();
  }
  /** Shows the latest picture. Calls made during a refresh merge into one. */
  send(options: SendOptions = {}): Promise<DoneDetail> {
    // Not every change to HTML can be observed.
    if (this.#preview.html) this.#preview.reload();
    return this.#sends.send(options);
  }
  /** Runs any `Display` call in its turn: `run((display, options) => display.clear(options))`. */
  run<Result>(job: Job<Result>): Promise<Result> {
    return this.#sends.run(job);
  }
  /** Reads the picture afresh: fetches its URL, or draws its HTML. Resolves once it is prepared. */
  async reload(): Promise<void> {
    this.#preview.reload();
    await this.#preview.next();
  }
  /** Forgets what is on the glass, as after swapping the panel, so that the next send draws it all. */
  forget(): Promise<void> {
    return this.#sends.forget();
  }
  /** Stops every send and job that has not begun to change the glass. */
  cancel(): void {
    this.#sends.cancel();
  }
  /** Opens the file chooser. Call it from a click or a key press. */
  pick(): void {
    this.renderRoot.querySelector('epaper-drop-zone')?.pick();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back before this runs.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#isRunning = false;
      this.#preview.dispose();
      this.#poll.stop();
      ignoreFailure(this.disconnect());
    });
  }

  protected override update(changed: PropertyValues<this>): void {
    const isStarting = this.isConnected && !this.#isRunning;
    if (isStarting) this.#isRunning = true;
    const has = (...names: (keyof EpaperPanel)[]): boolean =>
      names.some((name) => changed.has(name));

    if (this.#isRunning) {
      if (isStarting || has(...PREVIEW_SETTINGS)) this.#preview.refresh();
      else if (has('autoSend')) this.#onAutoSend();
      if (isStarting || has('autoConnect', 'simulate')) this.#autoConnect();
    }
    if (has('displayOptions', 'keepAwakeMs', 'simulatorOptions')) this.#sends.closeStaleDisplay();
    if (has('simulate') && this.simulate && this.connection !== 'simulated')
      ignoreFailure(this.disconnect());
    super.update(changed);
    resizePictureSlot(this);
  }

  protected override takePicture(picture: Picture | InkImage | undefined): void {
    this.#preview.setPicture(picture);
  }

  #onPrepared(isNews: boolean): void {
    this.#poll.restart(this.#preview.failure);
    if (!isNews) return;
    this.#sends.closeStaleDisplay();
    this.#status.showPreview();
    this.#sends.autoSend();
  }

  #onPoll(): void {
    this.#preview.reload();
    // The picture may be the same, and still not be on the glass.
    if (this.error) this.#sends.autoSend();
  }

  #onAutoSend(): void {
    if (this.#preview.failure) this.#poll.restart(this.#preview.failure);
    this.#sends.autoSend();
  }

  #autoConnect(): void {
    if (this.autoConnect) ignoreFailure(this.reconnect());
  }

  #onConnection(): void {
    this.#status.showConnection(this.connection);
    if (this.connection === 'connected') this.#sends.autoSend();
  }

  /** The user's choice, unless there is nothing to show for it. */
  get #view(): View {
    const { autoView } = this.#status;
    const wanted = this.view !== 'auto' ? this.view : this.previewOnly ? 'preview' : autoView;
    if (wanted === 'glass' && !this.glass) return 'preview';
    return wanted;
  }

  readonly #chooseView = (view: View): void => {
    if (this.view === 'auto') this.#status.autoView = view;
    else this.view = view;
    this.requestUpdate();
  };

  /** Fires the event again from here, so that the page's listeners decide before this one acts. */
  readonly #onFile = (event: HTMLElementEventMap['epaper-file']): void => {
    event.stopPropagation();
    if (emit(this, 'epaper-file', event.detail)) this.picture = event.detail.file;
  };

  protected override render(): TemplateResult {
    const strings = withDefaults(this.strings);
    const hasControls = !this.previewOnly && !this.noControls;
    return html`
      <epaper-drop-zone
        exportparts="overlay"
        .area=${this}
        accept=${this.decoder ? 'image/*,.heic,.heif,.pdf' : 'image/*'}
        ?multiple=${this.multiple}
        ?anywhere=${this.dropAnywhere}
        ?disabled=${this.noDrop || this.previewOnly}
        .strings=${this.strings}
        @epaper-file=${this.#onFile}
      >
        ${this.previewOnly ? nothing : toolbar(this, strings, this.#view, this.#chooseView)}
        ${stage(this, strings, this.#view, this.#preview)}
        <slot name="controls">
          ${hasControls ? controls(this, strings, this.#status) : nothing}
        </slot>
      </epaper-drop-zone>
      ${pictureSlot(this, this.#preview)}
    `;
  }
}
