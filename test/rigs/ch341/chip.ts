// A CH341A in SPI mode, one packet at a time. Written from WCH's datasheets and CH341DLL.H.
import type { InputPin, PanelPins } from '../../../src/simulator/pins.js';
import type { ChipTime } from './time.js';

/** The chip's pin for each of the panel's lines: D0 to D7, then TxD as 8 and RxD as 9. */
export type Wiring = Record<InputPin | 'cs2' | 'busy', number | null>;

export const BLUE_BOARD: Wiring = {
  cs: 0,
  cs2: null,
  dc: 1,
  rst: 2,
  sck: 3,
  pwr: 4,
  sda: 5,
  busy: 7,
};

const SCK = 1 << 3;
const MOSI = 1 << 5;
const MISO = 1 << 7;
const SPI_HZ = 1_500_000;
const OP_MS = 0.00075;

// Lines that change in the same instant reach the panel in the order that hurts most.
const WORST_ORDER: InputPin[] = ['pwr', 'rst', 'sck', 'cs', 'cs2', 'dc', 'sda'];

const reverse = (byte: number) =>
  parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);
const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => reverse(byte));

export class Chip {
  readonly violations: { kind: string; message: string }[] = [];
  /** Scales every pause, for a chip whose timing is off. */
  pauseScale = 1;
  /** Set by the USB side: this packet was sent before the reply to earlier SPI data was in. */
  isBehindSpi = false;
  readonly #panel: PanelPins;
  readonly #wiring: Wiring;
  readonly #time: ChipTime;
  // The latches' state at power-on is not documented, so they start where it does harm.
  #levels = SCK;
  #outputs = 0;

  constructor(panel: PanelPins, wiring: Wiring, time: ChipTime) {
    this.#panel = panel;
    this.#wiring = wiring;
    this.#time = time;
  }

  /** The pins that the chip drives, one bit each. */
  get outputs() {
    return this.#outputs;
  }

  /** Runs one packet, and returns the IN packet that it yields, if any. */
  execute(packet: Uint8Array): Uint8Array | undefined {
    const body = packet.subarray(1);
    if (this.isBehindSpi && packet[0] !== 0xa8) {
      this.#violate('behind-spi', 'A command was queued before the last SPI reply was in.');
    }
    switch (packet[0]) {
      case 0xa8:
        return this.#spi(body);
      case 0xab:
        return this.#uio(body);
      case 0xaa:
        return this.#i2cStream(body);
      case 0xa1:
        return this.#setOutput(body);
      default:
        return this.#violate('unknown-command', `A packet starts with ${packet[0]?.toString(16)}.`);
    }
  }

  #violate(kind: string, message: string) {
    this.violations.push({ kind, message });
    return undefined;
  }

  /** There is no length field: all that follows in the packet is shifted out, low bit first. */
  #spi(data: Uint8Array) {
    if (data.length === 0) return this.#violate('empty-spi', 'An SPI packet holds no data.');
    if ((this.#outputs & (SCK | MOSI)) !== (SCK | MOSI)) {
      this.#violate('spi-not-driven', 'SPI data was sent with D3 or D5 as an input.');
    } else {
      if (this.#levels & SCK) this.#violate('clock-high', 'SPI data began with the clock high.');
      const bytes = data.map((byte) => REVERSED[byte]);
      this.#panel.shift(bytes, SPI_HZ);
    }
    this.#time.advance((data.length * 8000) / SPI_HZ);
    return new Uint8Array(data.length).fill(this.#readPins() & MISO ? 0xff : 0);
  }

  #uio(ops: Uint8Array) {
    const samples: number[] = [];
    if (!ops.includes(0x20)) this.#violate('no-end', 'A UIO packet has no end mark.');
    for (const op of ops) {
      if (op === 0x20) break;
      const bits = op & 0x3f;
      this.#time.advance(OP_MS);
      if (op >= 0xc0) this.#time.advance((bits / 1000) * this.pauseScale);
      else if (op >= 0x80) this.#drive((this.#levels & ~0x3f) | bits, this.#outputs);
      else if (op >= 0x40) this.#drive(this.#levels, (this.#outputs & ~0x3f) | bits);
      else if (op === 0) samples.push(this.#readPins());
      else this.#violate('unknown-op', `UIO op ${op.toString(16)} does not exist.`);
    }
    if (samples.length > 8) this.#violate('many-samples', 'No driver asks for over 8 in a packet.');
    return samples.length > 0 ? Uint8Array.from(samples) : undefined;
  }

  #i2cStream(ops: Uint8Array) {
    for (const op of ops) {
      if (op === 0) return undefined;
      const count = op & 0x0f;
      if (op >> 4 === 4) this.#time.advance((count / 1000) * this.pauseScale);
      else if (op >> 4 === 5) this.#time.advance(count * this.pauseScale);
      else if (op >> 4 !== 6) this.#violate('i2c', `I2C op ${op.toString(16)} was sent.`);
      else if (op & 4) this.#violate('dual-spi', 'Dual SPI was switched on.');
    }
    return this.#violate('no-end', 'An I2C stream has no end mark.');
  }

  #setOutput(body: Uint8Array) {
    const [magic, enable, levels, outputs] = body;
    if (body.length !== 10 || magic !== 0x6a) {
      return this.#violate('bad-set-output', 'A1 is not alone in its transfer, or is malformed.');
    }
    if (enable !== 0x03 || (levels & 0xfc) !== 0xc0 || (outputs & 0xfc) !== 0xd0) {
      return this.#violate('bad-set-output', 'A1 touches more than TxD and RxD.');
    }
    const upper = (now: number, bits: number) => (now & 0xff) | ((bits & 3) << 8);
    this.#drive(upper(this.#levels, levels), upper(this.#outputs, outputs));
    return undefined;
  }

  #drive(levels: number, outputs: number) {
    this.#levels = levels;
    this.#outputs = outputs;
    for (const line of WORST_ORDER) this.#present(line);
    const busy = this.#wiring.busy;
    if (busy !== null && outputs & (1 << busy)) this.#violate('contention', 'BUSY is driven.');
  }

  /** A released pin is pulled up. On the data line the panel can overcome that. */
  #present(line: InputPin) {
    const pin = this.#wiring[line];
    if (pin === null) return;
    const isDriven = (this.#outputs >> pin) & 1;
    if (isDriven) this.#panel.set(line, (this.#levels >> pin) & 1 ? 1 : 0);
    else this.#panel.set(line, line === 'sda' ? undefined : 1);
  }

  #readPins() {
    let pins = (this.#levels | ~this.#outputs) & 0xff;
    const { busy, sda } = this.#wiring;
    if (busy !== null && this.#panel.busy() === 0) pins &= ~(1 << busy);
    if (sda !== null && !(this.#outputs & (1 << sda)) && this.#panel.sda() === 0) {
      pins &= ~(1 << sda);
    }
    return pins;
  }
}
