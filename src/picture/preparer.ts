import { throwIfAborted, untilAborted } from '../core/abort.js';
import type { InkImage } from '../core/image.js';
import type { Panel } from '../core/panel.js';
import { isUrl } from '../core/picture.js';
import { createJob, settingsFor, type Loaded, type Settings } from './job.js';
import { importFailed, isBlob, load, type LoadSettings } from './decode/load.js';
import type { Picture, Prepared, PrepareOptions } from './options.js';
import type { Job, Pipeline } from './pipeline.js';
import { CANCELLED } from './slices.js';
import { WorkerLink } from './worker-link.js';

/**
 * Prepares pictures for a live preview: in a worker where the page allows one, and otherwise in
 * short slices. The last file or URL stays decoded, so that a slider only pays for dithering. What
 * is unchanged since the last picture keeps its inks, which suits partial refreshes.
 */
export class Preparer {
  private fallback: Pipeline | undefined;
  private link: WorkerLink | undefined;
  private running: AbortController | undefined;
  private kept: { key: unknown; loaded: Promise<Loaded>; stop: AbortController } | undefined;

  /** A newer call rejects this one with `aborted`. */
  async prepare(
    picture: Picture | InkImage,
    panel: Panel | string,
    options: PrepareOptions = {},
  ): Promise<Prepared> {
    this.running?.abort();
    const pending = settingsFor(picture, panel, options);
    const running = (this.running = new AbortController());
    const { signal } = options;
    throwIfAborted(signal, CANCELLED);
    const abort = () => running.abort(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      const prepared = this.run(picture, pending, options, running.signal);
      return await untilAborted(prepared, running.signal, CANCELLED);
    } catch (error) {
      // Whatever failed gets a fresh try on the next call.
      if (!running.signal.aborted) this.forget();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Ends the worker and frees the kept picture. A later `prepare` starts afresh. */
  dispose(): void {
    this.running?.abort();
    this.forget();
    this.link?.close();
    this.link = undefined;
    this.fallback?.release();
    this.fallback = undefined;
  }

  private async run(
    picture: Picture | InkImage,
    pending: Settings | Promise<Settings>,
    given: PrepareOptions,
    signal: AbortSignal,
  ) {
    const settings = 'then' in pending ? await pending : pending;
    throwIfAborted(signal, CANCELLED);
    const link = (this.link ??= new WorkerLink());
    const loaded = await this.load(picture, { ...given, ...settings });
    throwIfAborted(signal, CANCELLED);
    const job = createJob(loaded, settings);
    const prepared = await link.run(job, signal);
    if (!prepared) return this.runHere(job, signal);
    if ('close' in loaded) loaded.close();
    return prepared;
  }

  private async runHere(job: Job, signal: AbortSignal): Promise<Prepared> {
    const { createPipeline } = await import('./fallback.js').catch(importFailed);
    throwIfAborted(signal, CANCELLED);
    return (this.fallback ??= createPipeline()).prepare(job, signal);
  }

  private load(picture: Picture | InkImage, settings: LoadSettings): Promise<Loaded> {
    // A canvas or an array may have been drawn on since the last call.
    const key = isUrl(picture) ? String(picture) : isBlob(picture) ? picture : Symbol();
    if (this.kept?.key !== key) {
      this.forget();
      const stop = new AbortController();
      this.kept = { key, stop, loaded: load(picture, settings, stop.signal) };
    }
    return this.kept.loaded;
  }

  /** Drops the kept file, so that the next `prepare` reads it, or fetches its URL, afresh. */
  forget(): void {
    this.kept?.stop.abort();
    this.kept = undefined;
  }
}
