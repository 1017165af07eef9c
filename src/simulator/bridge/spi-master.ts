import type { SpiSettings } from '../../core/bridge.js';
import type { Level, SelectStep } from '../../core/program.js';
import type { Clock } from './clock.js';
import { bitOf, type Drive, type PanelPins } from '../pins.js';

const READ_HZ = 2_000_000;

/** The host's end of the serial lines, for one program. */
export class SpiMaster {
  chips: SelectStep['chips'] = 'first';

  constructor(
    private readonly pins: PanelPins,
    private readonly clock: Clock,
    private readonly spi: SpiSettings,
  ) {}

  /** Sends bytes with DC at `dc`, in one select or in one each. More of the command may follow. */
  write(dc: Level, bytes: Uint8Array): void {
    const { selectPerByte, selectPerCommand } = this.spi;
    const burst = selectPerByte ? 1 : bytes.length;
    for (let at = 0; at < bytes.length; at += burst) {
      this.select(0);
      this.#send(dc, bytes.subarray(at, at + burst));
      if (selectPerByte || !selectPerCommand) this.select(1);
    }
  }

  /** Drives the select lines of the chosen chips. */
  select(level: Level): void {
    if (this.chips !== 'second') this.pins.set('cs', level);
    if (this.chips !== 'first') this.pins.set('cs2', level);
  }

  read(code: number | undefined, length: number): Uint8Array {
    const { pins, spi } = this;
    const hz = Math.min(spi.hz, READ_HZ);
    this.select(0);
    if (code !== undefined) this.#send(0, Uint8Array.of(code));

    pins.set('sda', undefined);
    if (!spi.threeWire) pins.set('dc', 1);
    const bytes = new Uint8Array(length).map(() => {
      if (spi.threeWire) this.#clockBit(1, hz);
      let byte = 0;
      for (let bit = 0; bit < 8; bit++) {
        byte = (byte << 1) | (pins.sda() ?? 1);
        this.#clockBit(undefined, hz);
      }
      return byte;
    });
    this.select(1);
    return bytes;
  }

  #send(dc: Level, bytes: Uint8Array): void {
    const { hz, threeWire } = this.spi;
    this.pins.set('dc', threeWire ? 0 : dc);
    if (!threeWire) {
      this.#shift(bytes);
      return;
    }
    // Eight 9-bit words make nine whole bytes; the bits left over go one at a time.
    const packed = new Uint8Array((9 * bytes.length) >> 3);
    let pending = 0;
    let bits = 0;
    let at = 0;
    for (const byte of bytes) {
      pending = (pending << 9) | (dc << 8) | byte;
      for (bits += 9; bits >= 8; bits -= 8) packed[at++] = pending >> (bits - 8);
    }
    this.#shift(packed);
    while (bits > 0) this.#clockBit(bitOf(pending, --bits), hz);
  }

  #shift(bytes: Uint8Array): void {
    this.pins.shift(bytes, this.spi.hz);
    this.clock.skip((8000 * bytes.length) / this.spi.hz);
  }

  #clockBit(sda: Drive, hz: number): void {
    this.pins.set('sda', sda);
    this.clock.skip(1000 / hz);
    this.pins.set('sck', 1);
    this.pins.set('sck', 0);
  }
}
