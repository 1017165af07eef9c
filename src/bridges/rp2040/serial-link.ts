import type { SerialDevice } from '../devices.js';
import { serialOpenFailure, unplugged } from '../failures.js';
import type { Bytes } from './bytes.js';
import type { Link } from './connection.js';
import { linkError } from './failures.js';
import { PICO } from './protocol.js';

/** USB ignores the rate, but 1200 would send many other firmwares to their bootloader. */
const BAUD_RATE = 115_200;
/** The default of 255 bytes would cost a trip between processes for every four packets. */
const BUFFER_SIZE = 16_384;
const MOST_FAILURES_IN_A_ROW = 10;

const ignore = () => undefined;

export async function openSerialLink(port: SerialDevice): Promise<Link> {
  await port.open({ baudRate: BAUD_RATE, bufferSize: BUFFER_SIZE }).catch((cause: unknown) => {
    throw port.connected === false ? unplugged(PICO, cause) : serialOpenFailure(cause, PICO);
  });
  // When DTR falls the firmware knows at once that the page has gone. It also manages without.
  await port.setSignals({ dataTerminalReady: true }).catch(ignore);
  return new SerialLink(port);
}

class SerialLink implements Link {
  readonly name = 'Web Serial';
  readonly #port: SerialDevice;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  #reading: Promise<unknown> | undefined;
  #closing: Promise<void> | undefined;

  constructor(port: SerialDevice) {
    this.#port = port;
  }

  receive(onBytes: (bytes: Uint8Array) => void): Promise<unknown> {
    return (this.#reading = this.#read(onBytes));
  }

  async write(bytes: Bytes): Promise<void> {
    // Once closed, the same port object may already serve another bridge.
    const writer = this.#closing ? undefined : (this.#writer ??= this.#port.writable?.getWriter());
    if (!writer) throw unplugged(PICO);
    try {
      await writer.write(bytes);
    } catch (cause) {
      writer.releaseLock();
      if (this.#writer === writer) this.#writer = undefined;
      const isConnected = !this.#closing && this.#port.writable;
      throw isConnected
        ? linkError('A write to the serial port failed', cause)
        : unplugged(PICO, cause);
    }
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  /** After an overrun or the like the port offers a new stream; after an unplug, none. */
  async #read(onBytes: (bytes: Uint8Array) => void): Promise<unknown> {
    let failure: unknown;
    for (let failures = 0; failures < MOST_FAILURES_IN_A_ROW && !this.#closing; failures++) {
      const reader = (this.#reader = this.#port.readable?.getReader());
      if (!reader) break;
      try {
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          onBytes(chunk.value);
          failures = 0;
        }
        break;
      } catch (error) {
        failure = error;
      } finally {
        reader.releaseLock();
      }
    }
    return failure;
  }

  /** The port will not close while a stream is locked, and draining to a stuck device never ends. */
  async #close(): Promise<void> {
    const writer = this.#writer;
    await this.#reader?.cancel().catch(ignore);
    await this.#reading;
    await writer?.abort().catch(ignore);
    writer?.releaseLock();
    await this.#port.close().catch(ignore);
  }
}
