import { EpaperError } from '../../core/errors.js';
import { claimVendorInterface, closeQuietly, watchUnplug, type BulkPipes } from '../claim.js';
import type { UsbDevice } from '../devices.js';
import { errorName, unplugged } from '../failures.js';
import { Batch, PACKET_BYTES, SAMPLES_PER_PACKET } from './batch.js';
import type { Clock } from './clock.js';
import { CH341 } from './identity.js';
import { Replies } from './replies.js';

/** Silence is counted in ticks, so that one stretched timer or a frozen tab raises no alarm. */
const TICK_MS = 500;
const SILENT_TICKS = 6;

/** The USB side of a CH341A: sends batches, collects their replies, and recovers from faults. */
export class Link {
  readonly closed: Promise<void>;
  readonly #device: UsbDevice;
  readonly #pipes: BulkPipes;
  readonly #clock: Clock;
  readonly #stopWatching: () => void;
  #replies = new Replies(() => this.#read());
  #markClosed: (() => void) | undefined;
  #isOpen = true;
  #silentTicks = 0;

  static async open(device: UsbDevice, clock: Clock): Promise<Link> {
    const link = new Link(device, await claimVendorInterface(device, CH341), clock);
    await link.#synchronise().catch((cause: unknown) => link.#recover(cause));
    return link;
  }

  private constructor(device: UsbDevice, pipes: BulkPipes, clock: Clock) {
    this.#device = device;
    this.#pipes = pipes;
    this.#clock = clock;
    this.closed = new Promise((resolve) => (this.#markClosed = resolve));
    this.#stopWatching = watchUnplug(device, () => void this.close());
  }

  assertOpen(cause?: unknown): void {
    if (!this.#isOpen) throw unplugged(CH341.name, cause);
  }

  /** Resolves, once the chip has answered everything, with the samples of D7..D0 in order. */
  async exchange(batch: Batch): Promise<number[]> {
    this.assertOpen();
    try {
      return await this.#transact(batch);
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
  async #transact(batch: Batch): Promise<number[]> {
    const { transfers, replyBytes, sampleOffsets, pauseMs } = batch.finish();
    let timer: ReturnType<typeof setInterval> | undefined;
    const silence = new Promise<never>((_, reject) => {
      const limit = SILENT_TICKS + pauseMs / TICK_MS;
      this.#silentTicks = 0;
      timer = setInterval(() => {
        if (++this.#silentTicks >= limit) reject(new Error('The chip fell silent.'));
      }, TICK_MS);
    });
    try {
      const writes = transfers.map((bytes) => this.#write(bytes));
      const done = Promise.all([this.#replies.take(replyBytes), ...writes]);
      const [reply] = await Promise.race([done, silence]);
      return sampleOffsets.map((offset) => reply[offset] ?? 0);
    } finally {
      clearInterval(timer);
    }
  }

  async #write(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const { status } = await this.#device.transferOut(this.#pipes.endpointOut, bytes);
    if (status !== 'ok') throw new Error(`A write ended with the status ${String(status)}.`);
  }

  async #read(): Promise<Uint8Array> {
    const { status, data } = await this.#device.transferIn(this.#pipes.endpointIn, PACKET_BYTES);
    if (status !== 'ok') throw new Error(`A read ended with the status ${String(status)}.`);
    if (data?.byteLength) this.#silentTicks = 0;
    return data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array();
  }

  /** A tab that closed mid-transfer leaves replies in the chip, which would shift all of ours. */
  async #synchronise(): Promise<void> {
    await this.#replies.drain((ms) => this.#clock.sleep(ms));
    // A leftover that comes late cannot pass for replies of two different lengths.
    for (const samples of [SAMPLES_PER_PACKET, 1]) {
      const batch = new Batch();
      batch.setUp();
      for (let count = 0; count < samples; count++) batch.sample();
      await this.#transact(batch);
    }
  }

  /**
   * Only closing the device ends pending transfers. Opening it again also tells a fault on the bus
   * from an unplug, which browsers report with the same errors.
   */
  async #recover(cause: unknown): Promise<void> {
    this.assertOpen(cause);
    try {
      await closeQuietly(this.#device);
      await claimVendorInterface(this.#device, CH341);
      await this.#device.clearHalt('out', this.#pipes.endpointOut);
      await this.#device.clearHalt('in', this.#pipes.endpointIn);
      this.#replies = new Replies(() => this.#read());
      await this.#synchronise();
    } catch (another) {
      const isGone =
        errorName(another) === 'NotFoundError' ||
        (another instanceof EpaperError &&
          // Until it has heard of the unplug, Chromium calls a device that is gone "Access denied".
          (another.code === 'disconnected' || errorName(another.cause) === 'SecurityError'));
      await this.close();
      if (isGone) throw unplugged(CH341.name, cause);
      const message = `The ${CH341.name} has stopped answering. Unplug it, which also cuts the panel's power, plug it in, and connect again.`;
      throw new EpaperError('disconnected', message, { cause });
    }
  }
}
