import type { ErrorCode } from 'epaper-panel';
import type { EpaperPanel } from 'epaper-panel/element';
import type { Album } from '../picture/album.js';
import type { PictureEditor } from '../picture/editor.js';
import { PICTURE_ERRORS } from '../problem.js';
import { changeDetector, type Store } from '../store.js';
import type { Connection } from './connection.js';
import type { Ending, PanelJobs } from './jobs.js';

interface Parts {
  readonly store: Store;
  readonly element: EpaperPanel;
  readonly album: Album;
  readonly editor: PictureEditor;
  readonly connection: Connection;
  readonly jobs: PanelJobs;
}

const MINUTE_MS = 60_000;
const RECONNECT_MS = 3000;
/** Keeps a timer that fires a little early from showing the old minute, or meeting the rest. */
const SLACK_MS = 100;

/** Failures that may pass by themselves. Any other one stops the updates. */
const PASSING: readonly (ErrorCode | undefined)[] = [
  ...PICTURE_ERRORS,
  'link-error',
  'interrupted',
  'temperature',
];

/** Sends the clock, an address or the album's next picture on a timer. */
export class LiveUpdates {
  /** When the next update is due, in ms since 1970. */
  dueAt = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #parts: Parts;
  readonly #subjectChanged = changeDetector();
  readonly #intervalChanged = changeDetector();
  #hasResumed = false;

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.element.addEventListener('epaper-connection', () => {
      // What was begun on the simulator must not move on to real glass unasked.
      if (parts.element.bridge && parts.store.settings.liveTarget === 'simulator') this.stop();
    });
  }

  get isRunning(): boolean {
    return this.#parts.store.settings.liveTarget !== 'none';
  }

  get isWaitingForBridge(): boolean {
    const { store, element } = this.#parts;
    return this.isRunning && store.settings.liveTarget !== 'simulator' && !element.bridge;
  }

  /** The time between two updates of the present source, or 0 if it has none. */
  get intervalMs(): number {
    const { store, album } = this.#parts;
    const { kind, clockMinutes, urlMinutes, url, slideshowMinutes } = store.settings;
    const photo = album.pictures.length > 1 ? slideshowMinutes : 0;
    const minutes = { photo, clock: clockMinutes, url: url ? urlMinutes : 0, badge: 0, qr: 0 };
    return minutes[kind] * MINUTE_MS;
  }

  /** Sends the picture, and goes on updating it if its source has an interval. */
  async send(): Promise<void> {
    const { store, element, connection, jobs } = this.#parts;
    if (this.intervalMs) {
      store.set({ liveTarget: element.connection === 'simulated' ? 'simulator' : connection.via });
    }
    await this.#follow(jobs.send());
  }

  stop(): void {
    clearTimeout(this.#timer);
    if (this.isRunning) this.#parts.store.set({ liveTarget: 'none' });
  }

  /** Takes up after a reload, and stops for another source or panel. */
  followSettings(): void {
    const { store, album } = this.#parts;
    const { kind, panel, board } = store.settings;
    if (!album.isLoaded) return;
    const isOtherSubject = this.#subjectChanged(kind, panel, board) && this.#hasResumed;
    const isOtherInterval = this.#intervalChanged(this.intervalMs);
    if (isOtherSubject || !this.intervalMs) this.stop();
    else if (isOtherInterval) {
      this.#schedule(this.#hasResumed || kind === 'photo' ? this.#untilNextMs : 0);
    }
    this.#hasResumed = true;
  }

  /** A clock changes on the minute, or on a multiple of its interval. */
  get #untilNextMs(): number {
    const { intervalMs } = this;
    if (this.#parts.store.settings.kind !== 'clock') return intervalMs;
    const localMs = Date.now() - new Date().getTimezoneOffset() * MINUTE_MS;
    return intervalMs - (localMs % intervalMs);
  }

  #schedule(ms: number, { advance = true } = {}): void {
    clearTimeout(this.#timer);
    if (!this.isRunning) return;
    const { store, element } = this.#parts;
    // A slide changes the whole picture, which no panel does during its rest.
    const delay = store.settings.kind === 'photo' ? Math.max(ms, element.restMs) : ms;
    this.dueAt = Date.now() + delay;
    this.#timer = setTimeout(() => void this.#update(advance), delay + SLACK_MS);
  }

  async #update(advance: boolean): Promise<void> {
    const { store, element, editor, connection, jobs } = this.#parts;
    const { kind, liveTarget } = store.settings;
    if (!element.bridge && (liveTarget === 'usb' || liveTarget === 'serial')) {
      await connection.reconnect(liveTarget);
    }
    const mustWait =
      this.isWaitingForBridge || jobs.working || (kind === 'photo' && element.restMs > 0);
    if (mustWait || !this.isRunning) {
      this.#schedule(RECONNECT_MS, { advance });
      return;
    }
    if (advance) editor.advance();
    await this.#follow(jobs.update());
  }

  /** Plans the next update by how this send ends. */
  async #follow(sending: Ending): Promise<void> {
    const { store, element } = this.#parts;
    clearTimeout(this.#timer);
    const problem = await sending;
    // A slide that did not arrive is sent again. The time and an address are read afresh.
    const again = { advance: store.settings.kind !== 'photo' };
    if (!problem) this.#schedule(this.#untilNextMs);
    else if (problem.code === 'too-soon') this.#schedule(element.restMs, again);
    else if (problem.code === 'disconnected') this.#schedule(RECONNECT_MS, again);
    else if (PASSING.includes(problem.code)) this.#schedule(Math.min(this.#untilNextMs, MINUTE_MS));
    else this.stop();
  }
}
