import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import {
  EpaperError,
  type Bridge,
  type Display,
  type InkImage,
  type Panel,
  type Pixels,
  type Rotation,
} from '../../index.js';
import type { Simulation } from '../../simulator/index.js';
import {
  emit,
  type Connection,
  type DoneDetail,
  type EpaperEventMap,
  type GlassDetail,
} from '../events.js';
import { withDefaults } from '../strings.js';
import { theme } from '../theme.js';
import { Engine } from './engine.js';
import { quietly } from './failures.js';
import type { Job } from './jobs.js';
import type { ConnectOptions } from './link.js';
import { PREVIEW_SETTINGS } from './previewer.js';
import type { SendOptions } from './sender.js';
import { PanelSettings, type View } from './settings.js';
import { stage } from './stage.js';
import { statusOf } from './status.js';
import { styles } from './styles.js';
import { controls, toolbar } from './templates.js';

/**
 * Previews a picture in a panel's inks and sends it to that panel, or to the simulator.
 *
 * @tag epaper-panel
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
 * @fires {CustomEvent<{ file: File }>} epaper-file - The user gave a file. Cancel it to keep it out.
 * @fires {CustomEvent<{ x: number, y: number }>} epaper-crop - The user moved the crop.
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
 * @csspart button - Each of the next three.
 * @csspart pick-button - Opens the file chooser.
 * @csspart connect-button - Connects and disconnects.
 * @csspart send-button - Sends.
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

  readonly #engine = new Engine(this);
  #isRunning = false;

  /** The prepared picture, in the panel's native size. */
  get image(): InkImage | undefined {
    return this.#engine.previewer.current?.image;
  }
  /** The picture fitted to the panel, before dithering. */
  get original(): Pixels | undefined {
    return this.#engine.previewer.current?.original;
  }
  /** How far the picture was turned to lie on the panel. */
  get rotation(): Rotation | undefined {
    return this.#engine.previewer.current?.rotation;
  }
  /** The panel that `panel` or `definition` names. */
  get resolvedPanel(): Panel | undefined {
    return this.#engine.previewer.panel;
  }
  /** `simulated`, `connecting`, `connected`, or `lost` after an unplug. */
  get connection(): Connection {
    return this.#engine.link.connection;
  }
  /** The connected bridge. */
  get bridge(): Bridge | undefined {
    return this.#engine.link.bridge;
  }
  /** The `Display`, once a send or a job has made one. */
  get display(): Display | undefined {
    return this.#engine.target?.display;
  }
  /** The simulator, once a send or a job has used it. */
  get simulation(): Simulation | undefined {
    return this.#engine.target?.simulation;
  }
  /** What the simulated glass shows. */
  get glass(): GlassDetail | undefined {
    return this.#engine.glass;
  }
  /** Whether a send or a job is running or waiting. */
  get busy(): boolean {
    return this.#engine.jobs.busy;
  }
  /** How long the panel should still rest, in wall-clock ms. */
  get restMs(): number {
    return this.#engine.restMs;
  }
  /** Why the last call or picture failed. */
  get error(): EpaperError | undefined {
    return this.#engine.outcome instanceof EpaperError ? this.#engine.outcome : undefined;
  }

  /** Opens the browser's device chooser. Call it from a click or a key press. */
  connect(options: ConnectOptions = {}): Promise<void> {
    return this.#engine.connect(options);
  }
  /** Connects to a device that was granted before, and says whether there was one. */
  reconnect(): Promise<boolean> {
    return this.#engine.reconnect();
  }
  /** Lets a refresh end, leaves the panel asleep and frees the device. */
  disconnect(): Promise<void> {
    return this.#engine.disconnect();
  }
  /** Shows the latest picture. Calls made during a refresh merge into one. */
  send(options: SendOptions = {}): Promise<DoneDetail> {
    return this.#engine.send(options);
  }
  /** Runs any `Display` call in its turn: `run((display, options) => display.clear(options))`. */
  run<Result>(job: Job<Result>): Promise<Result> {
    return this.#engine.run(job);
  }
  /** Stops every send and job that has not begun to change the glass. */
  cancel(): void {
    this.#engine.cancel();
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
      this.#engine.previewer.dispose();
      quietly(this.disconnect());
    });
  }

  protected override update(changed: PropertyValues<this>): void {
    const isStarting = this.isConnected && !this.#isRunning;
    if (isStarting) this.#isRunning = true;
    const engine = this.#engine;
    const has = (...names: (keyof EpaperPanel)[]): boolean =>
      names.some((name) => changed.has(name));

    if (this.#isRunning) {
      if (isStarting || has(...PREVIEW_SETTINGS)) engine.previewer.refresh();
      else if (has('autoSend')) engine.autoSend();
      if (this.autoConnect && (isStarting || has('autoConnect', 'simulate')))
        quietly(this.reconnect());
    }
    if (has('displayOptions', 'simulatorOptions')) engine.retireStaleDisplay();
    if (has('simulate') && this.simulate && this.connection !== 'simulated')
      quietly(this.disconnect());
    super.update(changed);
  }

  /** The user's choice, unless there is nothing to show for it. */
  get #view(): View {
    const { autoView } = this.#engine;
    const wanted = this.view !== 'auto' ? this.view : this.previewOnly ? 'preview' : autoView;
    if (wanted === 'glass' && !this.glass) return 'preview';
    return wanted;
  }

  readonly #chooseView = (view: View): void => {
    if (this.view === 'auto') this.#engine.autoView = view;
    else this.view = view;
    this.requestUpdate();
  };

  /** Fires the event again from here, so that the page's listeners decide before this one acts. */
  readonly #onFile = (event: EpaperEventMap['epaper-file']): void => {
    event.stopPropagation();
    if (emit(this, 'epaper-file', event.detail)) this.picture = event.detail.file;
  };

  protected override render(): TemplateResult {
    const { jobs, outcome, previewer } = this.#engine;
    const strings = withDefaults(this.strings);
    const { busy, restMs } = this;
    const status = statusOf({ busy, progress: jobs.progress, outcome, restMs }, strings);
    const hasControls = !this.previewOnly && !this.noControls;
    return html`
      <epaper-drop-zone
        exportparts="overlay"
        .area=${this}
        ?anywhere=${this.dropAnywhere}
        ?disabled=${this.noDrop || this.previewOnly}
        .strings=${this.strings}
        @epaper-file=${this.#onFile}
      >
        ${this.previewOnly ? nothing : toolbar(this, strings, this.#view, this.#chooseView)}
        ${stage(this, strings, this.#view, previewer)}
        <slot name="controls">
          ${hasControls ? controls(this, strings, status, jobs.progress) : nothing}
        </slot>
      </epaper-drop-zone>
    `;
  }
}
