import { bridgeSupport, reconnectBridge, requestBridge, type Bridge } from 'epaper-panel';
import type { EpaperPanel } from 'epaper-panel/element';
import type { Faults } from 'epaper-panel/simulator';
import type { PanelLibrary } from '../panels/library.js';
import { problemOf, type Problem } from '../problem.js';
import type { Store } from '../store.js';
import { bridgeOptions } from './options.js';

export type Via = 'usb' | 'serial';

/** Connects the element to a real bridge, or leaves it on the simulator. */
export class Connection {
  readonly support = bridgeSupport();
  connecting = false;
  /** How the last bridge was reached. */
  via: Via = 'usb';
  problem: Problem | undefined;
  simulatedFault: keyof Faults | undefined;
  #openedWith = '';
  readonly #store: Store;
  readonly #element: EpaperPanel;
  readonly #library: PanelLibrary;

  constructor(store: Store, element: EpaperPanel, library: PanelLibrary) {
    this.#store = store;
    this.#element = element;
    this.#library = library;
    element.addEventListener('epaper-connection', () => store.changed());
  }

  get options() {
    return bridgeOptions(this.#store.settings, this.#library.panel);
  }

  /** The ways in which this browser can reach the chosen board, best first. */
  get ways(): Via[] {
    const ways: Via[] = this.options.kind === 'rp2040' ? ['usb', 'serial'] : ['usb'];
    return ways.filter((via) => this.support[via]);
  }

  /** A bridge takes its pins as it opens, so another board or a second select needs it again. */
  get hasStalePins(): boolean {
    return !!this.#element.bridge && this.#openedWith !== JSON.stringify(this.options);
  }

  /** Takes a device that the user granted before, unless they ask for the chooser. */
  connect(via: Via, { choose = false } = {}): Promise<boolean> {
    const options = { ...this.options, via };
    this.clearProblem();
    return this.#open(via, async () => {
      const granted = choose ? undefined : await reconnectBridge(options);
      return granted ?? requestBridge(options);
    });
  }

  /** Connects with no chooser, if a granted device is plugged in. */
  reconnect(via: Via): Promise<boolean> {
    return this.#open(via, () => reconnectBridge({ ...this.options, via }));
  }

  clearProblem(): void {
    this.problem = undefined;
    this.#store.changed();
  }

  simulateFault(fault: keyof Faults | undefined): void {
    this.simulatedFault = fault;
    this.#element.simulatorOptions = { faults: fault ? { [fault]: true } : {} };
    this.#store.changed();
  }

  async #open(via: Via, open: () => Promise<Bridge | undefined>): Promise<boolean> {
    if (this.connecting) return false;
    this.connecting = true;
    try {
      if (this.#element.bridge) await this.#element.disconnect();
      this.#openedWith = JSON.stringify(this.options);
      const bridge = await open();
      if (!bridge) return false;
      this.via = via;
      this.problem = undefined;
      await this.#element.connect({ bridge });
      // Makes the display now, so that a rest left from an earlier visit shows before a send.
      await this.#element.run(() => Promise.resolve());
      return true;
    } catch (error) {
      this.problem = problemOf(error);
      return false;
    } finally {
      this.connecting = false;
      this.#store.changed();
    }
  }
}
