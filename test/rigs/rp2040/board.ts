import type { PanelPins } from '../../../src/simulator/pins.js';
import { Bus } from './bus.js';
import { Stop, type Chip, type ChipModel } from './chip.js';
import { Connector } from './connector.js';
import { Endpoints } from './endpoints.js';
import { checkClockOrder, checkResets, checkTimerTick } from './power.js';
import { MS, USB } from './registers.js';
import { Rp2040 } from './rp2040.js';
import { Rp2350 } from './rp2350.js';
import { Spi } from './spi.js';
import { UsbController } from './usb-controller.js';
import type { Report } from './violations.js';
import type { Wiring } from './wirings.js';

export interface BoardOptions {
  readonly chip?: ChipModel;
  /** 1 is an RP2040 of stepping B0 or B1 behind a busy hub; 2, the default, is B2. */
  readonly revision?: 1 | 2;
  /** The unique id, of an RP2040's flash chip or of an RP2350 itself, as 16 hex digits. */
  readonly flashId?: string;
  readonly wiring?: Partial<Wiring>;
  /** Idle SPI clock periods between frames in mode 0. */
  readonly frameGap?: number;
  /** From a call in the page to its first packet. */
  readonly latencyMs?: number;
}

/** One run of the firmware, from reset to reset: the chip, its checks and its wires. */
export class Board {
  readonly chip: Chip;
  readonly connector: Connector;
  readonly usb: UsbController;
  readonly bus: Bus;

  constructor(
    flash: Uint8Array,
    pins: PanelPins,
    report: Report,
    options: BoardOptions & { wiring: Wiring },
  ) {
    const { revision = 2, flashId = 'e660583883265d2a', frameGap = 1.5, latencyMs = 1 } = options;
    const chip = (this.chip =
      options.chip === 'rp2350' ? new Rp2350(report) : new Rp2040(report, revision));
    const blocks = chip.map.spi.map((base, index) => {
      return (chip.peripherals[base >>> 12] = new Spi(chip, index, frameGap));
    });
    this.usb = chip.peripherals[USB >>> 12] = new UsbController(chip);
    this.bus = new Bus(chip, new Endpoints(chip, this.usb), latencyMs * MS);
    this.connector = new Connector(chip, blocks, options.wiring, pins);
    this.#watchdog.onWatchdogTrigger = () => {
      throw new Stop(chip instanceof Rp2350 && chip.wantsBootsel ? 'bootsel' : 'watchdog');
    };
    checkResets(chip);
    checkClockOrder(chip);
    checkTimerTick(chip);
    chip.boot(flash, flashId);
  }

  get #watchdog() {
    return this.chip.findPeripheral(this.chip.map.watchdog);
  }

  /** How long the panel's wires and the bus have both been unused, in ms. */
  get quietMs() {
    return (this.chip.clock.nanos - Math.max(this.connector.lastUsed, this.bus.lastUsed)) / MS;
  }

  /** Takes over what outlives a watchdog reset. */
  inherit(previous: Board) {
    this.chip.sram.set(previous.chip.sram.subarray(0, -256));
    this.#watchdog.scratchData.set(previous.#watchdog.scratchData);
    this.#watchdog.reason = previous.#watchdog.reason;
  }
}
