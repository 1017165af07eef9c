// The CH341A's bulk commands, after WCH's CH341DLL.H and flashrom's ch341a_spi.c.

export const PACKET_BYTES = 32;
export const SPI_BYTES_PER_PACKET = PACKET_BYTES - 1;

const SET_OUTPUT = 0xa1;
const SPI_STREAM = 0xa8;
const I2C_STREAM = 0xaa;
const UIO_STREAM = 0xab;

const I2C_END = 0x00;
const I2C_PAUSE_MS = 0x50;
const I2C_SINGLE_SPI = 0x61;
const LONGEST_PAUSE_MS = 15;

const UIO_IN = 0x00;
const UIO_END = 0x20;
const UIO_DIRECTIONS = 0x40;
const UIO_LEVELS = 0x80;
const UIO_PAUSE_US = 0xc0;
const LONGEST_PAUSE_US = 63;
const UIO_OPS_PER_PACKET = PACKET_BYTES - 2;
/** The most that any other driver asks for. */
export const SAMPLES_PER_PACKET = 8;

/** What goes out in one round trip, and what must come back. */
export interface Exchange {
  readonly transfers: readonly Uint8Array<ArrayBuffer>[];
  /** The chip answers each SPI byte too. That means nothing here, yet has to be collected. */
  readonly replyBytes: number;
  /** Where in the reply the samples of D7..D0 are. */
  readonly sampleOffsets: readonly number[];
  /** How long the chip was asked to pause in all. */
  readonly pauseMs: number;
}

/** The chip shifts the low bit first, and panels want the high bit first. */
function reverseBits(byte: number): number {
  const nibbles = (byte >> 4) | (byte << 4);
  const pairs = ((nibbles & 0xcc) >> 2) | ((nibbles & 0x33) << 2);
  return ((pairs & 0xaa) >> 1) | ((pairs & 0x55) << 1);
}

/**
 * Packs commands into transfers. The chip sees packets, not transfers, and the host cuts a transfer
 * at every 32nd byte. So a packet with an end mark is padded, and one without ends its transfer.
 */
export class Batch {
  readonly #transfers: Uint8Array<ArrayBuffer>[] = [];
  readonly #sampleOffsets: number[] = [];
  #replyBytes = 0;
  #transfer: number[] = [];
  #uioOps: number[] = [];
  #pauseMs = 0;

  /** Selects plain SPI, with one data line each way. */
  setUp(): void {
    this.#addPacket([I2C_STREAM, I2C_SINGLE_SPI, I2C_END]);
  }

  /** Sets D5..D0, all at once. */
  levels(bits: number): void {
    this.#addUioOp(UIO_LEVELS | bits);
  }

  /** Makes these of D5..D0 outputs, and releases the others. */
  outputs(bits: number): void {
    this.#addUioOp(UIO_DIRECTIONS | bits);
  }

  /** Drives TxD (bit 0) and RxD (bit 1), which no stream command reaches. */
  serialPins(levels: number, outputs: number): void {
    const onlyUpperPins = 0x03;
    this.#endUioPacket();
    this.#endTransfer();
    // The fixed bits keep the parallel port's strobes as they are at power-on.
    const upper = [onlyUpperPins, 0xc0 | levels, 0xd0 | outputs];
    this.#transfers.push(Uint8Array.of(SET_OUTPUT, 0x6a, ...upper, 0, 0, 0, 0, 0, 0));
  }

  sample(): void {
    this.#sampleOffsets.push(this.#replyBytes++);
    this.#addUioOp(UIO_IN);
    if (this.#uioOps.filter((op) => op === UIO_IN).length === SAMPLES_PER_PACKET)
      this.#endUioPacket();
  }

  /** A pause that the chip times, out of reach of the browser's timers. */
  pause(ms: number): void {
    this.#pauseMs += ms;
    const us = Math.round(ms * 1000);
    for (let left = Math.floor(us / 1000); left > 0; left -= LONGEST_PAUSE_MS) {
      this.#addPacket([I2C_STREAM, I2C_PAUSE_MS | Math.min(left, LONGEST_PAUSE_MS), I2C_END]);
    }
    for (let left = us % 1000; left > 0; left -= LONGEST_PAUSE_US) {
      this.#addUioOp(UIO_PAUSE_US | Math.min(left, LONGEST_PAUSE_US));
    }
  }

  spi(bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length; start += SPI_BYTES_PER_PACKET) {
      const part = bytes.subarray(start, start + SPI_BYTES_PER_PACKET);
      this.#addPacket([SPI_STREAM, ...part.map(reverseBits)]);
    }
    this.#replyBytes += bytes.length;
    // Whatever followed a short SPI packet would be clocked into the panel.
    this.#endTransfer();
  }

  finish(): Exchange {
    this.#endUioPacket();
    this.#endTransfer();
    return {
      transfers: this.#transfers,
      replyBytes: this.#replyBytes,
      sampleOffsets: this.#sampleOffsets,
      pauseMs: this.#pauseMs,
    };
  }

  #endUioPacket(): void {
    const ops = this.#uioOps;
    if (ops.length === 0) return;
    this.#uioOps = [];
    this.#addPacket([UIO_STREAM, ...ops, UIO_END]);
  }

  #addUioOp(op: number): void {
    this.#uioOps.push(op);
    if (this.#uioOps.length === UIO_OPS_PER_PACKET) this.#endUioPacket();
  }

  #addPacket(packet: number[]): void {
    this.#endUioPacket();
    while (this.#transfer.length % PACKET_BYTES !== 0) this.#transfer.push(0);
    this.#transfer.push(...packet);
  }

  #endTransfer(): void {
    if (this.#transfer.length > 0) this.#transfers.push(Uint8Array.from(this.#transfer));
    this.#transfer = [];
  }
}
