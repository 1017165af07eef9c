import type { Drive, InputPin, PanelPins } from '../../../src/simulator/pins.js';
import type { Chip } from './chip.js';
import { US, hook } from './registers.js';
import type { Spi } from './spi.js';
import type { Wiring } from './wirings.js';

export const NOTHING_WIRED: PanelPins = {
  set() {},
  shift() {},
  busy: () => undefined,
  sda: () => undefined,
};

const NONE: number[] = [];
const SPI_FUNCTION = 1;
const [SPI_CLOCK, SPI_TRANSMIT] = [2, 3];
const [GPIO_IN, GPIO_OUT] = [0x04, 0x10];
const [PULLS, INPUT_ENABLED, ISOLATED] = [0b1100, 1 << 6, 1 << 8];
/** A pull of about 50 kΩ needs this long to charge a ribbon and a jumper wire. */
const PULL_SETTLES = 5 * US;

/** The wires between the chip's pads and a panel. */
export class Connector {
  /** When the firmware last sent a frame or looked at a pin. */
  lastUsed = -Infinity;

  #outputs: { line: InputPin; gp: number; level: Drive }[];
  #pullChanged: number[] = [];
  #latched: Drive;
  #isLoading = true;
  #one = [0];
  #two = [0, 0];

  constructor(
    readonly chip: Chip,
    readonly blocks: Spi[],
    readonly wiring: Wiring,
    public pins: PanelPins,
  ) {
    const { pwr, rst, dc, din: sda, sck, cs, cs2 } = wiring;
    this.#outputs = Object.entries({ pwr, rst, dc, sda, sck, cs, cs2 })
      .filter(([, gp]) => typeof gp === 'number')
      .map(([line, gp]) => ({ line, gp, level: undefined }));

    const drive = () => this.#drive();
    const { ioBank0, padsBank0, sioOutputsEnd } = chip.map;
    hook(chip.sio, {
      written: (offset) => offset >= GPIO_OUT && offset < sioOutputsEnd && drive(),
    });
    hook(chip.findPeripheral(ioBank0), { written: drive });
    hook(chip.findPeripheral(padsBank0), {
      write: (offset, value) => this.#notePad(offset / 4 - 1, value),
      written: drive,
    });
    chip.beforeSioRead = (offset) => offset === GPIO_IN && this.#sense();
    for (const spi of blocks) {
      spi.onFormat = drive;
      spi.onFrame = (word, bits, hz) => this.#shift(spi, word, bits, hz);
    }
  }

  /** Lets go of every line, as a reset or a loss of power does. */
  release() {
    for (const { line } of this.#outputs.toReversed()) this.pins.set(line, undefined);
  }

  #spiOn(gp: number, role: number) {
    const routed = this.chip.gpio[gp].functionSelect === SPI_FUNCTION && gp % 4 === role;
    return routed ? this.blocks[(gp >> 3) & 1] : undefined;
  }

  #level(gp: number): Drive {
    const pin = this.chip.gpio[gp];
    if (pin.outputDisable || pin.padValue & ISOLATED) return undefined;
    if (this.#spiOn(gp, SPI_TRANSMIT)) return 0;
    if (pin.outputEnable) return pin.outputValue ? 1 : 0;
    return this.#spiOn(gp, SPI_CLOCK)?.idleLevel;
  }

  #drive() {
    for (const output of this.#outputs) {
      const staysHigh =
        output.level === 1 && this.#leaks(output.gp) && this.chip.gpio[output.gp].pulldownEnabled;
      const level = this.#level(output.gp) ?? (staysHigh ? 1 : undefined);
      if (level === output.level) continue;
      if (this.blocks.some((spi) => spi.busy)) {
        this.chip.report('mid-byte', `${output.line.toUpperCase()} moved while SPI was sending.`);
      }
      output.level = level;
      const isInverted = output.line === 'pwr' && this.wiring.pwrActiveLow;
      this.pins.set(output.line, isInverted && level !== undefined ? 1 - level : level);
    }
    this.#latchBusy();
  }

  #shift(spi: Spi, word: number, bits: number, hz: number) {
    const { pins, wiring } = this;
    this.lastUsed = this.chip.clock.nanos;
    if (
      this.#spiOn(wiring.sck, SPI_CLOCK) !== spi ||
      this.#spiOn(wiring.din, SPI_TRANSMIT) !== spi
    ) {
      return this.chip.report('spi-setup', `${spi.name} sent a frame, but not on SCK and DIN.`);
    }
    for (const gp of wiring.mustBeHigh ?? NONE) {
      if (this.#level(gp) !== 1)
        this.chip.report('board-pin', `GP${gp} is not high while SPI sends.`);
    }
    if (spi.idleLevel) pins.set('sck', 0);
    for (let bit = bits - 1; bit >= (bits & ~7); bit--) {
      pins.set('sda', (word >> bit) & 1);
      pins.set('sck', 1);
      pins.set('sck', 0);
    }
    this.#one[0] = this.#two[1] = word & 0xff;
    this.#two[0] = word >> 8;
    if (bits >= 8) pins.shift(bits === 16 ? this.#two : this.#one, hz);
  }

  /** Erratum E9: with its input on, an RP2350's pad leaks enough to hold a high line high. */
  #leaks(gp: number) {
    return this.chip.model === 'rp2350' && this.chip.gpio[gp].inputEnable;
  }

  /** An undriven line starts to move when its pull changes, or the leak that held it stops. */
  #notePad(gp: number, pad: number) {
    const pin = this.chip.gpio[gp];
    if (!pin) return;
    pin.rawInputValue = this.#floating(gp);
    const leakStops = this.#leaks(gp) && !(pad & INPUT_ENABLED);
    if ((pin.padValue ^ pad) & PULLS || leakStops) this.#pullChanged[gp] = this.chip.clock.nanos;
  }

  /** The level of a line that nothing drives. */
  #floating(gp: number) {
    const pin = this.chip.gpio[gp];
    const settling = this.chip.clock.nanos - this.#pullChanged[gp] < PULL_SETTLES;
    if (settling || pin.pullupEnabled === pin.pulldownEnabled) return pin.rawInputValue;
    return pin.pullupEnabled || (this.#leaks(gp) && pin.rawInputValue);
  }

  /** The shift register follows BUSY while its latch is low, and then holds it. */
  #latchBusy() {
    const { busyLatch } = this.wiring;
    if (typeof busyLatch !== 'number') return;
    const wasLoading = this.#isLoading;
    this.#isLoading = this.#level(busyLatch) !== 1;
    if (wasLoading || this.#isLoading) this.#latched = this.pins.busy() ?? 1;
  }

  #sense() {
    const { chip, pins, wiring } = this;
    this.lastUsed = chip.clock.nanos;
    const isReadingData =
      chip.gpio[wiring.din].inputEnable && this.#level(wiring.din) === undefined;
    if (!isReadingData && !chip.gpio[wiring.busy].inputEnable) {
      chip.report('pad-input', 'The pins were read with the BUSY pad’s input off.');
    }
    this.#latchBusy();
    this.#receive(wiring.busy, this.#latched ?? pins.busy());
    this.#receive(wiring.din, pins.sda());
  }

  #receive(gp: number, theirs: Drive) {
    const ours = this.#level(gp);
    if (ours !== undefined && theirs !== undefined) {
      this.chip.report('contention', `The chip and the panel both drive GP${gp}.`);
    }
    const level = ours ?? theirs;
    this.chip.gpio[gp].rawInputValue = level === undefined ? this.#floating(gp) : level === 1;
  }
}
