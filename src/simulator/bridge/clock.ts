import { nextTurn } from '../../core/tasks.js';

/** Timers are no finer than this, so shorter pauses are skipped instead of slept. */
const SHORTEST_TIMER_MS = 4;
/** Short enough for a wait to notice an unplug, or a fault that was just set. */
const LONGEST_TIMER_MS = 50;
const LONGEST_TURN_MS = 20;

/** Simulated time: real time multiplied by `speed`, plus whatever has been skipped. */
export class Clock {
  #time = 0;
  /** The real time from which `#time` has been running on, unless it is held. */
  #runningSince: number | undefined = performance.now();
  #turnBegan = performance.now();
  readonly #timers = new Set<{ at: number; task: () => void }>();

  /** At speed 0, time moves only by skipping. */
  constructor(private readonly speed: number) {}

  readonly now = (): number => this.#time + this.#elapsedSince(this.#runningSince);

  skip(ms: number): void {
    this.#time += ms;
    for (const timer of this.#timers) {
      if (timer.at <= this.now() && this.#timers.delete(timer)) timer.task();
    }
  }

  /** Calls `task` when a skip or a wait has taken the time `ms` on. Returns a way to cancel that. */
  readonly setTimer = (ms: number, task: () => void): (() => void) => {
    const timer = { at: this.now() + ms, task };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  };

  /**
   * During `task`, time moves only by `skip` and `approach`. Otherwise a stall of the thread could
   * swallow a whole refresh between its command and the first look at BUSY.
   */
  async hold<T>(task: () => Promise<T>): Promise<T> {
    this.#time = this.now();
    this.#runningSince = undefined;
    try {
      return await task();
    } finally {
      this.#runningSince = performance.now();
    }
  }

  /** While held: moves on to `time` or, against real time, a little way towards it. */
  async approach(time: number): Promise<void> {
    const realMs = this.speed ? (time - this.#time) / this.speed : 0;
    let reached = time;
    if (realMs >= SHORTEST_TIMER_MS) {
      const began = performance.now();
      await new Promise((resolve) => setTimeout(resolve, Math.min(realMs, LONGEST_TIMER_MS)));
      reached = Math.min(time, this.#time + this.#elapsedSince(began));
    }
    this.#time = Math.max(this.#time, reached);
    this.skip(0);
  }

  /** Lets other work run if the simulation has held the thread for long. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#turnBegan < LONGEST_TURN_MS) return;
    await nextTurn();
    this.#turnBegan = performance.now();
  }

  #elapsedSince(realTime: number | undefined): number {
    return this.speed && realTime !== undefined ? (performance.now() - realTime) * this.speed : 0;
  }
}
