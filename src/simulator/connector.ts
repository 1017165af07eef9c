import type { Level } from '../core/program.js';
import type { Chip } from './chips/chip.js';
import type { Faults } from './options.js';
import type { Drive, InputPin, PanelPins } from './pins.js';
import type { SerialInterface } from './chips/serial-interface.js';

/** The wires between host and chip, and what goes wrong with them. */
export class Connector implements PanelPins {
  faults: Faults = {};
  readonly #driven: Record<InputPin, Drive> = {
    pwr: 1,
    rst: undefined,
    cs: undefined,
    dc: undefined,
    sck: undefined,
    sda: undefined,
  };
  #state: 'off' | 'reset' | 'running' = 'off';
  #poweredUp = false;

  constructor(
    private readonly chip: Chip,
    private readonly serial: SerialInterface,
    private readonly busyLevel: Level,
    private readonly threeWire: boolean,
  ) {}

  setFaults(faults: Faults): void {
    this.chip.catchUp();
    this.faults = faults;
    this.serial.threeWire = this.threeWire !== (faults.wrongInterfaceSwitch ?? false);
    this.#followControlLines();
  }

  set(pin: InputPin, level: Drive): void {
    const before = this.#driven[pin];
    if (level === before) return;
    this.#driven[pin] = level;
    if (pin === 'sda') return;
    this.chip.catchUp();
    if (pin !== 'sck') this.#followControlLines();
    else if (level === 1) this.#rise(this.#driven.sda);
    else if (before === 1) this.serial.fall();
  }

  shift(bytes: ArrayLike<number>, hz: number): void {
    if (bytes.length === 0) return;
    this.set('sck', 0);
    this.chip.catchUp();
    const whole = bytes instanceof Uint8Array ? bytes : Uint8Array.from(bytes);
    this.#driven.sda = bitOf(whole[whole.length - 1] ?? 0, 0);
    if (this.faults.clockNotWired) return;
    if (!this.faults.dataNotWired && this.serial.takeWhole(whole, hz)) return;
    for (const byte of whole) {
      for (let bit = 7; bit >= 0; bit--) {
        this.#rise(bitOf(byte, bit), hz);
        this.serial.fall();
      }
    }
  }

  busy(): Drive {
    const { noPanel, busyFloating, busyStuckHigh, busyStuckLow } = this.faults;
    this.chip.catchUp();
    if (busyStuckHigh) return 1;
    if (busyStuckLow) return 0;
    if (noPanel || busyFloating) return undefined;
    // An unpowered chip's protection diodes hold the line down against a pull-up.
    if (this.#state === 'off') return 0;
    const { busy, asleep, busyWhileAsleep } = this.chip;
    const active = this.#state === 'reset' || busy || (asleep && busyWhileAsleep);
    return active === (this.busyLevel === 1) ? 1 : 0;
  }

  sda(): Drive {
    this.chip.catchUp();
    return this.#answersPass ? this.serial.output() : undefined;
  }

  get #answersPass(): boolean {
    return !this.faults.readsBlocked && !this.faults.dataNotWired;
  }

  #rise(sda: Drive, hz?: number): void {
    if (this.faults.clockNotWired) return;
    const level = this.faults.dataNotWired ? 1 : (sda ?? 1);
    this.serial.rise(level, sda !== undefined && this.#answersPass, hz);
  }

  /** Undriven, RST, CS and DC rest high, and PWR low. */
  #followControlLines(): void {
    const { faults } = this;
    const { pwr, rst, cs, dc } = this.#driven;
    if (pwr !== 1 || faults.noPanel || faults.powerLow) this.#enter('off');
    else this.#enter(rst === 0 && !faults.resetNotWired ? 'reset' : 'running');
    this.serial.select(this.#state === 'running' && cs === 0 && !faults.csNotWired);
    this.serial.dc = faults.dcStuckLow || (dc === 0 && !faults.dcStuck) ? 0 : 1;
  }

  #enter(state: 'off' | 'reset' | 'running'): void {
    if (state === this.#state) return;
    if (this.#state === 'off') this.#poweredUp = true;
    this.#state = state;
    if (state !== 'running') {
      this.chip.halt(state === 'off' ? 'A loss of power' : 'A reset');
      return;
    }
    this.chip.start(this.#poweredUp);
    this.#poweredUp = false;
  }
}

export function bitOf(word: number, bit: number): Level {
  return (word >> bit) & 1 ? 1 : 0;
}
