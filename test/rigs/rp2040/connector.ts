import type { Drive, InputPin, PanelPins } from '../../../src/simulator/pins.js';
import type { Chip } from './chip.js';
import { IO_BANK0, PADS_BANK0, US, hook } from './registers.js';
import type { Spi } from './spi.js';

/** Which GPIO each of the panel's lines is soldered to. */
export type Wiring = Record<'cs' | 'dc' | 'rst' | 'busy' | 'sck' | 'din', number> & {
  pwr: number | null;
};

/** As on Waveshare's Pico-ePaper boards. */
export const PICO_EPAPER: Wiring = { dc: 8, cs: 9, sck: 10, din: 11, rst: 12, busy: 13, pwr: null };

export const NOTHING_WIRED: PanelPins = {
  set() {},
  shift() {},
  busy: () => undefined,
  sda: () => undefined,
};

const SPI_FUNCTION = 1;
const [SPI_CLOCK, SPI_TRANSMIT] = [2, 3];
const GPIO_IN = 4;
/** A pull of about 50 kΩ needs this long to charge a ribbon and a jumper wire. */
const PULL_SETTLES = 5 * US;

/** The wires between the chip's pads and a panel. */
export class Connector {
  /** When the firmware last sent a frame or looked at a pin. */
  lastUsed = -Infinity;

  #outputs: { line: InputPin; gp: number; level: Drive }[];
  #pullChanged: number[] = [];
  #one = [0];
  #two = [0, 0];

  constructor(
    readonly chip: Chip,
    readonly blocks: Spi[],
    readonly wiring: Wiring,
    public pins: PanelPins,
  ) {
    const { pwr, rst, dc, din: sda, sck, cs } = wiring;
    this.#outputs = Object.entries({ pwr, rst, dc, sda, sck, cs })
      .filter(([, gp]) => gp !== null)
      .map(([line, gp]) => ({ line, gp, level: undefined }));

    const drive = () => this.#drive();
    hook(chip.sio, { written: (offset) => offset >= 0x10 && offset < 0x30 && drive() });
    hook(chip.findPeripheral(IO_BANK0), { written: drive });
    hook(chip.findPeripheral(PADS_BANK0), {
      write: (offset, value) => this.#notePull(offset / 4 - 1, value),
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
    if (pin.outputDisable) return undefined;
    if (this.#spiOn(gp, SPI_TRANSMIT)) return 0;
    if (pin.outputEnable) return pin.outputValue ? 1 : 0;
    return this.#spiOn(gp, SPI_CLOCK)?.idleLevel;
  }

  #drive() {
    for (const output of this.#outputs) {
      const level = this.#level(output.gp);
      if (level === output.level) continue;
      if (this.blocks.some((spi) => spi.busy)) {
        this.chip.report('mid-byte', `${output.line.toUpperCase()} moved while SPI was sending.`);
      }
      output.level = level;
      this.pins.set(output.line, level);
    }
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

  #notePull(gp: number, pad: number) {
    const pin = this.chip.gpio[gp];
    if (!pin || !((pin.padValue ^ pad) & 0b1100)) return;
    pin.rawInputValue = this.#floating(gp);
    this.#pullChanged[gp] = this.chip.clock.nanos;
  }

  /** The level of a line that nothing drives. */
  #floating(gp: number) {
    const pin = this.chip.gpio[gp];
    const settling = this.chip.clock.nanos - this.#pullChanged[gp] < PULL_SETTLES;
    if (settling || pin.pullupEnabled === pin.pulldownEnabled) return pin.rawInputValue;
    return pin.pullupEnabled;
  }

  #sense() {
    const { chip, pins, wiring } = this;
    this.lastUsed = chip.clock.nanos;
    if (!chip.gpio[wiring.busy].inputEnable) {
      chip.report('pad-input', 'The pins were read with the BUSY pad’s input off.');
    }
    this.#receive(wiring.busy, pins.busy());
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
