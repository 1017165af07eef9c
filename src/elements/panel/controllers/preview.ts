import { abortError, throwIfAborted } from '../../../core/abort.js';
import { nextTurn } from '../../../core/tasks.js';
import { EpaperError, getPanel, Preparer } from '../../../index.js';
import type { InkImage, Panel, Picture, PrepareOptions } from '../../../index.js';
import { checkedObject, differs, numberOrWord } from '../../attributes.js';
import { coalesce } from '../../coalesce.js';
import type { Point, PreviewDetail } from '../../events.js';
import { asEpaperError, importFailed } from '../errors.js';
import type { PanelSettings } from '../settings.js';
import { isFrame, snapshot } from './snapshot.js';

export interface Preview extends PreviewDetail {
  readonly mode: PrepareOptions['mode'];
  readonly overhang: Point;
}

interface Source {
  readonly isFrame: boolean;
  /** The picture as it was when it was set. */
  readonly copy: Promise<Picture | InkImage>;
}

const PLAIN_OPTIONS = [
  ...['rotate', 'fit', 'crop', 'mirror', 'dither', 'mode'],
  ...['brightness', 'contrast', 'saturation', 'sharpen', 'invert'],
] as const;
/** The settings that a preview depends on. */
export const PREVIEW_SETTINGS = [
  ...PLAIN_OPTIONS,
  ...['panel', 'definition', 'picture', 'palette', 'retouch'],
] as const;

const DOWNLOAD_FAILURES: readonly unknown[] = ['picture-unreachable', 'bad-definition'];

function optionsOf(host: PanelSettings): PrepareOptions {
  // Frameworks set properties to text, as they would attributes.
  const plain = PLAIN_OPTIONS.map((name) => [name, numberOrWord(host[name])] as const);
  return { ...Object.fromEntries(plain), palette: checkedObject('palette', host.palette) };
}

/** Keeps a prepared picture in step with the element's settings. */
export class PreviewController {
  panel: Panel | undefined;
  current: Preview | undefined;
  failure: EpaperError | undefined;
  /** Whether a picture or a definition is on its way. */
  pending = false;

  readonly #prepareLatest = coalesce(() => this.#prepare());
  #latest: Promise<void> = Promise.resolve();
  readonly #preparer = new Preparer();
  #source: Source | undefined;
  #running: { source: Source | undefined; stop: AbortController } | undefined;
  #custom: { definition: unknown; panel: Promise<Panel>; stop: AbortController } | undefined;

  constructor(
    private readonly host: PanelSettings,
    private readonly onSettled: () => void,
  ) {}

  setPicture(picture: Picture | InkImage | undefined): void {
    const old = this.#source;
    this.#source = picture ? { isFrame: isFrame(picture), copy: snapshot(picture) } : undefined;
    if (!old?.isFrame) return;
    // A run may still be reading the old copy.
    void Promise.all([old.copy, this.#latest]).then(([copy]) => {
      if (copy instanceof ImageBitmap) copy.close();
    });
  }

  refresh(): void {
    // A replaced picture is dropped, as it may be slow. Frames in a stream finish, or none would.
    const { source, stop } = this.#running ?? {};
    if (source !== this.#source && !(source?.isFrame && this.#source?.isFrame)) stop?.abort();
    if (this.#custom && differs(this.#custom.definition, this.host.definition)) {
      stop?.abort();
      this.#custom.stop.abort();
      this.#custom = undefined;
    }
    this.pending = true;
    this.#latest = this.#prepareLatest();
  }

  dispose(): void {
    this.#running?.stop.abort();
    this.#custom?.stop.abort();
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
    throw new EpaperError(
      'bad-argument',
      'There is no picture yet. Drop one, or set src or picture.',
    );
  }

  async requirePanel(): Promise<Panel> {
    const { panel, definition } = this.host;
    if (definition) return this.#customPanel(definition);
    if (panel) return typeof panel === 'string' ? getPanel(panel) : panel;
    throw new EpaperError(
      'unknown-panel',
      'No panel is chosen. Set the panel attribute to its id.',
    );
  }

  #customPanel(definition: string | object): Promise<Panel> {
    if (this.#custom && !differs(this.#custom.definition, definition)) return this.#custom.panel;
    const stop = new AbortController();
    const panel = import('./definition.js').then(
      ({ loadDefinition }) => loadDefinition(definition, stop.signal),
      importFailed,
    );
    // A failed download gets another try.
    panel.catch(() => {
      if (this.#custom?.panel === panel) this.#custom = undefined;
    });
    this.#custom = { definition, panel, stop };
    return panel;
  }

  async #prepare(): Promise<void> {
    if (!this.host.isConnected) return;
    const stop = new AbortController();
    this.#running = { source: this.#source, stop };
    const thisRun = this.#latest;
    try {
      const preview = await this.#previewOfSettings(stop.signal);
      if (!stop.signal.aborted) this.current = preview;
      this.failure = undefined;
    } catch (error) {
      this.failure = asEpaperError(error);
      // Otherwise Send would put an earlier picture on the panel.
      if (!stop.signal.aborted) this.current = undefined;
    }
    this.pending = this.#latest !== thisRun;
    if (stop.signal.aborted) this.failure = abortError();
    else this.onSettled();
  }

  async #previewOfSettings(signal: AbortSignal): Promise<Preview | undefined> {
    const source = this.#source;
    const { retouch, panel: chosen, definition } = this.host;
    const options = optionsOf(this.host);
    let panel: Panel | undefined;
    try {
      if (source || chosen || definition) panel = await this.requirePanel();
    } finally {
      this.panel = panel;
    }
    if (!source || !panel) return undefined;

    const picture = await source.copy;
    // Drawing a canvas and copying it is enough for one task.
    if (source.isFrame) await nextTurn();
    throwIfAborted(signal);
    const prepared = await this.#preparer.prepare(picture, panel, { ...options, signal });
    const { rotation } = prepared;
    const image = (await retouch?.(prepared.image, { panel, rotation })) ?? prepared.image;
    return { ...prepared, image, panel, mode: options.mode };
  }
}
