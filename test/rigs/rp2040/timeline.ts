// Node's own timers, so that a test may clamp the global ones.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

export interface Machine {
  now(): number;
  /** Runs for `ms`, or until it has news for the host. */
  run(ms: number): void;
  /** Whether the host is waiting on a transfer. */
  awaited(): boolean;
  working(): boolean;
}

/** Simulated time between two looks at the event loop. */
const SLICE_MS = 20;
/** A stall of the event loop does not count as time in which the host was silent. */
const LONGEST_TURN_MS = 10;

/**
 * Decides how fast simulated time passes: flat out while the machine works or `advance` is
 * waiting, and not at all when nobody is waiting. While the machine idles it passes a slice for each
 * turn of the event loop, however long that turn takes, or else at `speed` times real time.
 */
export class Timeline {
  #goals: { at: number; resolve(): void }[] = [];
  #running = false;

  constructor(
    readonly machine: Machine,
    readonly speed?: number,
  ) {}

  advance(ms: number) {
    return new Promise<void>((resolve) => {
      this.#goals.push({ at: this.machine.now() + ms, resolve });
      this.#goals.sort((a, b) => a.at - b.at);
      this.start();
    });
  }

  start() {
    if (!this.#running) void this.#loop();
  }

  async #loop() {
    const { machine } = this;
    this.#running = true;
    await nextTurn();
    while (this.#goals.length > 0 || machine.awaited()) {
      let ms = SLICE_MS;
      if (this.#goals.length === 0 && !machine.working()) {
        const before = performance.now();
        await sleep(1);
        if (this.speed) ms = Math.min(performance.now() - before, LONGEST_TURN_MS) * this.speed;
      }
      machine.run(Math.min(ms, (this.#goals[0]?.at ?? Infinity) - machine.now()));
      while (this.#goals[0]?.at <= machine.now() + 1e-6) this.#goals.shift().resolve();
      await nextTurn();
    }
    this.#running = false;
  }
}
