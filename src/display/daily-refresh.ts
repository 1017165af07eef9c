import { Alarm } from './alarm.js';
import { tell } from './call.js';
import { occupancyOf, type Arrival } from './occupancy.js';
import type { Wire } from './wire.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** Draws the last picture again a day after it arrived, and hourly from then on until that works. */
export class DailyRefresh {
  isOn = false;
  readonly #alarm: Alarm;

  constructor(
    private readonly wire: Wire,
    private readonly redraw: (last: Arrival) => Promise<unknown>,
    private readonly onError: ((error: unknown) => void) | undefined,
  ) {
    this.#alarm = new Alarm(occupancyOf(wire.bridge).queue, wire.bridge.closed, 'held');
  }

  /** For whenever a picture has arrived, or `isOn` has changed. */
  plan(): void {
    const { last } = occupancyOf(this.wire.bridge);
    if (last?.panel !== this.wire.panel) this.#alarm.cancel();
    else this.#set(last, Math.min(DAY_MS, last.at + DAY_MS - this.wire.now()));
  }

  end(): void {
    this.#alarm.end();
  }

  #set(last: Arrival, inMs: number): void {
    this.#alarm.cancel();
    if (!this.isOn) return;
    this.#alarm.set(inMs, async () => {
      // Another display, or a raw program, may have drawn since.
      if (occupancyOf(this.wire.bridge).last !== last) return;
      await this.redraw(last).catch((error: unknown) => {
        this.#set(last, HOUR_MS);
        tell(this.onError, error);
      });
    });
  }
}
