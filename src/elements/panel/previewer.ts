import { EpaperError, getPanel, Preparer, type Panel, type PrepareOptions } from '../../index.js';
import { checkedObject, numberOrWord } from '../attributes.js';
import { coalesce } from '../coalesce.js';
import type { Point, PreviewDetail } from '../events.js';
import { nextTask } from '../next-task.js';
import { asEpaperError, cancelled, loaded, stopIfCancelled } from './failures.js';
import type { PanelSettings } from './settings.js';
import { canChange } from './snapshot.js';

export interface Preview extends PreviewDetail {
  readonly mode: PrepareOptions['mode'];
  readonly overhang: Point;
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
export class Previewer {
  panel: Panel | undefined;
  current: Preview | undefined;
  failure: EpaperError | undefined;
  /** Whether a picture or a definition is on its way. */
  pending = false;

  readonly #host: PanelSettings;
  readonly #onSettled: (error?: EpaperError) => void;
  readonly #prepareLatest = coalesce(() => this.#prepare());
  #latest: Promise<void> = Promise.resolve();
  #preparer: Preparer | undefined;
  #running: { source: unknown; stop: AbortController } | undefined;
  #custom: { definition: unknown; panel: Promise<Panel>; stop: AbortController } | undefined;

  constructor(host: PanelSettings, onSettled: (error?: EpaperError) => void) {
    this.#host = host;
    this.#onSettled = onSettled;
  }

  refresh(): void {
    // A replaced file is dropped, as it may be slow. Frames of a canvas finish, or none would.
    const isReplaced = this.#running?.source !== this.#host.source;
    if (isReplaced && !canChange(this.#host.picture)) this.#running?.stop.abort();
    if (this.#custom && this.#custom.definition !== this.#host.definition) {
      this.#running?.stop.abort();
      this.#custom.stop.abort();
      this.#custom = undefined;
    }
    this.pending = true;
    this.#latest = this.#prepareLatest();
  }

  dispose(): void {
    this.#running?.stop.abort();
    this.#preparer?.dispose();
    this.#preparer = undefined;
  }

  /** The preview of the settings as they are now, or of later ones. */
  async next(): Promise<Preview> {
    await this.#host.updateComplete;
    // The address may work by now.
    if (!this.pending && DOWNLOAD_FAILURES.includes(this.failure?.code)) this.refresh();
    do await this.#latest;
    while (this.failure?.code === 'aborted' && this.#host.isConnected && this.pending);
    if (this.failure) throw this.failure;
    if (this.current) return this.current;
    throw new EpaperError(
      'bad-argument',
      'There is no picture yet. Drop one, or set src or picture.',
    );
  }

  async requirePanel(): Promise<Panel> {
    const { panel, definition } = this.#host;
    if (definition) return this.#customPanel(definition);
    if (panel) return typeof panel === 'string' ? getPanel(panel) : panel;
    throw new EpaperError(
      'unknown-panel',
      'No panel is chosen. Set the panel attribute to its id.',
    );
  }

  #customPanel(definition: string | object): Promise<Panel> {
    if (this.#custom?.definition === definition) return this.#custom.panel;
    const stop = new AbortController();
    const panel = loaded(import('./definition.js')).then(({ loadDefinition }) =>
      loadDefinition(definition, stop.signal),
    );
    // A failed download gets another try.
    panel.catch(() => {
      if (this.#custom?.panel === panel) this.#custom = undefined;
    });
    this.#custom = { definition, panel, stop };
    return panel;
  }

  async #prepare(): Promise<void> {
    if (!this.#host.isConnected) return;
    const stop = new AbortController();
    this.#running = { source: this.#host.source, stop };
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
    if (stop.signal.aborted) this.failure = cancelled();
    else this.#onSettled(this.failure);
  }

  async #previewOfSettings(signal: AbortSignal): Promise<Preview | undefined> {
    const { source, retouch, panel: chosen, definition } = this.#host;
    const options = optionsOf(this.#host);
    let panel: Panel | undefined;
    try {
      if (source || chosen || definition) panel = await this.requirePanel();
    } finally {
      this.panel = panel;
    }
    if (!source || !panel) return undefined;

    const picture = await source;
    // Drawing a canvas and copying it is enough for one task.
    if (canChange(this.#host.picture)) await nextTask();
    stopIfCancelled(signal);
    this.#preparer ??= new Preparer();
    const prepared = await this.#preparer.prepare(picture, panel, { ...options, signal });
    const { rotation } = prepared;
    const image = (await retouch?.(prepared.image, { panel, rotation })) ?? prepared.image;
    return { ...prepared, image, panel, mode: options.mode };
  }
}
