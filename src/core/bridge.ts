import type { Level, Program } from './program.js';

/** How a bridge clocks the bytes of a program out. */
export interface SpiSettings {
  /** The clock not to exceed when writing. Reads always run at 2 MHz or less. */
  readonly hz: number;
  /** 9-bit words that carry DC as their first bit. */
  readonly threeWire: boolean;
  /** Raise chip select after every byte, not once for each burst. */
  readonly selectPerByte: boolean;
  /** Keep chip select low from an opcode to its last data byte. `selectPerByte` overrides it. */
  readonly selectPerCommand?: boolean | undefined;
}

export const DEFAULT_SPI: SpiSettings = { hz: 4_000_000, threeWire: false, selectPerByte: false };

/** The options of `Bridge.run`. */
export interface RunOptions {
  /** Defaults to 4 MHz, four wires, one select for each burst. */
  readonly spi?: SpiSettings;
  /** Stops the program with `aborted`, between steps or within long data, never within a wait. */
  readonly signal?: AbortSignal | undefined;
  /** Called as the commands' data goes out, with the share sent, from 0 to 1. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** What a program read from the panel. */
export interface RunResult {
  /** One entry for each `read` step, in order. */
  readonly reads: readonly Uint8Array[];
  /** One entry for each `sample` step, in order. */
  readonly samples: readonly Level[];
}

/** What a bridge is, and what it can do. */
export interface BridgeInfo {
  /** The kind of hardware. `rp2040` stands for an RP2350 too. */
  readonly kind: 'ch341' | 'rp2040' | 'simulator';
  /** For people, such as "Raspberry Pi Pico over WebUSB". */
  readonly name: string;
  /** The USB serial number, on a device that has one. */
  readonly serialNumber?: string | undefined;
  /** The real write clock at the default setting, on a bridge that knows it. */
  readonly spiHz?: number | undefined;
  /** Whether BUSY can be sampled under a pull-down too, which shows a floating line. */
  readonly canPull: boolean;
  /** Whether a PWR pin is mapped. */
  readonly hasPower: boolean;
  /** Whether a second chip select is mapped, so that programs may hold `select` steps. */
  readonly hasSecondSelect?: boolean | undefined;
  /** The release of the bridge's firmware, counted from 1, on a bridge that has any. */
  readonly firmwareVersion?: number | undefined;
  /** The microcontroller, on a bridge that runs the firmware. */
  readonly chip?: 'rp2040' | 'rp2350' | undefined;
}

/** Runs programs on the wire and knows nothing about panels. */
export interface Bridge {
  /** What it is, and what it can do. */
  readonly info: BridgeInfo;
  /**
   * Calls queue. No step runs after one that failed, and the rejection is an `EpaperError`, with
   * `step` when a wait failed. The bridge stays usable unless the code is `disconnected`.
   */
  run(program: Program, options?: RunOptions): Promise<RunResult>;
  /** Lets the running program end, runs an armed power-down, and frees the device. Never rejects. */
  close(): Promise<void>;
  /** Settles when the bridge has been closed or unplugged. */
  readonly closed: Promise<void>;
  /** The time in ms since 1970, on a bridge that keeps its own, as the simulator does. */
  readonly now?: () => number;
  /** On such a bridge: calls `task` once `ms` have passed by `now`. Returns a way to cancel that. */
  readonly setTimer?: (ms: number, task: () => void) => () => void;
}
