import { checkedFields } from '../core/arguments.js';
import type { Bridge } from '../core/bridge.js';
import type { Panel } from '../core/panel.js';
import { SimulatedBridge } from './bridge/bridge.js';
import { Clock } from './bridge/clock.js';
import type { GlassImage } from './glass/glass.js';
import { checkRange, type Faults, type PanelOptions } from './options.js';
import type { Violation } from './violations.js';
import { VirtualPanel } from './virtual-panel.js';

/** The options of `simulate`. */
export interface SimulateOptions extends PanelOptions {
  /** Runs against real time, this many times as fast. Without it, waits take no real time. */
  readonly speed?: number | undefined;
}

/** A simulated panel and its bridge. */
export interface Simulation {
  /** Has pull resistors, a PWR pin, two chip selects and a clock of its own. */
  readonly bridge: Bridge;
  /** The state of the chip, and its pins. */
  readonly panel: VirtualPanel;
  /** What would have failed on a real panel, or harmed it. The array grows as it happens. */
  readonly violations: Violation[];
  /** What the glass shows. It changes as a refresh ends. */
  readonly glass: () => GlassImage;
  /** Lets time pass at once. */
  readonly advance: (ms: number) => void;
  /** Replaces the faults in force; `{}` mends the wiring. */
  readonly setFaults: (faults: Faults) => void;
  /** Pulls the bridge's cable, which also cuts the panel's power. */
  readonly unplug: () => void;
}

/** A simulated panel behind a bridge of its own. */
export function simulate(panelOrId: Panel | string, options: SimulateOptions = {}): Simulation {
  checkedFields('options', options, { speed: 'number', faults: 'object', threeWire: 'boolean' });
  checkRange('speed', options.speed, 0.001, 1e6);
  const clock = new Clock(options.speed ?? 0);
  const panel = new VirtualPanel(panelOrId, { ...options, now: clock.now });
  const bridge = new SimulatedBridge(panel, clock);
  return {
    bridge,
    panel,
    get violations() {
      return panel.violations;
    },
    glass: () => panel.glass(),
    advance: (ms) => {
      checkRange('advance', ms, 0, Number.MAX_SAFE_INTEGER);
      clock.skip(ms);
      // Whoever holds the list of violations sees what the time brought.
      panel.pins.busy();
    },
    setFaults: (faults) => panel.setFaults(faults),
    unplug: () => bridge.unplug(),
  };
}
