import { abortError, throwIfAborted } from '../../core/abort.js';
import type { Bridge } from '../../core/bridge.js';
import type { InkImage } from '../../core/image.js';
import type { Panel } from '../../core/panel.js';
import { Queue } from '../../core/tasks.js';
import { STOPPED } from '../errors.js';
import type { Mismatch } from '../options.js';

/** The picture that last reached the glass. */
export interface LastFrame {
  readonly image: InkImage;
  readonly grey: boolean;
  /** Partial refreshes since the last full one. Infinite once a full one has been put off. */
  readonly partials: number;
  readonly drawnBy: object;
  readonly panel: Panel;
  readonly at: number;
  readonly mismatch: Mismatch | undefined;
  /** A refresh has failed since, and may have changed the glass. */
  isUncertain?: boolean;
}

const states = new WeakMap<Bridge, BridgeState>();

/** What all the displays that were made for one bridge share, since it has only one panel. */
export class BridgeState {
  /** A call is several programs, and those of another call must not come between them. */
  readonly queue = new Queue();
  readonly lateCutOff: Timer;
  /** What has left the chip awake, and when that ends. Any further program voids both. */
  keptAwakeBy: { sleep(): Promise<void> } | undefined;
  readonly sleepTimer: Timer;
  /** The rest records, for where storage is missing, blocked or full. */
  readonly records = new Map<string, string>();
  lastFrame: LastFrame | undefined;
  /** What the checks have found on this connection. Any failure empties it. */
  known: {
    /** How the chip behaved on waking, when a refresh last proved the wiring sound. */
    wiring?: string;
    sensorHangs?: boolean;
  } = {};

  static of(bridge: Bridge): BridgeState {
    return states.get(bridge) ?? new BridgeState(bridge);
  }

  private constructor(bridge: Bridge) {
    this.lateCutOff = new Timer(bridge, this.queue);
    this.sleepTimer = new Timer(bridge, this.queue);
    states.set(bridge, this);
  }

  /** Queues a task. Until its turn comes, an abort need not wait for the tasks ahead of it. */
  inTurn<T>(signal: AbortSignal, task: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      throwIfAborted(signal, STOPPED);
      const leave = () => reject(abortError(signal, STOPPED));
      signal.addEventListener('abort', leave);
      const start = () => {
        signal.removeEventListener('abort', leave);
        throwIfAborted(signal, STOPPED);
        return task();
      };
      this.queue.add(start).then(resolve, reject);
    });
  }
}

/** Queues a task later. Until its turn comes, it can be replaced or cancelled. Node waits for it. */
export class Timer {
  #stop: (() => void) | undefined;
  #hasEnded = false;

  constructor(
    private readonly bridge: Bridge,
    private readonly queue: Queue,
  ) {
    void bridge.closed.then(() => this.end());
  }

  /** Nobody waits for the task, so it must deal with its own failure. */
  set(ms: number, task: () => Promise<unknown>): void {
    this.cancel();
    if (this.#hasEnded) return;
    const fire = () => {
      stop();
      void this.queue.add(() => this.#stop === stop && task());
    };
    // A simulator's clock can run ahead of the host's, or stand still. The first to get there counts.
    const [timeout, cancel] = [setTimeout(fire, ms), this.bridge.setTimer?.(ms, fire)];
    const stop = () => {
      clearTimeout(timeout);
      cancel?.();
    };
    this.#stop = stop;
  }

  cancel(): void {
    this.#stop?.();
    this.#stop = undefined;
  }

  /** Cancels, for good. */
  end(): void {
    this.#hasEnded = true;
    this.cancel();
  }
}
