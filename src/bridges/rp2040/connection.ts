// Frames over a link, one exchange at a time.
import type { EpaperError } from '../../core/errors.js';
import { unplugged } from '../failures.js';
import { concat, type Bytes } from './bytes.js';
import { takenOver } from './failures.js';
import { encodeFrame, FrameParser, type Frame } from './frames.js';
import { FRAME, PICO, STATUS } from './protocol.js';

const TICK_MS = 1000;
/** Enough under way to keep the bus full, and little enough that an abort soon gets through. */
const WRITE_SIZE = 4096;
const WRITES_IN_FLIGHT = 8;

/** A byte stream to the firmware. It may lose bytes; the frames on it notice. */
export interface Link {
  /** For people, such as "WebUSB". */
  readonly name: string;
  /** Reads until the link is closed or lost, and then resolves with the cause, if there is one. */
  receive(onBytes: (bytes: Uint8Array) => void): Promise<unknown>;
  /** Writes arrive in order. One waits while the firmware is full, and rejects with an `EpaperError`. */
  write(bytes: Bytes): Promise<void>;
  /** Ends pending reads and writes, and frees the device. Never rejects. */
  close(): Promise<void>;
}

export interface Exchange<Answer> {
  readonly frames: readonly Bytes[];
  /** Sees each frame that arrives. An answer ends the exchange, and so does a throw. */
  onFrame(frame: Frame): Answer | undefined;
  /** Called for each second in a row without a sign of work, until it throws. */
  onSilence(seconds: number): void;
  /** When it aborts, the frames not yet written are dropped. The answer is still awaited. */
  readonly signal?: AbortSignal | undefined;
}

interface Listener {
  onFrame(frame: Frame): void;
  fail(error: Error): void;
}

function* batchesOf(frames: readonly Bytes[]): Generator<Bytes> {
  let [start, size] = [0, 0];
  for (const [index, frame] of frames.entries()) {
    size += frame.length;
    if (size < WRITE_SIZE && index < frames.length - 1) continue;
    yield concat(frames.slice(start, index + 1));
    [start, size] = [index + 1, 0];
  }
}

export class Connection {
  /** Settles once the link has ended and the device is free. */
  readonly closed: Promise<void>;
  /** Until the handshake is through, what arrives may have been meant for an earlier page. */
  inSession = false;
  readonly #link: Link;
  #listener: Listener | undefined;
  #closeReason: EpaperError | undefined;
  #markClosed: (() => void) | undefined;

  constructor(link: Link) {
    this.#link = link;
    const parser = new FrameParser();
    this.closed = new Promise((resolve) => (this.#markClosed = resolve));
    void link
      .receive((bytes) => parser.push(bytes).forEach((frame) => this.#receive(frame)))
      .then((cause) => this.#end(unplugged(PICO, cause)));
  }

  /** For a frame whose loss the protocol survives. */
  post(frame: Bytes): void {
    this.#link.write(concat([frame])).catch(() => undefined);
  }

  async exchange<Answer>(exchange: Exchange<Answer>): Promise<Answer> {
    if (this.#closeReason) throw this.#closeReason;
    let timer: ReturnType<typeof setInterval> | undefined;
    try {
      return await new Promise<Answer>((resolve, reject) => {
        // Ticks are counted, not time: a hidden or frozen tab gets fewer, and only waits longer.
        let silentTicks = 0;
        const attempt = (action: () => void) => {
          try {
            action();
          } catch (error) {
            listener.fail(error as Error);
          }
        };
        const listener: Listener = {
          fail: reject,
          onFrame: (frame) =>
            attempt(() => {
              if (frame.type === FRAME.progress || frame.type === FRAME.input) silentTicks = 0;
              const answer = exchange.onFrame(frame);
              if (answer !== undefined) resolve(answer);
            }),
        };
        this.#listener = listener;
        timer = setInterval(() => attempt(() => exchange.onSilence(++silentTicks)), TICK_MS);
        const isWanted = () => this.#listener === listener && !exchange.signal?.aborted;
        this.#stream(exchange.frames, isWanted).catch(reject);
      });
    } finally {
      clearInterval(timer);
      this.#listener = undefined;
    }
  }

  close(): Promise<void> {
    return this.#end(unplugged(PICO));
  }

  async #stream(frames: readonly Bytes[], isWanted: () => boolean): Promise<void> {
    const batches = batchesOf(frames);
    // The writers share one iterator, so the writes start, and thus arrive, in order.
    const writer = async () => {
      for (let next = batches.next(); !next.done && isWanted(); next = batches.next()) {
        await this.#link.write(next.value);
      }
    };
    await Promise.all(Array.from({ length: WRITES_IN_FLIGHT }, writer));
  }

  #receive(frame: Frame): void {
    if (this.inSession && frame.type === FRAME.ping) {
      // Answered from the read loop, which a hidden tab's slow timers do not hold up.
      this.post(encodeFrame(FRAME.alive));
    } else if (frame.type === FRAME.refused && frame.payload[0] === STATUS.noSession) {
      if (this.inSession) void this.#end(takenOver());
    } else {
      this.#listener?.onFrame(frame);
    }
  }

  #end(reason: EpaperError): Promise<void> {
    this.#closeReason ??= reason;
    this.#listener?.fail(this.#closeReason);
    return this.#link.close().then(this.#markClosed);
  }
}
