import type { Bridge } from '../core/bridge.js';
import type { Panel } from '../core/panel.js';
import { Queue } from '../core/queue.js';
import type { Shown } from './choose-mode.js';

/** Runs a task once, later. Setting it again replaces the task. */
export class Alarm {
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `idle` alarms let a Node process end before they ring. */
  constructor(private readonly priority: 'idle' | 'held') {}

  get pending(): boolean {
    return this.#timer !== undefined;
  }

  set(ms: number, task: () => void): void {
    this.cancel();
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      task();
    }, ms);
    if (this.priority === 'idle') (this.#timer as { unref?: () => void }).unref?.();
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}

/** What all the displays that were made for one bridge share, since it has only one panel. */
export class Occupancy {
  readonly queue = new Queue();
  readonly dailyRefresh = new Alarm('held');
  readonly lateCutOff = new Alarm('idle');
  /** The last picture that is known to have arrived, who drew it, and when. */
  last: (Shown & { by: object; panel: Panel; at: number }) | undefined;
}

const occupancies = new WeakMap<Bridge, Occupancy>();

export function occupancyOf(bridge: Bridge): Occupancy {
  const known = occupancies.get(bridge);
  if (known) return known;
  const occupancy = new Occupancy();
  occupancies.set(bridge, occupancy);
  void bridge.closed.then(() => {
    occupancy.dailyRefresh.cancel();
    occupancy.lateCutOff.cancel();
  });
  return occupancy;
}
