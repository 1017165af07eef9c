import { EpaperError } from '../../index.js';
import { emit, type DoneDetail, type EpaperEventMap, type GlassDetail } from '../events.js';
import { asEpaperError, detached, quietly, unlessCancelled } from './failures.js';
import { Jobs, type Job } from './jobs.js';
import { Link, type ConnectOptions, type Target } from './link.js';
import { Previewer } from './previewer.js';
import { areSendOptions, Sender, type SendOptions } from './sender.js';
import type { PanelSettings, View } from './settings.js';

const COUNTDOWN_MS = 1000;

/** What `<epaper-panel>` does, apart from drawing: joins its parts and fires its events. */
export class Engine {
  readonly previewer: Previewer;
  readonly link: Link;
  readonly jobs: Jobs;
  /** How the last call ended. */
  outcome: DoneDetail | EpaperError | undefined;
  /** The view that `view="auto"` stands for. */
  autoView: View = 'preview';

  readonly #host: PanelSettings;
  readonly #sender: Sender;
  /** Merged calls share a promise, and are announced once. */
  #lastSend: { merged: Promise<DoneDetail>; announced: Promise<DoneDetail> } | undefined;
  #glass: { target: Target; detail: GlassDetail } | undefined;
  #countdown: ReturnType<typeof setTimeout> | undefined;

  constructor(host: PanelSettings) {
    this.#host = host;
    this.previewer = new Previewer(host, (error) => this.#onPrepared(error));
    this.link = new Link(host, () => this.#onConnection());
    this.jobs = new Jobs(this.link, {
      onProgress: (progress) => {
        if (progress.simulated && progress.stage === 'sending') this.autoView = 'glass';
        this.#fire('epaper-progress', progress);
      },
      onGlass: (target) => this.#readGlass(target),
      onIdle: () => host.requestUpdate(),
    });
    this.#sender = new Sender(this.previewer, this.jobs);
  }

  /** The target, unless the panel or the connection has changed since it was made. */
  get target(): Target | undefined {
    const { target, bridge } = this.link;
    const isOnWire = target?.simulation ? !bridge : target?.bridge === bridge;
    return isOnWire && target?.panel === this.previewer.panel ? target : undefined;
  }

  get glass(): GlassDetail | undefined {
    return this.#glass?.target === this.target ? this.#glass?.detail : undefined;
  }

  get restMs(): number {
    return this.target ? this.target.display.restMs() / this.target.speed : 0;
  }

  get #isResting(): boolean {
    return this.outcome instanceof EpaperError && this.outcome.code === 'too-soon';
  }

  connect(options: ConnectOptions): Promise<void> {
    return this.#call(async () => {
      if (!this.#host.simulate) await this.link.connect(options);
    });
  }

  reconnect(): Promise<boolean> {
    return this.#call(async () => !this.#host.simulate && this.link.reconnect());
  }

  disconnect(): Promise<void> {
    this.cancel();
    return this.link.disconnect();
  }

  cancel(): void {
    clearTimeout(this.#countdown);
    this.jobs.cancel();
    if (this.#isResting) this.outcome = undefined;
    this.#host.requestUpdate();
  }

  send(options: SendOptions): Promise<DoneDetail> {
    if (!this.#host.isConnected) return Promise.reject(detached());
    if (!areSendOptions(options)) {
      const message = 'send() takes { force, signal }, where signal is an AbortSignal.';
      return this.#call(() => Promise.reject(new EpaperError('bad-argument', message)));
    }
    const merged = this.#sender.send(options);
    if (this.#lastSend?.merged === merged) return this.#lastSend.announced;
    const announced = this.#call(() => this.jobs.track(merged)).then((result) => {
      this.outcome = result;
      this.#fire('epaper-done', result);
      return result;
    });
    this.#lastSend = { merged, announced };
    return announced;
  }

  run<Result>(job: Job<Result>): Promise<Result> {
    const signal = this.jobs.signal();
    const watched: Job<Result> = async (display, options) => {
      const glass = this.link.target?.simulation?.panel;
      const refreshes = glass?.refreshes;
      const result = await job(display, options);
      if (glass?.refreshes !== refreshes) this.#sender.rotation = 0;
      return result;
    };
    const perform = async (): Promise<Result> => {
      const panel = await unlessCancelled(this.previewer.requirePanel(), signal);
      return this.jobs.perform(panel, signal, watched);
    };
    return this.#call(() => this.jobs.track(this.jobs.inTurn(perform)));
  }

  autoSend(): void {
    const { autoSend, isConnected } = this.#host;
    if (autoSend && isConnected && this.previewer.current) quietly(this.send({}));
  }

  retireStaleDisplay(): void {
    quietly(this.jobs.inTurn(() => this.link.retireIfStale(this.previewer.panel)));
  }

  async #call<Result>(action: () => Promise<Result>): Promise<Result> {
    try {
      if (!this.#host.isConnected) throw detached();
      if (this.outcome !== this.previewer.failure) this.outcome = undefined;
      this.#host.requestUpdate();
      return await action();
    } catch (cause) {
      const error = asEpaperError(cause);
      this.#fail(error);
      throw error;
    }
  }

  #fail(error: EpaperError): void {
    const { code } = error;
    const isChoice = code === 'aborted' || code === 'no-device';
    const isWaitedOut = code === 'too-soon' && this.#host.autoSend;
    const isNews = error !== this.outcome;
    this.outcome = error;
    this.#host.requestUpdate();
    if (code === 'too-soon') this.#countDown();
    if (isNews && !isChoice && !isWaitedOut) emit(this.#host, 'epaper-error', { error });
  }

  #countDown(): void {
    clearTimeout(this.#countdown);
    this.#countdown = setTimeout(
      () => {
        this.#host.requestUpdate();
        if (this.restMs > 0) this.#countDown();
        else this.autoSend();
      },
      Math.min(this.restMs, COUNTDOWN_MS),
    );
  }

  #onPrepared(error: EpaperError | undefined): void {
    const { current } = this.previewer;
    if (this.autoView === 'glass' && !this.#host.autoSend) this.autoView = 'preview';
    this.retireStaleDisplay();
    this.#host.requestUpdate();
    if (error) {
      this.#fail(error);
      return;
    }
    if (!this.#isResting) this.outcome = undefined;
    if (!current) return;
    const { image, original, rotation, panel } = current;
    emit(this.#host, 'epaper-preview', { image, original, rotation, panel });
    this.autoSend();
  }

  #onConnection(): void {
    const { connection } = this.link;
    if (!(this.outcome instanceof EpaperError)) this.outcome = undefined;
    this.#fire('epaper-connection', { connection });
    if (connection === 'connected') this.autoSend();
  }

  #readGlass(target: Target): void {
    if (!target.simulation) return;
    const image = target.simulation.glass();
    // Blank glass lies as the preview does, ready for it.
    const isBlank = image.inks.every((ink) => ink === image.inks[0]);
    const rotation = isBlank ? (this.previewer.current?.rotation ?? 0) : this.#sender.rotation;
    this.#glass = { target, detail: { image, rotation } };
    this.#fire('epaper-glass', this.#glass.detail);
  }

  #fire<Type extends keyof EpaperEventMap>(
    type: Type,
    detail: EpaperEventMap[Type]['detail'],
  ): void {
    this.#host.requestUpdate();
    emit(this.#host, type, detail);
  }
}
