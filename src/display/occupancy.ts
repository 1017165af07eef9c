import type { Bridge } from '../core/bridge.js';
import type { Panel } from '../core/panel.js';
import { Queue } from '../core/queue.js';
import { Alarm } from './alarm.js';
import type { Shown } from './choose-mode.js';

/** A picture that arrived, who drew it, and when. */
export interface Arrival extends Shown {
  readonly by: object;
  readonly panel: Panel;
  readonly at: number;
  /** A refresh has failed since, and may have changed the glass. */
  isUncertain?: boolean;
}

/** What all the displays that were made for one bridge share, since it has only one panel. */
export class Occupancy {
  readonly queue = new Queue();
  readonly lateCutOff: Alarm;
  last: Arrival | undefined;

  constructor(bridge: Bridge) {
    this.lateCutOff = new Alarm(this.queue, bridge.closed, 'idle');
  }
}

const occupancies = new WeakMap<Bridge, Occupancy>();

export function occupancyOf(bridge: Bridge): Occupancy {
  const occupancy = occupancies.get(bridge) ?? new Occupancy(bridge);
  occupancies.set(bridge, occupancy);
  return occupancy;
}
