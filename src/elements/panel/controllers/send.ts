import { abortError, checkSignal, throwIfAborted, untilAborted } from '../../../core/abort.js';
import { checkedFields } from '../../../core/arguments.js';
import { EpaperError } from '../../../core/errors.js';
import { haveSameInks } from '../../../core/image.js';
import { nextTurn, Queue } from '../../../core/tasks.js';
import type { Display, Mode, Panel, Progress, Rotation } from '../../../index.js';
import { emit, type DoneDetail, type GlassDetail } from '../../events.js';
import { ignoreFailure } from '../errors.js';
import type { PanelSettings } from '../settings.js';
import type { ConnectionController, Target } from './connection.js';
import type { PreviewController } from './preview.js';
import type { StatusController } from './status.js';

/** The options of `send()`. */
export interface SendOptions {
  /** Refreshes although the panel has not rested, is too cold or hot, or nothing has changed. */
  readonly force?: boolean | undefined;
  /** The kind of refresh for this send, in place of the element's `mode`. */
  readonly mode?: Mode | 'auto' | undefined;
  /** Sends nothing if the glass already shows the picture, in any mode, as `auto-send` does. */
  readonly skipUnchanged?: boolean | undefined;
  /** `false` skips the wiring checks for this panel, until `true` is sent or `disconnect()` called. */
  readonly checks?: boolean | undefined;
  /** Stops the call up to the moment when the glass starts to change. */
  readonly signal?: AbortSignal | undefined;
}

/** What a job passes on to its `Display` call. */
export interface JobOptions {
  /** Fires on `cancel()`. */
  readonly signal: AbortSignal;
  /** Moves the element's progress bar. */
  readonly onProgress: (progress: Progress) => void;
}

/** The function that `run()` calls once the panel is free. */
export type Job<Result> = (display: Display, options: JobOptions) => Promise<Result> | Result;

const UNCHANGED = { mode: 'unchanged', durationMs: 0 } as const;
const COUNTDOWN_MS = 1000;

/** Runs sends and other jobs on the `Display`. */
export class SendController {
  /** `Display` has a queue too, but only here can a send wait to take the latest picture. */
  readonly #queue = new Queue();
  #jobs = 0;
  #cancel = new AbortController();
  /** The send that waits its turn, and the calls that have merged into it. */
  #nextSend: Promise<DoneDetail> | undefined;
  #requests: (SendOptions & { signal: AbortSignal })[] = [];
  #countdown: ReturnType<typeof setTimeout> | undefined;
  readonly #glass = new WeakMap<Target, GlassDetail>();
  /** The rotation of the picture on the glass. What other jobs draw is not turned. */
  #rotation: Rotation = 0;

  constructor(
    private readonly host: PanelSettings,
    private readonly preview: PreviewController,
    private readonly connection: ConnectionController,
    private readonly status: StatusController,
  ) {}

  get busy(): boolean {
    return this.#jobs > 0;
  }

  get target(): Target | undefined {
    return this.connection.existingTarget(this.preview.panel);
  }

  get glass(): GlassDetail | undefined {
    return this.target && this.#glass.get(this.target);
  }

  get restMs(): number {
    return this.target ? this.target.display.restMs() / this.target.speed : 0;
  }

  send(options: SendOptions): Promise<DoneDetail> {
    return this.status.report(() => {
      checkSignal(
        checkedFields('options', options, { signal: 'object', checks: 'boolean' }).signal,
      );
      const cancel = this.#cancel.signal;
      const signal = options.signal ? AbortSignal.any([cancel, options.signal]) : cancel;
      this.#requests.push({ ...options, signal });
      return (this.#nextSend ??= this.#enqueue(() => this.#sendLatest()).then((result) => {
        this.status.setOutcome(result);
        emit(this.host, 'epaper-done', result);
        return result;
      }));
    });
  }

  async #sendLatest(): Promise<DoneDetail> {
    const requests = this.#requests.splice(0).filter(({ signal }) => !signal.aborted);
    this.#nextSend = undefined;
    const signal = requests.at(-1)?.signal;
    if (!signal) throw abortError();
    const force = requests.some((request) => request.force);
    const skipsUnchanged = !force && requests.every((request) => request.skipUnchanged);
    const { image, panel, rotation, ...preview } = await untilAborted(this.preview.next(), signal);
    const mode = requests.findLast((request) => request.mode)?.mode ?? preview.mode;
    const checks = this.#checksFor(panel, requests);
    return this.#withDisplay(panel, signal, async (display, options) => {
      const shown = skipsUnchanged && display.image;
      const isShown = shown && haveSameInks(shown, image);
      const result = isShown
        ? UNCHANGED
        : await display.show(image, { ...options, mode, force, checks });
      this.#rotation = rotation;
      return { ...result, simulated: display.bridge.info.kind === 'simulator' };
    });
  }

  /** The choice to send without checks lasts, so that `auto-send` can go on. */
  #checksFor({ id }: Panel, requests: readonly SendOptions[]): boolean | undefined {
    const asked = requests.findLast(({ checks }) => checks !== undefined)?.checks;
    if (asked !== undefined) this.connection.uncheckedPanelId = asked ? undefined : id;
    return this.connection.uncheckedPanelId === id ? false : asked;
  }

  run<Result>(job: Job<Result>): Promise<Result> {
    const { signal } = this.#cancel;
    const runJob = async (): Promise<Result> => {
      const panel = await untilAborted(this.preview.panelChoice.load(), signal);
      return this.#withDisplay(panel, signal, async (display, options) => {
        const glass = this.connection.existingTarget(panel)?.simulation?.panel;
        const refreshes = glass?.refreshes;
        const result = await job(display, options);
        if (glass?.refreshes !== refreshes) this.#rotation = 0;
        return result;
      });
    };
    return this.status.report(() => this.#enqueue(runJob));
  }

  autoSend(): void {
    const { autoSend, isConnected } = this.host;
    const { current, failure } = this.preview;
    if (autoSend && isConnected && current && !failure)
      ignoreFailure(this.send({ skipUnchanged: true }));
  }

  async forget(): Promise<void> {
    await this.#queue.add(() => this.target?.display.forget());
    this.autoSend();
  }

  cancel(): void {
    clearTimeout(this.#countdown);
    this.#cancel.abort();
    this.#cancel = new AbortController();
    if (this.status.error?.code === 'too-soon') this.status.setOutcome(undefined);
  }

  closeStaleDisplay(): void {
    ignoreFailure(this.#queue.add(() => this.connection.closeStaleTarget(this.preview.panel)));
  }

  async #enqueue<Result>(task: () => Promise<Result>): Promise<Result> {
    this.#jobs++;
    this.host.requestUpdate();
    try {
      return await this.#queue.add(task);
    } catch (error) {
      if (error instanceof EpaperError && error.code === 'too-soon') this.#countDownRest();
      throw error;
    } finally {
      this.#jobs--;
      this.host.requestUpdate();
    }
  }

  async #withDisplay<Result>(panel: Panel, signal: AbortSignal, job: Job<Result>): Promise<Result> {
    throwIfAborted(signal);
    const target = await this.connection.openTarget(panel, signal);
    this.#readGlass(target);
    try {
      // Making a simulator and drawing its glass is enough for one task.
      if (target.simulation) await nextTurn();
      throwIfAborted(signal);
      const onProgress = (progress: Progress): void => this.status.showProgress(progress, target);
      return await job(target.display, { signal, onProgress });
    } finally {
      this.status.endProgress();
      this.#readGlass(target);
    }
  }

  #readGlass(target: Target): void {
    if (!target.simulation) return;
    const image = target.simulation.glass();
    // Blank glass lies as the preview does, ready for it.
    const isBlank = image.inks.every((ink) => ink === image.inks[0]);
    const glass = {
      image,
      rotation: isBlank ? (this.preview.current?.rotation ?? 0) : this.#rotation,
    };
    this.#glass.set(target, glass);
    this.host.requestUpdate();
    emit(this.host, 'epaper-glass', glass);
  }

  #countDownRest(): void {
    const tick = (): void => {
      this.host.requestUpdate();
      if (this.restMs > 0) this.#countDownRest();
      else this.autoSend();
    };
    clearTimeout(this.#countdown);
    this.#countdown = setTimeout(tick, Math.min(this.restMs, COUNTDOWN_MS));
  }
}
