import { familyOf } from '../../controllers/index.js';
import { throwIfAborted } from '../../core/abort.js';
import { EpaperError } from '../../core/errors.js';
import { delay, LONGEST_WAIT_MS, waitForIdle } from '../../core/program.js';
import { hasCode, STOPPED } from '../errors.js';
import type { PanelIo } from '../io/panel-io.js';
import type { KeyValueStore } from '../options.js';

/** Stored with `version: 1`. Times are in ms since 1970; 0 means never. */
interface RestRecord {
  /** The end of the last refresh that was not partial. */
  readonly fullAt: number;
  /** A refresh that this or an earlier page started may run until then. */
  readonly busyUntil: number;
}

/** A bridge's wait cannot be aborted, so a long one is made of these. */
const SLICE_MS = 1000;

function parse(text: string | null | undefined): RestRecord | undefined {
  const value: unknown = JSON.parse(text ?? 'null');
  const { version, fullAt, busyUntil } = (value ?? {}) as Partial<Record<string, unknown>>;
  if (version !== 1 || typeof fullAt !== 'number' || typeof busyUntil !== 'number') return;
  return { fullAt, busyUntil };
}

/** When one panel on one bridge was last refreshed, across page loads. */
export class RestLog {
  readonly #key: string;

  constructor(
    private readonly io: PanelIo,
    private readonly storage: KeyValueStore | undefined,
  ) {
    const { serialNumber, kind } = io.bridge.info;
    this.#key = `epaper-panel:care:${io.panel.id}:${serialNumber ?? kind}`;
  }

  /** Capped, so that a clock that was set back cannot lock the panel for longer than one rest. */
  restMs(): number {
    const [{ fullAt }, now] = [this.#read(), this.io.now()];
    if (fullAt === 0) return 0;
    if (fullAt > now) this.#write({ fullAt: now });
    return Math.max(0, Math.ceil(Math.min(fullAt - now, 0) + this.io.panel.limits.minIntervalMs));
  }

  assertRested(): void {
    const [retryInMs, { name, limits }] = [this.restMs(), this.io.panel];
    if (retryInMs === 0) return;
    throw new EpaperError(
      'too-soon',
      `${name} should rest for ${limits.minIntervalMs / 1000} s between full refreshes. Try again in ${Math.ceil(retryInMs / 1000)} s, or force it, which wears the glass faster.`,
      { retryInMs },
    );
  }

  /** The bridge does the waiting, so that a simulator's clock moves with it. */
  async awaitRested(signal: AbortSignal): Promise<void> {
    while (this.restMs() > 0) {
      throwIfAborted(signal, STOPPED);
      await this.io.bridge.run([delay(Math.min(this.restMs(), SLICE_MS))]);
    }
  }

  /** Comes ahead of a reset, which must not hit the refresh of a page that was reloaded. */
  async awaitEarlierRefresh(signal: AbortSignal): Promise<void> {
    const { io } = this;
    // Where BUSY cannot end the wait, a clock that was set back must not stretch it.
    const isBlind = !io.busyWired || familyOf(io.panel).sleep.holdsBusy;
    const longest = isBlind ? 2 * Math.max(...Object.values(io.panel.refreshMs)) : LONGEST_WAIT_MS;
    const mostMs = Math.min(this.#read().busyUntil - io.now(), longest);
    if (mostMs > 0) {
      // A board without power can look busy too.
      await io.run([{ op: 'power', on: true }, delay(10)]);
      const slice = { ...waitForIdle(io.panel.busyLevel, SLICE_MS / 2), timeoutMs: SLICE_MS };
      for (let left = mostMs; left > 0; left -= SLICE_MS) {
        throwIfAborted(signal, STOPPED);
        if ((await io.attempt([slice])) && io.busyWired) break;
      }
      this.noteEnd(false);
    }
    io.state.lateCutOff.cancel();
  }

  /** Noted at once, since the page may not live to see the end. Returns what to call on a failure. */
  noteStart(full: boolean, longestMs: number): (error: unknown) => void {
    const { fullAt } = this.#read();
    this.#note(full, this.io.now() + longestMs);
    return (error) => {
      if (hasCode(error, 'no-response')) {
        // A refresh that never started needs no rest: the user mends a wire and tries again at once.
        this.#write({ fullAt });
        // It may be under way unseen, but a chip that is busy asleep would be waited for in vain.
        if (familyOf(this.io.panel).sleep.holdsBusy) this.noteEnd(false);
      } else if (hasCode(error, 'busy-timeout', 'interrupted')) this.noteEnd(false);
    };
  }

  noteEnd(full: boolean): void {
    this.#note(full, 0);
  }

  #note(full: boolean, busyUntil: number): void {
    this.#write({ ...(full && { fullAt: Math.max(this.io.now(), 1) }), busyUntil });
  }

  /** Each simulated panel is new glass on a clock of its own, so it has no use for the page's. */
  #store(): KeyValueStore | undefined {
    if (this.storage || this.io.bridge.info.kind === 'simulator') return this.storage;
    return (globalThis as { localStorage?: KeyValueStore }).localStorage;
  }

  #read(): RestRecord {
    const remembered = parse(this.io.state.records.get(this.#key)) ?? { fullAt: 0, busyUntil: 0 };
    try {
      const stored = parse(this.#store()?.getItem(this.#key));
      // Another tab may have refreshed since; a full store may have missed our last note.
      return stored && stored.fullAt >= remembered.fullAt ? stored : remembered;
    } catch {
      return remembered;
    }
  }

  #write(changes: Partial<RestRecord>): void {
    const text = JSON.stringify({ version: 1, ...this.#read(), ...changes });
    this.io.state.records.set(this.#key, text);
    try {
      this.#store()?.setItem(this.#key, text);
    } catch {
      // The rest still holds until the page is closed.
    }
  }
}
