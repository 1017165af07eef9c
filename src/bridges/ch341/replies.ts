import { PACKET_BYTES } from './batch.js';

/** As many as flashrom keeps pending. */
const READS_IN_FLIGHT = 32;

/** A reply that is already in the chip arrives within a USB frame or two. */
const QUIET_MS = 20;
const MOST_STALE_READS = 256;

/** What the chip sends, as a stream of bytes: no source promises one read for each reply. */
export class Replies {
  readonly #read: () => Promise<Uint8Array>;
  /** Reads end in the order in which they began. */
  readonly #pending: Promise<Uint8Array>[] = [];

  constructor(read: () => Promise<Uint8Array>) {
    this.#read = read;
  }

  /** The next `length` bytes. More than that is a fault. */
  async take(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let count = 0; count < length;) {
      // Even if each read came back full, none would be spare. A read cannot be cancelled.
      const needed = Math.ceil((length - count) / PACKET_BYTES);
      const part = await this.#oldest(Math.min(needed, READS_IN_FLIGHT));
      void this.#pending.shift();
      if (count + part.length > length) throw new Error('The chip sent more than was due.');
      bytes.set(part, count);
      count += part.length;
    }
    return bytes;
  }

  /** Discards what arrives until the chip is quiet. The last read is kept for the next reply. */
  async drain(sleep: (ms: number) => Promise<void>): Promise<void> {
    for (let count = 0; count < MOST_STALE_READS; count++) {
      if (!(await Promise.race([this.#oldest(1), sleep(QUIET_MS)]))) return;
      void this.#pending.shift();
    }
    throw new Error('The chip does not stop sending.');
  }

  /** Begins reads until `count` are pending, and gives the first of them. */
  #oldest(count: number): Promise<Uint8Array> {
    const [oldest = this.#beginRead()] = this.#pending;
    while (this.#pending.length < count) void this.#beginRead();
    return oldest;
  }

  #beginRead(): Promise<Uint8Array> {
    const read = this.#read();
    // After a fault all of them fail, and only the first is awaited.
    read.catch(() => undefined);
    this.#pending.push(read);
    return read;
  }
}
