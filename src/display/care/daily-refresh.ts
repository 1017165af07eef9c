import { notify } from '../errors.js';
import { Timer, type LastFrame } from '../io/bridge-state.js';
import type { PanelIo } from '../io/panel-io.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** Draws the last picture again a day after it arrived, and hourly from then on until that works. */
export class DailyRefresh {
  isOn = false;
  readonly timer: Timer;

  constructor(
    private readonly io: PanelIo,
    private readonly redraw: (last: LastFrame) => Promise<unknown>,
    private readonly onError: ((error: unknown) => void) | undefined,
  ) {
    this.timer = new Timer(io.bridge, io.state.queue);
  }

  /** For whenever a picture has arrived, or `isOn` has changed. */
  plan(): void {
    const last = this.io.state.lastFrame;
    if (last?.panel !== this.io.panel) this.timer.cancel();
    else this.#set(last, Math.min(DAY_MS, last.at + DAY_MS - this.io.now()));
  }

  #set(last: LastFrame, inMs: number): void {
    this.timer.cancel();
    if (!this.isOn) return;
    this.timer.set(inMs, async () => {
      // Another display, or a raw program, may have drawn since.
      if (this.io.state.lastFrame !== last) return;
      await this.redraw(last).catch((error: unknown) => {
        this.#set(last, HOUR_MS);
        notify(this.onError, error);
      });
    });
  }
}
