import { claimVendorInterface, closeQuietly, watchUnplug, type BulkPipes } from '../claim.js';
import type { UsbDevice, UsbInterface } from '../devices.js';
import { unplugged } from '../failures.js';
import type { Bytes } from './bytes.js';
import type { Link } from './connection.js';
import { linkError, notTheFirmware } from './failures.js';
import { PICO } from './protocol.js';

/** "EP", on the firmware's vendor interface. */
const SUBCLASS = 0x45;
const PROTOCOL = 0x50;
/** A multiple of the packet size, or a packet could overrun it. */
const READ_SIZE = 4096;
const MOST_FAILURES_IN_A_ROW = 3;

function isBridgeInterface({ alternate }: UsbInterface): boolean {
  return alternate.interfaceSubclass === SUBCLASS && alternate.interfaceProtocol === PROTOCOL;
}

export async function openUsbLink(device: UsbDevice): Promise<Link> {
  const { vendorId, productId } = device;
  const pipes = await claimVendorInterface(device, { name: PICO, vendorId, productId });
  if (device.configuration?.interfaces.some(isBridgeInterface)) return new UsbLink(device, pipes);
  await closeQuietly(device);
  throw notTheFirmware();
}

class UsbLink implements Link {
  readonly name = 'WebUSB';
  readonly #device: UsbDevice;
  readonly #pipes: BulkPipes;
  #closing: Promise<void> | undefined;

  constructor(device: UsbDevice, pipes: BulkPipes) {
    this.#device = device;
    this.#pipes = pipes;
  }

  async receive(onBytes: (bytes: Uint8Array) => void): Promise<unknown> {
    const stopWatching = watchUnplug(this.#device, () => void this.close());
    let failure: unknown;
    // A transfer cannot be cancelled, so one is always pending and deadlines are kept elsewhere.
    for (let failures = 0; failures < MOST_FAILURES_IN_A_ROW && !this.#closing;) {
      try {
        const { status, data } = await this.#device.transferIn(this.#pipes.endpointIn, READ_SIZE);
        checkStatus(status);
        if (data) onBytes(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
        failures = 0;
      } catch (error) {
        failure = error;
        failures++;
        if (!(await this.#recover('in', this.#pipes.endpointIn))) break;
      }
    }
    stopWatching();
    return failure;
  }

  async write(bytes: Bytes): Promise<void> {
    try {
      if (this.#closing) throw unplugged(PICO);
      checkStatus((await this.#device.transferOut(this.#pipes.endpointOut, bytes)).status);
    } catch (cause) {
      const isConnected = await this.#recover('out', this.#pipes.endpointOut);
      throw isConnected ? linkError('A USB transfer failed', cause) : unplugged(PICO, cause);
    }
  }

  close(): Promise<void> {
    return (this.#closing ??= closeQuietly(this.#device));
  }

  /** A stall, a bus error and an unplug can all reject alike. Only an unplug fails this too. */
  async #recover(direction: 'in' | 'out', endpoint: number): Promise<boolean> {
    // Once closed, the same device object may already serve another bridge.
    if (this.#closing) return false;
    try {
      await this.#device.clearHalt(direction, endpoint);
      return true;
    } catch {
      return false;
    }
  }
}

function checkStatus(status = 'ok'): void {
  if (status !== 'ok') throw new Error(`The transfer ended with "${status}".`);
}
