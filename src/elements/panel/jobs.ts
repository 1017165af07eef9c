import type { Display, Panel, Progress } from '../../index.js';
import type { ProgressDetail } from '../events.js';
import { nextTask } from '../next-task.js';
import { stopIfCancelled } from './failures.js';
import type { Link, Target } from './link.js';

export interface JobOptions {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

export type Job<Result> = (display: Display, options: JobOptions) => Promise<Result> | Result;

export interface JobListener {
  onProgress(progress: ProgressDetail): void;
  /** Called before and after each job. */
  onGlass(target: Target): void;
  onIdle(): void;
}

const TICK_MS = 250;

/** Gives jobs the `Display` in turn, and counts down their refreshes. */
export class Jobs {
  progress: ProgressDetail | undefined;

  readonly #link: Link;
  readonly #listener: JobListener;
  #turn: Promise<unknown> = Promise.resolve();
  #stop = new AbortController();
  #waiting = 0;
  #ticker: ReturnType<typeof setInterval> | undefined;

  constructor(link: Link, listener: JobListener) {
    this.#link = link;
    this.#listener = listener;
  }

  get busy(): boolean {
    return this.#waiting > 0;
  }

  /** Aborts at the next `cancel()`, or with the caller's own signal. */
  signal(own?: AbortSignal): AbortSignal {
    return own ? AbortSignal.any([own, this.#stop.signal]) : this.#stop.signal;
  }

  cancel(): void {
    this.#stop.abort();
    this.#stop = new AbortController();
  }

  inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(task);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  /** Counts as busy until the work settles. */
  async track<Result>(work: Promise<Result>): Promise<Result> {
    this.#waiting++;
    try {
      return await work;
    } finally {
      if (--this.#waiting === 0) this.#listener.onIdle();
    }
  }

  /** Runs a job now. Call it within `inTurn`. */
  async perform<Result>(panel: Panel, signal: AbortSignal, job: Job<Result>): Promise<Result> {
    stopIfCancelled(signal);
    const target = await this.#link.targetFor(panel, signal);
    this.#listener.onGlass(target);
    try {
      // Making a simulator and drawing its glass is enough for one task.
      if (target.simulation) await nextTask();
      stopIfCancelled(signal);
      const onProgress = (progress: Progress): void => this.#follow(progress, target);
      return await job(target.display, { signal, onProgress });
    } finally {
      clearInterval(this.#ticker);
      this.progress = undefined;
      this.#listener.onGlass(target);
    }
  }

  #follow({ stage, fraction, expectedMs }: Progress, { bridge, speed }: Target): void {
    const report = (rest: Pick<ProgressDetail, 'fraction' | 'remainingMs'>): void => {
      this.progress = { stage, simulated: bridge.info.kind === 'simulator', ...rest };
      this.#listener.onProgress(this.progress);
    };
    clearInterval(this.#ticker);
    if (!expectedMs) {
      report({ fraction });
      return;
    }
    const totalMs = expectedMs / speed;
    const end = performance.now() + totalMs;
    const tick = (): void => {
      const remainingMs = Math.max(0, end - performance.now());
      report({ fraction: 1 - remainingMs / totalMs, remainingMs });
    };
    this.#ticker = setInterval(tick, TICK_MS);
    tick();
  }
}
