import type { Chip } from './chip.js';
import type { ChipTime } from './time.js';

const PACKET_BYTES = 32;

export interface Transferred {
  status: 'ok' | 'stall' | 'babble' | 'cancelled' | 'gone' | 'error';
  data: Uint8Array;
}

interface Pending {
  finish(status: Transferred['status'], data?: Uint8Array): void;
}

interface Write extends Pending {
  bytes: Uint8Array;
  offset: number;
  spiRepliesSeen: number;
}

interface Read extends Pending {
  length: number;
}

/**
 * The chip's two bulk endpoints. The host cuts a write at every 32nd byte. The chip holds one
 * reply, and takes no packet until that has been read. Nothing times out.
 */
export class Endpoints {
  readonly counts = { bytesOut: 0, writes: 0, reads: 0, mostReadsPending: 0 };
  /** Called before each packet runs, for tests that meddle at an exact point. */
  onPacket: ((packet: Uint8Array) => void) | undefined;
  /** Called when a write is submitted. */
  onWrite: ((bytes: Uint8Array) => void) | undefined;
  /** While set, the chip takes no packet. */
  isHung = false;
  /** No source promises one read for each reply: they may come in pieces, or samples run together. */
  replies: 'whole' | 'split' | 'joined' = 'whole';
  readonly #chip: Chip;
  readonly #time: ChipTime;
  readonly #writes: Write[] = [];
  readonly #reads: Read[] = [];
  readonly #halted = new Set<'in' | 'out'>();
  #reply: { data: Uint8Array; isSpi: boolean } | undefined;
  #spiReplies = 0;
  #spiRepliesSeen = 0;
  #isPumping = false;
  #isGone = false;
  #nextReplyFault: 'lost' | 'short' | undefined;

  constructor(chip: Chip, time: ChipTime) {
    this.#chip = chip;
    this.#time = time;
  }

  get pendingReads() {
    return this.#reads.length;
  }

  write(data: Uint8Array, signal?: AbortSignal) {
    this.counts.bytesOut += data.length;
    this.counts.writes++;
    this.onWrite?.(data);
    if (this.#writes.length === 0 && !this.#isPumping) this.#time.wake();
    const write = { bytes: data.slice(), offset: 0, spiRepliesSeen: this.#spiRepliesSeen };
    return this.#submit(this.#writes, write, signal);
  }

  read(length: number, signal?: AbortSignal) {
    this.counts.reads++;
    this.counts.mostReadsPending = Math.max(this.counts.mostReadsPending, this.#reads.length + 1);
    return this.#submit(this.#reads, { length }, signal);
  }

  halt(direction: 'in' | 'out') {
    this.#halted.add(direction);
  }

  clearHalt(direction: 'in' | 'out') {
    this.#halted.delete(direction);
  }

  resume() {
    this.isHung = false;
    void this.#pump();
  }

  spoilNextReply(fault: 'lost' | 'short') {
    this.#nextReplyFault = fault;
  }

  /** Ends what is pending, and says how many that were. An unread reply stays in the chip. */
  endPending(status: Transferred['status']) {
    const all = [...this.#writes.splice(0), ...this.#reads.splice(0)];
    for (const pending of all) pending.finish(status);
    return all.length;
  }

  unplug() {
    this.#isGone = true;
    this.endPending('gone');
  }

  #submit<T extends Pending>(queue: T[], fields: Omit<T, 'finish'>, signal?: AbortSignal) {
    return new Promise<Transferred>((resolve) => {
      const finish = (status: Transferred['status'], data = new Uint8Array()) =>
        resolve({ status, data });
      if (this.#isGone) return finish('gone');
      const pending = { ...fields, finish } as unknown as T;
      queue.push(pending);
      signal?.addEventListener('abort', () => {
        if (queue.includes(pending)) queue.splice(queue.indexOf(pending), 1)[0].finish('cancelled');
      });
      void this.#pump();
    });
  }

  async #pump() {
    if (this.#isPumping) return;
    this.#isPumping = true;
    await undefined;
    do {
      const lead = this.#time.lead();
      if (this.#reply && lead > 1) await new Promise((resolve) => setTimeout(resolve, lead));
    } while (this.#takePacket() || this.#deliverReply());
    this.#isPumping = false;
  }

  #deliverReply() {
    const read = this.#reads[0];
    if (read && this.#halted.has('in')) {
      this.#reads.shift()?.finish('stall');
      return true;
    }
    if (!read || !this.#reply) return false;
    const { data: held, isSpi } = this.#reply;
    const data = this.replies === 'split' ? held.subarray(0, 5) : held;
    const rest = held.subarray(data.length);
    this.#reply = rest.length > 0 ? { data: rest, isSpi } : undefined;
    this.#reads.shift();
    if (isSpi && !this.#reply) this.#spiRepliesSeen++;
    read.finish(data.length > read.length ? 'babble' : 'ok', data.subarray(0, read.length));
    return true;
  }

  #takePacket() {
    const write = this.#writes[0];
    if (write && this.#halted.has('out')) {
      this.#writes.shift()?.finish('stall');
      return true;
    }
    if (!write || this.isHung || !this.#hasRoomFor(write.bytes[write.offset])) return false;
    const packet = write.bytes.subarray(write.offset, write.offset + PACKET_BYTES);
    this.onPacket?.(packet);
    if (this.#writes[0] !== write || this.isHung) return true;

    this.#chip.isBehindSpi = write.spiRepliesSeen < this.#spiReplies;
    this.#hold(this.#chip.execute(packet), packet[0] === 0xa8);
    write.offset += PACKET_BYTES;
    if (write.offset >= write.bytes.length) this.#writes.shift()?.finish('ok');
    return true;
  }

  #hasRoomFor(command: number) {
    if (!this.#reply) return true;
    const { data, isSpi } = this.#reply;
    return this.replies === 'joined' && !isSpi && command !== 0xa8 && data.length <= 24;
  }

  #hold(data: Uint8Array | undefined, isSpi: boolean) {
    if (!data) return;
    const fault = this.#nextReplyFault;
    this.#nextReplyFault = undefined;
    if (fault === 'lost') return;
    if (isSpi) this.#spiReplies++;
    const bytes = fault === 'short' ? data.subarray(1) : data;
    this.#reply = { data: Uint8Array.of(...(this.#reply?.data ?? []), ...bytes), isSpi };
  }
}
