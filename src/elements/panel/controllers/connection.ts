import { abortError, untilAborted } from '../../../core/abort.js';
import type { Bridge } from '../../../core/bridge.js';
import { EpaperError } from '../../../core/errors.js';
import { Queue } from '../../../core/tasks.js';
import type { Display, DisplayOptions, openBridge, Panel, RequestOptions } from '../../../index.js';
import type { SimulateOptions, Simulation } from '../../../simulator/index.js';
import { checkedObject, differs, numberOrWord } from '../../attributes.js';
import type { Connection } from '../../events.js';
import { importFailed } from '../errors.js';
import type { PanelSettings } from '../settings.js';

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
  readonly simulation: Simulation | undefined;
  readonly simulatorOptions: SimulateOptions;
  /** How much faster than the wall clock the bridge's time runs. */
  readonly speed: number;
}

const DEFAULT_SPEED = 10;

export function loadDriver(): Promise<typeof import('./driver.js')> {
  return import('./driver.js').catch(importFailed);
}

/** Owns the `Display`: on a device when there is one, and on the simulator when there is none. */
export class ConnectionController {
  state: Connection = 'simulated';
  bridge: Bridge | undefined;
  /** The panel for which the user chose to send without checks. */
  uncheckedPanelId: string | undefined;

  #target: Target | undefined;
  /** Attempts take turns, since two at once could open the same device. */
  readonly #attempts = new Queue();
  #closing: Promise<unknown> = Promise.resolve();
  /** Counted, so that a device which opens after a `disconnect()` is let go again. */
  #disconnects = 0;
  #plugging: AbortController | undefined;

  constructor(
    private readonly host: PanelSettings,
    private readonly onChange: () => void,
    private readonly onPluggedIn: () => void,
  ) {}

  async connect({ device, bridge, ...overrides }: ConnectOptions): Promise<void> {
    await this.#open({ replace: true }, async () => {
      if (bridge) return bridge;
      const { openBridge, requestBridge } = await loadDriver();
      const options = { ...this.#bridgeOptions, ...overrides };
      return device ? openBridge(device, options) : requestBridge(options);
    });
  }

  reconnect(): Promise<boolean> {
    return this.#open({ replace: false }, async () =>
      (await loadDriver()).reconnectBridge(this.#bridgeOptions),
    );
  }

  async disconnect(): Promise<void> {
    this.#disconnects++;
    this.#plugging?.abort();
    this.uncheckedPanelId = undefined;
    await this.#release();
    if (!this.bridge && this.state !== 'connecting') this.#setState('simulated');
  }

  /** The target, unless it was made for another panel or connection. */
  existingTarget(panel: Panel | undefined): Target | undefined {
    const target = this.#target;
    const bridge = this.bridge ?? target?.simulation?.bridge;
    return target?.display.bridge === bridge && !differs(target?.display.panel, panel)
      ? target
      : undefined;
  }

  /** The target for the next job. Callers take turns. */
  async openTarget(panel: Panel, signal: AbortSignal): Promise<Target> {
    await untilAborted(
      this.#attempts.add(() => this.#closing),
      signal,
    );
    if (this.state === 'lost' && this.host.autoConnect) await this.reconnect();
    await this.closeStaleTarget(panel);
    return (this.#target ??= await this.#createTarget(panel));
  }

  /** A `Display` that no longer fits the settings must not go on with its daily refresh. */
  async closeStaleTarget(panel: Panel | undefined): Promise<void> {
    const target = this.#target;
    if (!target) return;
    const { display, simulation, simulatorOptions } = target;
    const isOtherSimulator = simulation && differs(simulatorOptions, this.#simulatorOptions);
    if (isOtherSimulator || !this.existingTarget(panel)) {
      this.#target = undefined;
      await display.close({ keepBridge: !simulation });
    } else if (differs(target.options, this.#displayOptions)) {
      const { Display } = await loadDriver();
      await display.close({ keepBridge: true });
      try {
        target.options = this.#displayOptions;
        target.display = new Display(display.bridge, display.panel, target.options);
      } catch (error) {
        this.#target = undefined;
        throw error;
      }
    }
  }

  get #bridgeOptions(): RequestOptions {
    const { via, bridgeKind, board, pins } = this.host;
    return {
      via: via || undefined,
      kind: bridgeKind || undefined,
      board: board || undefined,
      pins: checkedObject('pins', pins),
    };
  }

  /** Always the same function, since one written in a template is new on every render. */
  readonly #onDailyRefreshError = (error: unknown): void =>
    this.host.displayOptions?.onDailyRefreshError?.(error);

  get #displayOptions(): DisplayOptions {
    const given = checkedObject('display-options', this.host.displayOptions);
    const keepAwakeMs = numberOrWord(this.host.keepAwakeMs) as number | undefined;
    const options = { ...given, ...(keepAwakeMs !== undefined && { keepAwakeMs }) };
    if (typeof options.onDailyRefreshError !== 'function') return options;
    return { ...options, onDailyRefreshError: this.#onDailyRefreshError };
  }

  get #simulatorOptions(): SimulateOptions & { speed: number } {
    const given = this.host.simulatorOptions;
    const { threeWire } = this.#displayOptions;
    return { threeWire, ...given, speed: given?.speed ?? DEFAULT_SPEED };
  }

  async #createTarget(panel: Panel): Promise<Target> {
    const { Display } = await loadDriver();
    const options = this.#displayOptions;
    const simulatorOptions = this.#simulatorOptions;
    let { bridge } = this;
    let simulation: Simulation | undefined;
    if (this.state === 'lost') {
      const message = 'The bridge was unplugged. Plug it in and connect again.';
      throw new EpaperError('disconnected', message);
    }
    if (!bridge) {
      const { simulate } = await import('../../../simulator/index.js').catch(importFailed);
      simulation = simulate(panel, simulatorOptions);
      bridge = simulation.bridge;
      void bridge.closed.then(() => this.#onSimulatorClosed(simulation));
    }
    const display = new Display(bridge, panel, options);
    const speed = simulation ? simulatorOptions.speed : 1;
    return { display, options, simulation, simulatorOptions, speed };
  }

  #open(
    { replace }: { replace: boolean },
    open: () => Promise<Bridge | undefined>,
  ): Promise<boolean> {
    this.#listenForDevices();
    const disconnects = this.#disconnects;
    const isWanted = (): boolean => disconnects === this.#disconnects;
    return this.#attempts.add(async () => {
      if (this.bridge && !replace) return true;
      // The user may choose the device that is open now.
      await (this.bridge ? this.#release() : this.#closing);
      const wasLost = this.state === 'lost';
      this.#setState('connecting');
      try {
        const bridge = await open();
        if (!isWanted()) {
          await bridge?.close();
          throw abortError();
        }
        this.bridge = bridge;
        void bridge?.closed.then(() => this.#onClosed(bridge));
        return !!bridge;
      } finally {
        this.#setState(this.bridge ? 'connected' : wasLost && isWanted() ? 'lost' : 'simulated');
      }
    });
  }

  /** From the first attempt until `disconnect()`. Browsers announce granted devices only. */
  #listenForDevices(): void {
    this.#plugging?.abort();
    const { signal } = (this.#plugging = new AbortController());
    const { usb, serial } = navigator as Partial<Navigator>;
    for (const devices of [usb, serial]) {
      (devices as EventTarget | undefined)?.addEventListener('connect', this.onPluggedIn, {
        signal,
      });
    }
  }

  #onClosed(bridge: Bridge): void {
    if (this.bridge !== bridge) return;
    void this.#release();
    this.#setState('lost');
  }

  /** With `auto-connect`, an unplugged simulator is found again as a device would be. */
  #onSimulatorClosed(simulation: Simulation | undefined): void {
    if (this.host.autoConnect && this.#target?.simulation === simulation) void this.#release();
  }

  #release(): Promise<unknown> {
    const { bridge } = this;
    const closed = Promise.resolve(this.#target?.display.close()).then(() => bridge?.close());
    this.#target = this.bridge = undefined;
    return (this.#closing = this.#closing.then(() => closed));
  }

  #setState(state: Connection): void {
    if (this.state === state) return;
    this.state = state;
    this.onChange();
  }
}
