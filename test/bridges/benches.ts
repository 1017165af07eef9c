import { openCh341 } from '../../src/bridges/ch341/bridge.js';
import { openBridge } from '../../src/bridges/open.js';
import type { Bridge } from '../../src/core/bridge.js';
import { simulate, type VirtualPanel } from '../../src/simulator/index.js';
import { ch341WithPanel } from '../rigs/ch341/index.js';
import { stopHostTimeouts } from '../rigs/rp2040/in-test.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';

/** A real bridge driver, on a model of its hardware, in front of a simulated panel. */
export interface Bench {
  bridge: Bridge;
  panel: VirtualPanel;
  /** The hardware's time in ms. */
  now(): number;
  /** What the panel, or the model of the bridge, has objected to. */
  violations(): unknown[];
  unplug(): void;
}

type Plug = (panelOrId, panelOptions?: object) => Promise<Bench>;

/** The pin of the second chip select, for a panel that has one. */
const secondSelect = (panelOrId, cs2: number) => (panelOrId.bonding?.twoSelects ? { cs2 } : {});

const simulator: Plug = async (panelOrId, options) => {
  const { bridge, panel, unplug } = simulate(panelOrId, options);
  const origin = bridge.now();
  return {
    bridge,
    panel,
    unplug,
    now: () => bridge.now() - origin,
    violations: () => panel.violations,
  };
};

const ch341: Plug = async (panelOrId, options) => {
  const pins = secondSelect(panelOrId, 8);
  const { device, clock, panel, violations } = ch341WithPanel(panelOrId, {
    wiring: pins,
    ...options,
  });
  return {
    bridge: await openCh341(device, { clock, pins }),
    panel,
    now: clock.now,
    violations: () => [...violations, ...panel.violations],
    unplug: () => device.unplug(),
  };
};

const PICO_PWR = 14;

const rp2040 =
  (handle: 'usbDevice' | 'serialPort'): Plug =>
  async (panelOrId, options) => {
    stopHostTimeouts();
    const wiring = { pwr: PICO_PWR, ...secondSelect(panelOrId, 15) };
    const { pico, panel } = await picoWithPanel(panelOrId, { ...options, wiring });
    return {
      bridge: await openBridge(pico[handle](), { pins: wiring }),
      panel,
      now: pico.now,
      violations: () => [...pico.violations, ...panel.violations],
      unplug: () => pico.unplug(),
    };
  };

/** Every bridge. End a test with `unplug()`, which stops the model. */
export const BENCHES = {
  simulator,
  CH341A: ch341,
  'RP2040 over USB': rp2040('usbDevice'),
  'RP2040 over serial': rp2040('serialPort'),
};
