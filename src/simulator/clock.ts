/** Timers are no finer than this, so shorter pauses are skipped instead of slept. */
const SHORTEST_TIMER_MS = 4;
/** Short enough for a wait to notice an unplug, or a fault that was just set. */
const LONGEST_TIMER_MS = 50;
const LONGEST_TURN_MS = 20;

/** A turn of the event loop that neither fake timers nor a hidden tab can hold up. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Simulated time: real time multiplied by `speed`, plus whatever has been skipped. */
export class Clock {
  readonly #origin = performance.now();
  #skipped = 0;
  #turnBegan = this.#origin;

  /** At speed 0, time moves only by skipping. */
  constructor(private readonly speed: number) {}

  readonly now = (): number =>
    this.speed ? this.#skipped + (performance.now() - this.#origin) * this.speed : this.#skipped;

  skip(ms: number): void {
    this.#skipped += ms;
  }

  /** Moves on to `time` or, against real time, a little way towards it. */
  async approach(time: number): Promise<void> {
    const ms = time - this.now();
    if (this.speed && ms / this.speed >= SHORTEST_TIMER_MS) {
      const realMs = Math.min(ms / this.speed, LONGEST_TIMER_MS);
      await new Promise((resolve) => setTimeout(resolve, realMs));
    } else if (ms > 0) {
      // The extra keeps rounding from leaving the clock just short.
      this.skip(ms + 2 * time * Number.EPSILON);
    }
  }

  /** Lets other work run if the simulation has held the thread for long. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#turnBegan < LONGEST_TURN_MS) return;
    await nextTurn();
    this.#turnBegan = performance.now();
  }
}
