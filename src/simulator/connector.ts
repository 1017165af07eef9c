import type { Chip, Surroundings } from './chips/chip.js';
import { SerialInterface } from './chips/serial-interface.js';
import type { Faults } from './options.js';
import { bitOf, type Drive, type InputPin, type PanelPins } from './pins.js';

/** A pulse of exactly a limit is within it, whatever the clock's sums round to. */
const ROUNDING_MS = 1e-3;

/** The wires between the host and the panel's one or two chips, and what goes wrong with them. */
export class Connector implements PanelPins {
  faults: Faults = {};
  readonly #driven: Partial<Record<InputPin, Drive>> = { pwr: 1 };
  readonly #serials: readonly SerialInterface[];
  #state: 'off' | 'reset' | 'running' = 'off';
  #poweredUp = false;
  #resetLowSince: number | undefined;
  /** Reset pulses since the chip was last selected, and whether it has had all that it wants. */
  #pulses = 0;
  #isListening: boolean;

  constructor(
    private readonly chips: readonly Chip[],
    private readonly around: Omit<Surroundings, 'isSecond'>,
    private readonly threeWire: boolean,
  ) {
    this.#isListening = !around.variations.resetPulses;
    this.#serials = chips.map((chip) => new SerialInterface(chip, around));
  }

  /** Brings the chips up to the present, and returns them. */
  catchUp(): readonly Chip[] {
    for (const chip of this.chips) chip.catchUp();
    return this.chips;
  }

  setFaults(faults: Faults): void {
    this.catchUp();
    this.faults = faults;
    this.#followControlLines();
  }

  set(pin: InputPin, level: Drive): void {
    const { [pin]: before, sda } = this.#driven;
    if (level === before) return;
    this.#driven[pin] = level;
    if (pin === 'sda') return;
    this.catchUp();
    if (pin !== 'sck') this.#followControlLines();
    else if (!this.faults.clockNotWired) {
      const bit = this.faults.dataNotWired ? 1 : (sda ?? 1);
      for (const serial of this.#serials) {
        if (level === 1) serial.rise(bit, sda !== undefined && this.#answersPass);
        else if (before === 1) serial.fall();
      }
    }
  }

  shift(bytes: ArrayLike<number>, hz: number): void {
    if (bytes.length === 0) return;
    this.set('sck', 0);
    this.catchUp();
    const sent = bytes instanceof Uint8Array ? bytes : Uint8Array.from(bytes);
    this.#driven.sda = bitOf(sent.at(-1) ?? 0, 0);
    if (this.faults.clockNotWired) return;
    const arriving = this.faults.dataNotWired ? sent.map(() => 0xff) : sent;
    for (const serial of this.#serials) serial.shift(arriving, this.#answersPass, hz);
  }

  busy(): Drive {
    const { noPanel, busyFloating, busyStuckHigh, busyStuckLow } = this.faults;
    this.catchUp();
    if (busyStuckHigh) return 1;
    if (busyStuckLow) return 0;
    if (noPanel || busyFloating) return undefined;
    // An unpowered chip's protection diodes hold the line down against a pull-up.
    if (this.#state === 'off') return 0;
    const active = this.#state === 'reset' || this.chips.some((chip) => chip.holdsBusyLine);
    if (active !== (this.around.panel.busyLevel === 1)) return 0;
    return this.around.variations.busyNeedsPullUp ? undefined : 1;
  }

  sda(): Drive {
    this.catchUp();
    if (!this.#answersPass) return undefined;
    const [first, second] = this.#serials.map((serial) => serial.output());
    if (this.around.panel.bonding.twoSelects && first !== undefined && second !== undefined) {
      this.around.report('contention', 'Both chips were selected for a read.');
    }
    return first ?? second;
  }

  get #answersPass(): boolean {
    return !this.faults.readsBlocked && !this.faults.dataNotWired;
  }

  /** Undriven, RST, the selects and DC rest high, and PWR low. */
  #followControlLines(): void {
    const { faults } = this;
    const { pwr, rst, cs, cs2, dc } = this.#driven;
    if (pwr !== 1 || faults.noPanel || faults.powerLow) this.#enter('off');
    else this.#followReset(rst === 0 && !faults.resetNotWired);
    if (cs === 0) this.#pulses = 0;
    const isReached = this.#state === 'running' && this.#isListening && !faults.csNotWired;
    for (const [index, serial] of this.#serials.entries()) {
      const select = index > 0 && this.around.panel.bonding.twoSelects ? cs2 : cs;
      serial.threeWire = this.threeWire !== (faults.wrongInterfaceSwitch ?? false);
      serial.select(isReached && select === 0);
      serial.dc = faults.dcStuckLow || (dc === 0 && !faults.dcStuck) ? 0 : 1;
    }
  }

  #followReset(isLow: boolean): void {
    const { now, variations } = this.around;
    const { shortestResetMs = 0, resetCutsPowerMs = Infinity, resetPulses = 1 } = variations;
    if (isLow) this.#resetLowSince ??= now();
    if (this.#resetLowSince !== undefined) {
      const lowMs = now() - this.#resetLowSince;
      if (lowMs + ROUNDING_MS >= shortestResetMs) this.#enter('reset');
      if (isLow) return;
      this.#resetLowSince = undefined;
      if (lowMs - ROUNDING_MS > resetCutsPowerMs) {
        [this.#poweredUp, this.#isListening, this.#pulses] = [true, false, 0];
      } else if (this.#state === 'reset') this.#isListening = ++this.#pulses >= resetPulses;
    }
    this.#enter('running');
  }

  #enter(state: 'off' | 'reset' | 'running'): void {
    if (state === this.#state) return;
    if (this.#state === 'off') this.#poweredUp = true;
    this.#state = state;
    for (const chip of this.chips) {
      if (state === 'running') chip.start(this.#poweredUp);
      else chip.halt(state === 'off' ? 'A loss of power' : 'A reset');
    }
    if (state === 'running') this.#poweredUp = false;
  }
}
