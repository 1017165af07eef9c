import { NO_DATA, type UsbConnection } from '../rigs/rp2040/usb.js';

/** A device with the Pico's descriptors and other firmware: it answers each write with `reply`. */
export class ForeignDevice implements UsbConnection {
  readonly deviceDescriptor;
  readonly configurationDescriptor;
  readonly strings = {};
  #readers = new Set<(data: Uint8Array) => void>();

  constructor(
    model: UsbConnection,
    readonly reply: (written: Uint8Array) => Uint8Array | undefined,
  ) {
    this.deviceDescriptor = model.deviceDescriptor;
    this.configurationDescriptor = model.configurationDescriptor;
  }

  async control() {
    return { status: 'ok', data: NO_DATA };
  }

  async write(_: number, data: Uint8Array) {
    const [answer, [reader]] = [this.reply(data), this.#readers];
    if (answer) reader(answer);
    return { status: 'ok', data: NO_DATA };
  }

  read(_: number, __: number, signal: AbortSignal) {
    return new Promise((resolve) => {
      const reader = (data: Uint8Array) => {
        this.#readers.delete(reader);
        resolve({ status: signal.aborted ? 'cancelled' : 'ok', data });
      };
      this.#readers.add(reader);
      signal.addEventListener('abort', () => reader(NO_DATA));
    });
  }
}
