import { abortError, throwIfAborted } from '../../../core/abort.js';
import { EpaperError } from '../../../core/errors.js';
import { haveSameInks } from '../../../core/image.js';
import { nextTurn } from '../../../core/tasks.js';
import { isHtml } from '../../../core/picture.js';
import { Preparer } from '../../../picture/preparer.js';
import type { InkImage, Panel, Picture, PrepareOptions } from '../../../index.js';
import { checkedObject, differs, margin, numberOrWord } from '../../attributes.js';
import { coalesce } from '../../coalesce.js';
import type { Point, PreviewDetail } from '../../events.js';
import { asEpaperError, importFailed } from '../errors.js';
import type { PanelSettings } from '../settings.js';
import { PanelChoice } from './panel-choice.js';
import { checkedPoll } from './poll.js';
import { isFrame, isSameAddress, snapshot } from './snapshot.js';

export interface Preview extends PreviewDetail {
  readonly mode: PrepareOptions['mode'];
  readonly overhang: Point;
  /** What could not be drawn. */
  readonly warnings: readonly string[];
}

interface Source {
  readonly picture: Picture | InkImage;
  /** The picture as it was when it was set. */
  readonly copy: Promise<Picture | InkImage>;
}

const PLAIN_OPTIONS = [
  ...['rotate', 'fit', 'crop', 'magnify', 'background', 'mirror', 'dither', 'tone', 'mode'],
  ...['brightness', 'contrast', 'saturation', 'sharpen', 'invert'],
] as const;
/** The settings that a preview depends on. */
export const PREVIEW_SETTINGS = [
  ...PLAIN_OPTIONS,
  ...['panel', 'definition', 'board', 'picture', 'palette', 'margin', 'retouch', 'decoder', 'poll'],
] as const;

const DOWNLOAD_FAILURES: readonly unknown[] = ['picture-unreachable', 'bad-definition'];

function optionsOf(host: PanelSettings): PrepareOptions {
  // Frameworks set properties to text, as they would attributes.
  const plain = PLAIN_OPTIONS.map((name) => [name, numberOrWord(host[name])] as const);
  return {
    ...Object.fromEntries(plain),
    margin: margin(host.margin),
    palette: checkedObject('palette', host.palette),
    decoder: host.decoder,
  };
}

function looksAlike(a: Preview | undefined, b: Preview | undefined): boolean {
  if (!a || !b) return a === b;
  return haveSameInks(a.image, b.image) && !differs(a.warnings, b.warnings);
}

/** Keeps a prepared picture in step with the element's settings, and with its source. */
export class PreviewController {
  readonly panelChoice: PanelChoice;
  panel: Panel | undefined;
  current: Preview | undefined;
  failure: EpaperError | undefined;
  /** Whether a picture or a definition is on its way. */
  pending = false;

  readonly #prepareLatest = coalesce(() => this.#prepare());
  #latest: Promise<void> = Promise.resolve();
  /** One for the element's life, since it keeps the inks of what has not changed. */
  readonly #preparer = new Preparer();
  #source: Source | undefined;
  #running: { source: Source | undefined; stop: AbortController } | undefined;
  #stopWatching: (() => void) | undefined;
  /** A file raises its warnings only as it is opened, so they are kept as long as it is. */
  #warnings = new Set<string>();
  /** Why the next run is made. Both may hold. */
  #hasNewSettings = false;
  #needsReload = false;

  /** @param onSettled - `isNews` is false when a reload brought just what was there before. */
  constructor(
    private readonly host: PanelSettings,
    private readonly onSettled: (isNews: boolean) => void,
  ) {
    this.panelChoice = new PanelChoice(host);
  }

  /** The HTML that is the picture: the `picture` property, or else the box around the slot. */
  get html(): HTMLElement | undefined {
    const { picture, shadowRoot } = this.host;
    if (picture) return isHtml(picture) ? picture : undefined;
    const slot = shadowRoot?.querySelector<HTMLSlotElement>('slot[name=picture]');
    return (slot?.assignedElements().length && slot.parentElement) || undefined;
  }

  setPicture(picture: Picture | InkImage | undefined): void {
    if (!isSameAddress(picture, this.#source?.picture)) this.#copy(picture);
    else if (this.host.hasUpdated) this.reload();
  }

  /** Prepares the picture with new settings. */
  refresh(): void {
    // A replaced picture is dropped, as it may be slow. Frames in a stream finish, or none would.
    const { source, stop } = this.#running ?? {};
    const isStream = isFrame(source?.picture) && isFrame(this.#source?.picture);
    if (this.panelChoice.dropStale() || (source !== this.#source && !isStream)) stop?.abort();
    this.#hasNewSettings = true;
    this.#start();
  }

  /** Reads the same source again. A run under way finishes, however often this is called. */
  reload(): void {
    if (isFrame(this.#source?.picture)) this.#copy(this.#source?.picture);
    this.#needsReload = true;
    this.#start();
  }

  dispose(): void {
    this.#running?.stop.abort();
    this.#stopWatching?.();
    this.panelChoice.abortDownload();
    this.#preparer.dispose();
  }

  /** The preview of the settings as they are now, or of later ones. */
  async next(): Promise<Preview> {
    await this.host.updateComplete;
    // The address may work by now.
    if (!this.pending && DOWNLOAD_FAILURES.includes(this.failure?.code)) this.refresh();
    do await this.#latest;
    while (this.failure?.code === 'aborted' && this.host.isConnected && this.pending);
    if (this.failure) throw this.failure;
    if (this.current) return this.current;
    const message = 'There is no picture yet. Drop one, or set src or picture.';
    throw new EpaperError('bad-argument', message);
  }

  #copy(picture: Picture | InkImage | undefined): void {
    const old = this.#source;
    this.#source = picture ? { picture, copy: snapshot(picture) } : undefined;
    // A run may still be reading the old copy.
    void Promise.all([old?.copy, this.#latest]).then(([copy]) => {
      if (copy !== old?.picture && copy instanceof ImageBitmap) copy.close();
    });
  }

  #start(): void {
    this.pending = true;
    this.#latest = this.#prepareLatest();
  }

  async #prepare(): Promise<void> {
    if (!this.host.isConnected) return;
    const stop = new AbortController();
    const isSameFile = this.#running?.source === this.#source && !this.#needsReload && !this.html;
    if (!isSameFile) this.#warnings = new Set();
    this.#running = { source: this.#source, stop };
    const thisRun = this.#latest;
    const isReloadAlone = !this.#hasNewSettings;
    if (this.#needsReload) this.#preparer.forget();
    this.#hasNewSettings = this.#needsReload = false;

    let preview: Preview | undefined;
    let failure: EpaperError | undefined;
    try {
      preview = await this.#previewOfSettings(stop.signal);
    } catch (error) {
      failure = asEpaperError(error);
    }
    this.pending = this.#latest !== thisRun;
    if (stop.signal.aborted) {
      this.failure = abortError();
      return;
    }
    // A failed reload leaves the preview as it leaves the glass. `next()` still refuses it.
    if (failure && isReloadAlone) preview = this.current;
    const isSame = failure?.message === this.failure?.message && looksAlike(preview, this.current);
    // Otherwise a page that renders on each event, and sets `src` on each render, would loop.
    const isNews = !(isReloadAlone && isSame);
    if (isNews) [this.current, this.failure] = [preview, failure];
    this.onSettled(isNews);
  }

  async #watch(html: HTMLElement, signal: AbortSignal): Promise<void> {
    const { watchHtml } = await import('./html-watcher.js').catch(importFailed);
    throwIfAborted(signal);
    this.#stopWatching = watchHtml(html, () => this.reload());
  }

  async #previewOfSettings(signal: AbortSignal): Promise<Preview | undefined> {
    const { html, host, panelChoice } = this;
    const source = this.#source;
    const { retouch } = host;
    this.#stopWatching?.();
    if (html) await this.#watch(html, signal);
    const options = optionsOf(host);
    checkedPoll(host);
    let panel: Panel | undefined;
    try {
      if (source || html || panelChoice.isMade) panel = await panelChoice.load();
    } finally {
      // The box around the slot takes the panel's size.
      if (this.panel !== panel) host.requestUpdate();
      this.panel = panel;
    }
    const picture = html ?? (await source?.copy);
    if (!picture || !panel) return undefined;

    // Drawing a canvas and copying it is enough for one task.
    if (html || isFrame(source?.picture)) await nextTurn();
    throwIfAborted(signal);
    const warnings = this.#warnings;
    const onWarning = (message: string): void => void warnings.add(message);
    const prepared = await this.#preparer.prepare(picture, panel, {
      ...options,
      signal,
      onWarning,
    });
    const { rotation } = prepared;
    const image = (await retouch?.(prepared.image, { panel, rotation })) ?? prepared.image;
    return { ...prepared, image, panel, mode: options.mode, warnings: [...warnings].sort() };
  }
}
