import { bridgeSupport, reconnectBridge, requestBridge } from 'epaper-panel';
import type { EpaperPanel } from 'epaper-panel/element';
import type { Faults } from 'epaper-panel/simulator';
import { messageOf, type Store } from '../store.js';
import { movedPins } from './pinouts.js';

export type Via = 'usb' | 'serial';

/** Connects the element to a real bridge, or leaves it on the simulator. */
export class Connection {
  readonly support = bridgeSupport();
  connecting = false;
  problem: string | undefined;
  simulatedFault: keyof Faults | undefined;
  readonly #store: Store;
  readonly #element: EpaperPanel;

  constructor(store: Store, element: EpaperPanel) {
    this.#store = store;
    this.#element = element;
    element.addEventListener('epaper-connection', () => store.changed());
  }

  /** The ways in which this browser can reach the chosen board, best first. */
  get ways(): Via[] {
    const ways: Via[] = this.#store.settings.board === 'rp2040' ? ['usb', 'serial'] : ['usb'];
    return ways.filter((via) => this.support[via]);
  }

  /** Takes a device that the user granted before, unless they ask for the chooser. */
  async connect(via: Via, { choose = false } = {}): Promise<boolean> {
    const { settings } = this.#store;
    const options = { via, kind: settings.board, pins: movedPins(settings) };
    this.connecting = true;
    this.report(undefined);
    try {
      if (this.#element.bridge) await this.#element.disconnect();
      const granted = choose ? undefined : await reconnectBridge(options);
      await this.#element.connect({ bridge: granted ?? (await requestBridge(options)) });
      // Makes the display now, so that a rest left from an earlier visit shows before a send.
      await this.#element.run(() => Promise.resolve());
      return true;
    } catch (error) {
      this.problem = messageOf(error);
      return false;
    } finally {
      this.connecting = false;
      this.#store.changed();
    }
  }

  report(problem: string | undefined): void {
    this.problem = problem;
    this.#store.changed();
  }

  simulateFault(fault: keyof Faults | undefined): void {
    this.simulatedFault = fault;
    this.#element.simulatorOptions = { faults: fault ? { [fault]: true } : {} };
    this.#store.changed();
  }
}
