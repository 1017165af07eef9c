import {
  EpaperError,
  type Bridge,
  type Display,
  type DisplayOptions,
  type openBridge,
  type Panel,
  type RequestOptions,
} from '../../index.js';
import type { SimulateOptions, Simulation } from '../../simulator/index.js';
import { checkedObject, differs } from '../attributes.js';
import type { Connection } from '../events.js';
import { cancelled, loaded, unlessCancelled } from './failures.js';
import type { PanelSettings } from './settings.js';

/** `via`, `kind` and `pins` override the element's attributes. */
export interface ConnectOptions extends RequestOptions {
  /** A `USBDevice` or `SerialPort` to open, in place of the chooser. */
  readonly device?: Parameters<typeof openBridge>[0] | undefined;
  /** An open bridge. The element closes it when it disconnects. */
  readonly bridge?: Bridge | undefined;
}

/** A `Display`, and what it was made from. */
export interface Target {
  display: Display;
  options: DisplayOptions;
  readonly panel: Panel;
  readonly bridge: Bridge;
  readonly simulation: Simulation | undefined;
  /** How much faster than the wall clock the bridge's time runs. */
  readonly speed: number;
  readonly simulatorOptions: SimulateOptions;
}

const DEFAULT_SPEED = 10;

export function loadDriver(): Promise<typeof import('./driver.js')> {
  return loaded(import('./driver.js'));
}

/** Owns the connection: a device when there is one, and the simulator when there is none. */
export class Link {
  connection: Connection = 'simulated';
  bridge: Bridge | undefined;
  target: Target | undefined;

  readonly #host: PanelSettings;
  readonly #onChange: () => void;
  #attempt: Promise<boolean> | undefined;
  #closing: Promise<unknown> = Promise.resolve();
  /** Counts disconnections, so that a device which opens after one is let go again. */
  #epoch = 0;

  constructor(host: PanelSettings, onChange: () => void) {
    this.#host = host;
    this.#onChange = onChange;
  }

  async connect({ device, bridge, ...overrides }: ConnectOptions): Promise<void> {
    await this.#open(async () => {
      if (bridge) return bridge;
      const { openBridge, requestBridge } = await loadDriver();
      const options = { ...this.#bridgeOptions, ...overrides };
      return device ? openBridge(device, options) : requestBridge(options);
    });
  }

  async reconnect(): Promise<boolean> {
    if (this.bridge) return true;
    return this.#open(async () => (await loadDriver()).reconnectBridge(this.#bridgeOptions));
  }

  /** Lets a refresh end, leaves the panel asleep and frees the device. */
  async disconnect(): Promise<void> {
    this.#epoch++;
    await this.#release();
    if (!this.bridge && !this.#attempt) this.#set('simulated');
  }

  /** The `Display` for the next job. Callers take turns. */
  async targetFor(panel: Panel, signal: AbortSignal): Promise<Target> {
    await unlessCancelled(Promise.allSettled([this.#attempt]), signal);
    await this.#closing;
    if (this.connection === 'lost' && this.#host.autoConnect) await this.reconnect();
    await this.retireIfStale(panel);
    return (this.target ??= await this.#makeTarget(panel));
  }

  /** A `Display` that no longer fits the settings must not go on with its daily refresh. */
  async retireIfStale(panel: Panel | undefined): Promise<void> {
    const { target } = this;
    if (!target) return;
    const isSameWire = target.simulation
      ? !this.bridge && !differs(target.simulatorOptions, this.#simulatorOptions)
      : target.bridge === this.bridge;
    if (!isSameWire || target.panel !== panel) {
      this.target = undefined;
      await target.display.close({ keepBridge: !target.simulation });
    } else if (differs(target.options, this.#displayOptions)) {
      const { Display } = await loadDriver();
      await target.display.close({ keepBridge: true });
      try {
        target.options = this.#displayOptions;
        target.display = new Display(target.bridge, panel, target.options);
      } catch (error) {
        this.target = undefined;
        throw error;
      }
    }
  }

  get #bridgeOptions(): RequestOptions {
    const { via, bridgeKind, pins } = this.#host;
    return {
      via: via || undefined,
      kind: bridgeKind || undefined,
      pins: checkedObject('pins', pins),
    };
  }

  get #displayOptions(): DisplayOptions {
    return checkedObject('display-options', this.#host.displayOptions) ?? {};
  }

  get #simulatorOptions(): SimulateOptions & { speed: number } {
    const given = this.#host.simulatorOptions;
    return {
      threeWire: this.#displayOptions.threeWire,
      ...given,
      speed: given?.speed ?? DEFAULT_SPEED,
    };
  }

  async #makeTarget(panel: Panel): Promise<Target> {
    const { Display } = await loadDriver();
    const options = this.#displayOptions;
    const simulatorOptions = this.#simulatorOptions;
    let { bridge } = this;
    let simulation: Simulation | undefined;
    if (this.connection === 'lost') {
      const message = 'The bridge was unplugged. Plug it in and connect again.';
      throw new EpaperError('disconnected', message);
    }
    if (!bridge) {
      const { simulate } = await loaded(import('../../simulator/index.js'));
      simulation = simulate(panel, simulatorOptions);
      bridge = simulation.bridge;
    }
    const speed = simulation ? simulatorOptions.speed : 1;
    const display = new Display(bridge, panel, options);
    return { display, options, panel, bridge, simulation, simulatorOptions, speed };
  }

  #open(open: () => Promise<Bridge | undefined>): Promise<boolean> {
    const epoch = this.#epoch;
    const before = this.#attempt?.catch(() => undefined);
    const attempt = (async () => {
      await before;
      // The user may choose the device that is open now.
      await (this.bridge ? this.#release() : this.#closing);
      return this.#adopt(open, epoch);
    })().finally(() => {
      if (this.#attempt === attempt) this.#attempt = undefined;
    });
    return (this.#attempt = attempt);
  }

  async #adopt(open: () => Promise<Bridge | undefined>, epoch: number): Promise<boolean> {
    const wasLost = this.connection === 'lost';
    this.#set('connecting');
    try {
      const bridge = await open();
      if (epoch !== this.#epoch) {
        await bridge?.close();
        throw cancelled();
      }
      this.bridge = bridge;
      void bridge?.closed.then(() => this.#onClosed(bridge));
      return !!bridge;
    } finally {
      const without = wasLost && epoch === this.#epoch ? 'lost' : 'simulated';
      this.#set(this.bridge ? 'connected' : without);
    }
  }

  #onClosed(bridge: Bridge): void {
    if (this.bridge !== bridge) return;
    void this.#release();
    this.#set('lost');
  }

  #release(): Promise<unknown> {
    const { target, bridge } = this;
    this.target = undefined;
    this.bridge = undefined;
    const closed = Promise.resolve(target?.display.close()).then(() => bridge?.close());
    return (this.#closing = Promise.all([this.#closing, closed]));
  }

  #set(connection: Connection): void {
    if (this.connection === connection) return;
    this.connection = connection;
    this.#onChange();
  }
}
