import type { Queue } from '../core/queue.js';

/** Gives a task a turn in a queue, later. Until that turn comes, it can be replaced or cancelled. */
export class Alarm {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #hasEnded = false;

  /** `idle` alarms let a Node process end before they ring. */
  constructor(
    private readonly queue: Queue,
    until: Promise<void>,
    private readonly priority: 'idle' | 'held',
  ) {
    void until.then(() => this.end());
  }

  /** Nobody waits for the task, so it must deal with its own failure. */
  set(ms: number, task: () => Promise<unknown>): void {
    this.cancel();
    if (this.#hasEnded) return;
    const timer = setTimeout(() => void this.queue.add(() => this.#timer === timer && task()), ms);
    if (this.priority === 'idle') (timer as { unref?: () => void }).unref?.();
    this.#timer = timer;
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Cancels, for good. */
  end(): void {
    this.#hasEnded = true;
    this.cancel();
  }
}
