import { setMaxListeners } from 'node:events';
import { copyOf, idsOf, interfacesOf, requests, type UsbConnection } from './usb.js';

const PROTECTED_CLASSES = [0x01, 0x03, 0x08, 0x0b, 0x0e, 0x10, 0xe0];
/** The operating system's serial driver holds these. */
const CDC_CLASSES = [0x02, 0x0a];
const REQUEST_TYPES = ['standard', 'class', 'vendor'];
const RECIPIENTS = ['device', 'interface', 'endpoint', 'other'];

export const domError = (name: string, message: string) => new DOMException(message, name);

/** A `USBDevice` that fails as Chromium's does. Each attachment gets a new one. */
export class BrowserUsbDevice {
  opened = false;
  /** Another program or tab has claimed the interfaces. */
  heldElsewhere = false;
  /** The operating system refuses to open it, as without a udev rule. */
  accessDenied = false;
  /** On Windows a stall rejects and `reset()` always fails. */
  windows = false;

  readonly vendorId: number;
  readonly productId: number;
  readonly manufacturerName?: string;
  readonly productName?: string;
  readonly serialNumber?: string;
  readonly configuration;
  readonly configurations;

  #usb: UsbConnection;
  #session = new AbortController();
  #removed = false;
  #changing = false;

  constructor(usb: UsbConnection) {
    this.#usb = usb;
    ({ vendorId: this.vendorId, productId: this.productId } = idsOf(usb));
    this.manufacturerName = usb.strings.manufacturer;
    this.productName = usb.strings.product;
    this.serialNumber = usb.strings.serial;
    const interfaces = interfacesOf(usb.configurationDescriptor).map(
      ({ interfaceNumber, ...alternate }) => ({
        interfaceNumber,
        alternate,
        alternates: [alternate],
        claimed: false,
      }),
    );
    this.configuration = { configurationValue: usb.configurationDescriptor[5], interfaces };
    this.configurations = [this.configuration];
  }

  /** The browser learns that the device has gone. Pending transfers end with `AbortError`. */
  remove() {
    this.#removed = true;
    this.#shut();
  }

  async open() {
    await this.#change(false, () => {
      if (this.accessDenied) throw domError('SecurityError', 'Access denied.');
      if (this.opened) return;
      this.#session = new AbortController();
      setMaxListeners(0, this.#session.signal);
      this.opened = true;
    });
  }

  async close() {
    await this.#change(false, () => this.#shut());
  }

  async selectConfiguration(value: number) {
    await this.#change(true, () => {
      if (value === this.configuration.configurationValue) return;
      throw domError('NotFoundError', 'The configuration value is not supported by the device.');
    });
  }

  async claimInterface(number: number) {
    await this.#change(true, () => {
      const found = this.#interface(number);
      const { interfaceClass } = found.alternate;
      if (PROTECTED_CLASSES.includes(interfaceClass)) {
        throw domError('SecurityError', 'The requested interface implements a protected class.');
      }
      if (this.heldElsewhere || CDC_CLASSES.includes(interfaceClass)) {
        throw domError('NetworkError', 'Unable to claim interface.');
      }
      found.claimed = true;
    });
  }

  /** Leaves transfers pending, as the specification and Windows do. */
  async releaseInterface(number: number) {
    await this.#change(true, () => (this.#interface(number).claimed = false));
  }

  async selectAlternateInterface(number: number, setting: number) {
    await this.#change(true, () => this.#standard(requests.setInterface(number, setting)));
  }

  async clearHalt(direction: 'in' | 'out', number: number) {
    this.#checkEndpoint(direction, number);
    await this.#standard(requests.clearHalt(number | (direction === 'in' ? 0x80 : 0)));
  }

  async reset() {
    this.#check(true);
    throw domError('NetworkError', 'Unable to reset the device.');
  }

  async controlTransferIn(setup, length: number) {
    const packed = { ...this.#pack(setup, 0x80), length };
    return this.#received(await this.#usb.control(packed, undefined, this.#session.signal));
  }

  async controlTransferOut(setup, source: BufferSource = new Uint8Array(0)) {
    const data = copyOf(source);
    const result = await this.#usb.control(this.#pack(setup, 0), data, this.#session.signal);
    return { status: this.#status(result), bytesWritten: data.length };
  }

  async transferIn(number: number, length: number) {
    this.#checkEndpoint('in', number);
    return this.#received(await this.#usb.read(number, length, this.#session.signal));
  }

  async transferOut(number: number, source: BufferSource) {
    this.#checkEndpoint('out', number);
    const data = copyOf(source);
    const result = await this.#usb.write(number, data, this.#session.signal);
    return { status: this.#status(result), bytesWritten: data.length };
  }

  #shut() {
    this.opened = false;
    for (const each of this.configuration.interfaces) each.claimed = false;
    this.#session.abort();
  }

  #check(mustBeOpen: boolean) {
    if (this.#removed) throw domError('NotFoundError', 'The device was disconnected.');
    if (this.#changing) throw domError('InvalidStateError', 'A state change is in progress.');
    if (mustBeOpen && !this.opened) {
      throw domError('InvalidStateError', 'The device must be opened first.');
    }
  }

  async #change(mustBeOpen: boolean, apply: () => unknown) {
    this.#check(mustBeOpen);
    this.#changing = true;
    try {
      await Promise.resolve().then(apply);
    } finally {
      this.#changing = false;
    }
  }

  #interface(number: number) {
    const found = this.configuration.interfaces.find((each) => each.interfaceNumber === number);
    if (!found) throw domError('NotFoundError', 'The interface number is not supported.');
    return found;
  }

  #checkEndpoint(direction: string, number: number) {
    this.#check(true);
    if (number < 1 || number > 15) throw domError('IndexSizeError', 'No such endpoint number.');
    const usable = this.configuration.interfaces
      .flatMap((each) => (each.claimed ? each.alternate.endpoints : []))
      .some((each) => each.direction === direction && each.endpointNumber === number);
    if (!usable) throw domError('NotFoundError', 'The endpoint is not in a claimed interface.');
  }

  #pack({ requestType, recipient, request, value, index }, direction: number) {
    this.#check(true);
    if (recipient === 'interface' && !this.#interface(index & 0xff).claimed) {
      throw domError('InvalidStateError', 'The specified interface has not been claimed.');
    }
    const bits = (REQUEST_TYPES.indexOf(requestType) << 5) | RECIPIENTS.indexOf(recipient);
    return { requestType: direction | bits, request, value, index };
  }

  async #standard(setup) {
    const { status } = await this.#usb.control(setup, undefined, this.#session.signal);
    if (status !== 'ok') throw domError('NetworkError', 'The request failed.');
  }

  #status({ status }) {
    if (status === 'cancelled') throw domError('AbortError', 'The transfer was cancelled.');
    if (status === 'gone' || status === 'error' || (status === 'stall' && this.windows)) {
      throw domError('NetworkError', 'A transfer error has occurred.');
    }
    return status;
  }

  #received(result) {
    return { status: this.#status(result), data: new DataView(copyOf(result.data).buffer) };
  }
}
