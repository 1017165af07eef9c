import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import type { PanelPins } from '../../../src/simulator/pins.js';
import { Board, type BoardOptions } from './board.js';
import { Stop, type ChipModel } from './chip.js';
import { NOTHING_WIRED } from './connector.js';
import { flashWith, isBootable } from './flash.js';
import { MS } from './registers.js';
import { BrowserSerialPort } from './serial-port.js';
import { Timeline } from './timeline.js';
import { BrowserUsbDevice } from './usb-device.js';
import { EnumerationError, UsbHost } from './usb-host.js';
import type { Report, Violation } from './violations.js';
import { READY_MADE, type Wiring } from './wirings.js';

export const shippedUf2 = () =>
  new Uint8Array(readFileSync(new URL('../../../firmware-bridge/firmware.uf2', import.meta.url)));

/** The first release's firmware, which boards in use may still have. It is for the RP2040 alone. */
export const release1Uf2 = () =>
  new Uint8Array(readFileSync(new URL('../../firmware/release-1/firmware.uf2', import.meta.url)));

export interface PicoOptions extends BoardOptions {
  /** The id of a ready-made board, which sets `chip` and `wiring` unless they are given. */
  readonly board?: string;
  /** Defaults to the shipped firmware. */
  readonly uf2?: Uint8Array;
  /** For a host in another process: idle time passes at this many times real time. */
  readonly speed?: number;
}

/** A longer silence on both the bus and the panel's wires is idleness. */
const WORKING_MS = 15;
const ATTACH_TIMEOUT_MS = 2000;

/**
 * A Raspberry Pi Pico, a Pico 2 or a ready-made board on a USB port. Emits `boot` with the chip before its first instruction,
 * `connect`, `disconnect`, and `bootsel`.
 */
export class Pico extends EventEmitter {
  /** Set this, and import a test file, to run its tests on the other chip. */
  static defaultChip: ChipModel = 'rp2040';

  readonly violations: Violation[] = [];
  readonly options: PicoOptions & { wiring: Wiring };
  readonly flash: Uint8Array;
  state: 'off' | 'running' | 'bootsel' | 'halted' = 'off';
  /** The latest attachment, for raw transfers. */
  usb: UsbHost;

  #board: Board | undefined;
  #pins = NOTHING_WIRED;
  /** The time at which the chip's own clock was zero. */
  #epoch = 0;
  #handles: { device: BrowserUsbDevice; port: BrowserSerialPort } | undefined;
  #timeline: Timeline;

  constructor(options: PicoOptions = {}) {
    super();
    const [chips, wiring] = READY_MADE[options.board ?? 'pico-epaper'];
    const chip = options.chip ?? (chips.length === 1 ? chips[0] : Pico.defaultChip);
    this.options = { ...options, chip, wiring: { ...wiring, ...options.wiring } };
    this.flash = flashWith(options.uf2 ?? shippedUf2(), chip);
    const machine = {
      now: this.now,
      run: (ms: number) => this.#run(ms),
      awaited: () => this.#board?.bus.pending === true,
      working: () => this.#board?.quietMs < WORKING_MS,
    };
    this.#timeline = new Timeline(machine, options.speed);
  }

  /** Simulated time in ms. It goes on across resets and replugs. */
  now = () => this.#epoch + (this.#board?.chip.clock.nanos ?? 0) / MS;

  get chip() {
    return this.#board?.chip;
  }

  advance(ms: number) {
    return this.#timeline.advance(ms);
  }

  /** Connects a panel. Do this before `plug`. */
  wire(pins: PanelPins) {
    this.#pins = pins;
  }

  usbDevice() {
    return this.#attached().device;
  }

  serialPort() {
    return this.#attached().port;
  }

  /** Powers up and enumerates. If that fails, `violations` says why. */
  async plug() {
    if (this.#board) throw new Error('The Pico is already plugged in.');
    // With no PWR line, the panel takes its power straight from the Pico.
    if (typeof this.options.wiring.pwr !== 'number') this.#pins.set('pwr', 1);
    await this.#boot();
  }

  /** Chromium hears of an unplug from two sides, and either may come first. */
  unplug(first: 'transfers' | 'event' = 'transfers') {
    this.#stop(first);
    this.#pins.set('pwr', undefined);
    this.state = 'off';
  }

  #attached() {
    if (this.#handles) return this.#handles;
    throw new Error(`The Pico is not attached: ${this.state}, ${JSON.stringify(this.violations)}`);
  }

  #report: Report = (kind, message) => {
    // A fault in a loop would otherwise fill the memory.
    if (this.violations.filter((each) => each.kind === kind).length < 5) {
      this.violations.push({ kind, message });
    }
  };

  async #boot(previous?: Board) {
    if (!isBootable(this.flash, this.options.chip)) {
      this.#report('boot-image', 'The boot ROM would not run this image.');
      return this.#enterBootsel();
    }
    const board = (this.#board = new Board(this.flash, this.#pins, this.#report, this.options));
    if (previous) board.inherit(previous);
    this.state = 'running';
    const usb = (this.usb = new UsbHost(board.bus, this.#timeline));
    this.emit('boot', board.chip);
    try {
      for (let waited = 0; !board.usb.pulledUp && this.#board === board; waited += 5) {
        if (waited > ATTACH_TIMEOUT_MS) throw new EnumerationError('The pull-up never came on.');
        await this.advance(5);
      }
      await usb.enumerate();
      await usb.configure();
    } catch (error) {
      if (!(error instanceof EnumerationError)) throw error;
      if (this.#board === board) this.#report('enumeration', error.message);
      return;
    }
    this.#handles = { device: new BrowserUsbDevice(usb), port: new BrowserSerialPort(usb) };
    this.emit('connect');
  }

  #enterBootsel() {
    this.state = 'bootsel';
    this.emit('bootsel');
  }

  #run(ms: number) {
    const board = this.#board;
    if (!board) return void (this.#epoch += ms);
    try {
      board.chip.run(ms * MS);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      this.#stop('transfers');
      if (error.reason === 'watchdog') void this.#boot(board);
      else if (error.reason === 'bootsel') this.#enterBootsel();
      else this.state = 'halted';
    }
  }

  #stop(first: 'transfers' | 'event') {
    const [board, handles] = [this.#board, this.#handles];
    if (!board) return;
    this.#epoch = this.now();
    this.#board = this.#handles = undefined;
    board.connector.release();
    const { usb } = this;
    const announce = () => {
      handles?.device.remove();
      handles?.port.remove();
      if (handles) this.emit('disconnect', handles.device);
    };
    const [now, later] =
      first === 'event' ? [announce, () => usb.detach()] : [() => usb.detach(), announce];
    now();
    setImmediate(later);
  }
}
