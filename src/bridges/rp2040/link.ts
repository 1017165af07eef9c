import type { Bytes } from './bytes.js';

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
