import { EpaperError } from '../../core/errors.js';
import { claimVendorInterface, closeQuietly, watchUnplug, type BulkPipes } from '../claim.js';
import type { UsbDevice } from '../devices.js';
import { unplugged } from '../failures.js';
import { Batch, PACKET_BYTES, type Exchange, type Reply } from './batch.js';
import { CH341 } from './identity.js';

/** As many as flashrom keeps pending. */
const READS_IN_FLIGHT = 32;

/** Silence is counted in ticks, so that one stretched timer or a frozen tab raises no alarm. */
const TICK_MS = 500;
const SILENT_TICKS = 6;

/** The lengths of two replies that nothing else asks for in a row. */
const MARKER = [23, 19] as const;
const MOST_STALE_REPLIES = 256;

/** The USB side of a CH341A: sends batches, collects their replies, and recovers from faults. */
export class Link {
  readonly closed: Promise<void>;
  readonly #device: UsbDevice;
  readonly #pipes: BulkPipes;
  readonly #stopWatching: () => void;
  #markClosed: (() => void) | undefined;
  #isOpen = true;
  #silentTicks = 0;

  static async open(device: UsbDevice): Promise<Link> {
    const link = new Link(device, await claimVendorInterface(device, CH341));
    await link.#synchronise().catch((cause: unknown) => link.#recover(cause));
    return link;
  }

  private constructor(device: UsbDevice, pipes: BulkPipes) {
    this.#device = device;
    this.#pipes = pipes;
    this.closed = new Promise((resolve) => (this.#markClosed = resolve));
    this.#stopWatching = watchUnplug(device, () => void this.close());
  }

  assertOpen(cause?: unknown): void {
    if (!this.#isOpen) throw unplugged(CH341.name, cause);
  }

  /** Resolves, once the chip has answered everything, with the samples of D7..D0 in order. */
  async exchange(batch: Batch): Promise<number[]> {
    this.assertOpen();
    const exchange = batch.finish();
    try {
      return await this.#transact(exchange, () => this.#collect(exchange.replies));
    } catch (cause) {
      await this.#recover(cause);
      const message = `A USB transfer to the ${CH341.name} failed. Try again; if it recurs, use a shorter cable or another port.`;
      throw new EpaperError('link-error', message, { cause });
    }
  }

  async close(): Promise<void> {
    // After an unplug or an earlier close, the device may belong to a newer bridge.
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#stopWatching();
    await closeQuietly(this.#device);
    this.#markClosed?.();
  }

  /** Reads while it writes: the chip takes no packet until its last reply has been collected. */
  async #transact<T>(exchange: Exchange, receive: () => Promise<T>): Promise<T> {
    let timer: ReturnType<typeof setInterval> | undefined;
    const silence = new Promise<never>((_, reject) => {
      const limit = SILENT_TICKS + exchange.pauseMs / TICK_MS;
      this.#silentTicks = 0;
      timer = setInterval(() => {
        if (++this.#silentTicks >= limit) reject(new Error('The chip fell silent.'));
      }, TICK_MS);
    });
    try {
      const writes = exchange.transfers.map((bytes) => this.#write(bytes));
      const [received] = await Promise.race([Promise.all([receive(), ...writes]), silence]);
      return received;
    } finally {
      clearInterval(timer);
    }
  }

  /** Never asks for more than is due: a spare read cannot be cancelled, and takes the next reply. */
  async #collect(replies: readonly Reply[]): Promise<number[]> {
    const samples: number[][] = [];
    const due = replies.entries();
    const readInTurn = async () => {
      for (const [index, { length, isSamples }] of due) {
        const reply = await this.#read();
        if (reply.length !== length) throw new Error(`Got ${reply.length} bytes, not ${length}.`);
        if (isSamples) samples[index] = [...reply];
      }
    };
    const readers = Math.min(replies.length, READS_IN_FLIGHT);
    await Promise.all(Array.from({ length: readers }, readInTurn));
    return samples.flat();
  }

  async #write(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const { status } = await this.#device.transferOut(this.#pipes.endpointOut, bytes);
    if (status !== 'ok') throw new Error(`A write ended with the status ${String(status)}.`);
  }

  async #read(): Promise<Uint8Array> {
    const { status, data } = await this.#device.transferIn(this.#pipes.endpointIn, PACKET_BYTES);
    if (status !== 'ok') throw new Error(`A read ended with the status ${String(status)}.`);
    this.#silentTicks = 0;
    return data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array();
  }

  /** A tab that closed mid-transfer leaves replies in the chip, which would shift all of ours. */
  async #synchronise(): Promise<void> {
    const batch = new Batch();
    batch.setUp();
    for (const length of MARKER) {
      for (let count = 0; count < length; count++) batch.sample();
      batch.endPacket();
    }
    await this.#transact(batch.finish(), async () => {
      let previous = 0;
      for (let count = 0; count < MOST_STALE_REPLIES; count++) {
        const { length } = await this.#read();
        if (previous === MARKER[0] && length === MARKER[1]) return;
        previous = length;
      }
      throw new Error('The replies stay out of step.');
    });
  }

  /**
   * Only closing the device ends pending transfers. Opening it again also tells a fault on the bus
   * from an unplug, which browsers report with the same errors.
   */
  async #recover(cause: unknown): Promise<void> {
    this.assertOpen(cause);
    let isPresent = false;
    try {
      await closeQuietly(this.#device);
      await claimVendorInterface(this.#device, CH341);
      await this.#device.clearHalt('out', this.#pipes.endpointOut);
      await this.#device.clearHalt('in', this.#pipes.endpointIn);
      isPresent = true;
      await this.#synchronise();
    } catch {
      await this.close();
      if (!isPresent) throw unplugged(CH341.name, cause);
      const message = `The ${CH341.name} has stopped answering. Unplug it, plug it in, and connect again.`;
      throw new EpaperError('disconnected', message, { cause });
    }
  }
}
