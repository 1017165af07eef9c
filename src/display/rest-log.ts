import type { Bridge } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import type { Panel } from '../core/panel.js';
import type { KeyValueStore } from './options.js';

/** The stored form. Times are in ms since 1970; 0 means never. */
interface CareRecord {
  readonly version: 1;
  /** The end of the last refresh that was not partial. */
  readonly fullAt: number;
  /** A refresh that this or an earlier page started may run until then. */
  readonly busyUntil: number;
}

const NEVER: CareRecord = { version: 1, fullAt: 0, busyUntil: 0 };

function parse(text: string | null | undefined): CareRecord | undefined {
  const value: unknown = JSON.parse(text ?? 'null');
  const { version, fullAt, busyUntil } = (value ?? {}) as Partial<Record<string, unknown>>;
  if (version !== 1 || typeof fullAt !== 'number' || typeof busyUntil !== 'number') return;
  return { version, fullAt, busyUntil };
}

/** Stands in where storage is missing, blocked or full. */
const memories = new WeakMap<Bridge, Map<string, CareRecord>>();

/** When one panel on one bridge was last refreshed, across page loads. */
export class RestLog {
  readonly #key: string;
  readonly #memory: Map<string, CareRecord>;

  constructor(
    private readonly bridge: Bridge,
    private readonly panel: Panel,
    private readonly now: () => number,
    private readonly storage: KeyValueStore | undefined,
  ) {
    this.#key = `epaper-panel:care:${panel.id}:${bridge.info.serialNumber ?? bridge.info.kind}`;
    this.#memory = memories.get(bridge) ?? new Map<string, CareRecord>();
    memories.set(bridge, this.#memory);
  }

  /** Capped, so that a clock that was set back cannot lock the panel for longer than one rest. */
  restMs(): number {
    const { minIntervalMs } = this.panel.limits;
    const record = this.#read();
    if (record.fullAt === 0) return 0;
    if (record.fullAt > this.now()) this.#write({ ...record, fullAt: this.now() });
    return Math.max(0, Math.ceil(Math.min(record.fullAt - this.now(), 0) + minIntervalMs));
  }

  /** How much longer a refresh that nobody saw end may still be running. */
  busyMs(): number {
    const left = this.#read().busyUntil - this.now();
    const longest = 2 * Math.max(...Object.values(this.panel.refreshMs));
    return Math.max(0, Math.min(Math.ceil(left), longest));
  }

  /** Noted before the refresh too, since the page may not live to see it end. */
  note({ full, busyMs }: { full: boolean; busyMs: number }): void {
    const now = this.now();
    const fullAt = full ? Math.max(now, 1) : this.#read().fullAt;
    this.#write({ version: 1, fullAt, busyUntil: busyMs > 0 ? now + busyMs : 0 });
  }

  noteIdle(): void {
    this.note({ full: false, busyMs: 0 });
  }

  /** Returns a function that takes back a rest that is noted from now on. */
  checkpoint(): () => void {
    const { fullAt } = this.#read();
    return () => this.#write({ ...this.#read(), fullAt });
  }

  assertRested(): void {
    const retryInMs = this.restMs();
    if (retryInMs === 0) return;
    throw new EpaperError(
      'too-soon',
      `${this.panel.name} should rest for ${this.panel.limits.minIntervalMs / 1000} s between full refreshes. Try again in ${Math.ceil(retryInMs / 1000)} s, or force it, which wears the glass faster.`,
      { retryInMs },
    );
  }

  /** Each simulated panel is new glass on a clock of its own, so it has no use for the page's. */
  #store(): KeyValueStore | undefined {
    if (this.storage || this.bridge.info.kind === 'simulator') return this.storage;
    return (globalThis as { localStorage?: KeyValueStore }).localStorage;
  }

  #read(): CareRecord {
    const remembered = this.#memory.get(this.#key) ?? NEVER;
    try {
      const stored = parse(this.#store()?.getItem(this.#key));
      // Another tab may have refreshed since; a full store may have missed our last note.
      return stored && stored.fullAt >= remembered.fullAt ? stored : remembered;
    } catch {
      return remembered;
    }
  }

  #write(record: CareRecord): void {
    this.#memory.set(this.#key, record);
    try {
      this.#store()?.setItem(this.#key, JSON.stringify(record));
    } catch {
      // The rest still holds until the page is closed.
    }
  }
}
