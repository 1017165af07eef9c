import { setMaxListeners } from 'node:events';
import { domError } from './usb-device.js';
import { bulkPair, copyOf, idsOf, PACKET_BYTES, type UsbConnection } from './usb.js';

const CDC_DATA = 0x0a;
const [SET_LINE_CODING, SET_CONTROL_LINE_STATE] = [0x20, 0x22];
/** Linux's cdc-acm keeps 16 reads waiting; a few show the same behaviour. */
const READS_WAITING = 4;
const lost = () => domError('NetworkError', 'The device has been lost.');

/** A `SerialPort` that fails as Chromium's does, with a CDC-ACM driver under it. */
export class BrowserSerialPort extends EventTarget {
  connected = true;
  /** Another program has the port open. */
  heldElsewhere = false;

  #usb: UsbConnection;
  #pipes;
  #state: 'closed' | 'opening' | 'open' | 'closing' = 'closed';
  #session = new AbortController();
  #bufferSize = 255;
  #lines = 0;
  #lost = false;
  #input: number[] = [];
  #wakeReader = () => undefined;
  #reading?: { stream: ReadableStream; controller };
  #writing?: { stream: WritableStream; controller };

  constructor(usb: UsbConnection) {
    super();
    this.#usb = usb;
    this.#pipes = bulkPair(usb, CDC_DATA);
  }

  get opened() {
    return this.#state !== 'closed';
  }

  getInfo() {
    const { vendorId, productId } = idsOf(this.#usb);
    return { usbVendorId: vendorId, usbProductId: productId };
  }

  /** The browser learns that the device has gone. A read ends only when its transfer does. */
  remove() {
    this.connected = false;
    this.dispatchEvent(new Event('disconnect', { bubbles: true }));
  }

  /** A non-fatal error, such as `BufferOverrunError`: unread input and the stream are lost. */
  failRead(name: string) {
    this.#input = [];
    this.#reading?.controller.error(domError(name, 'A read error has been detected.'));
    this.#reading = undefined;
  }

  /** Leaves DTR low: the specification does not promise more. */
  async open({ baudRate, bufferSize = 255 }) {
    if (this.opened) throw domError('InvalidStateError', 'The port is already open.');
    if (!baudRate) throw new TypeError('The baud rate must be greater than zero.');
    this.#state = 'opening';
    const coding = Uint8Array.of(0, 0, 0, 0, 0, 0, 8);
    new DataView(coding.buffer).setUint32(0, baudRate, true);
    if (this.heldElsewhere || !(await this.#request(SET_LINE_CODING, 0, coding))) {
      this.#state = 'closed';
      throw domError('NetworkError', 'Failed to open serial port.');
    }
    this.#state = 'open';
    this.#bufferSize = bufferSize;
    this.#session = new AbortController();
    setMaxListeners(0, this.#session.signal);
    for (let i = 0; i < READS_WAITING; i++) void this.#receive(this.#session.signal);
  }

  async setSignals({ dataTerminalReady = this.#lines & 1, requestToSend = this.#lines & 2 }) {
    if (this.#state !== 'open') throw domError('InvalidStateError', 'The port is closed.');
    this.#lines = (dataTerminalReady ? 1 : 0) | (requestToSend ? 2 : 0);
    if (await this.#request(SET_CONTROL_LINE_STATE, this.#lines)) return;
    throw domError('NetworkError', 'Failed to set control signals.');
  }

  async close() {
    if (this.#state !== 'open') throw domError('InvalidStateError', 'The port is already closed.');
    if (this.#reading?.stream.locked || this.#writing?.stream.locked) {
      throw new TypeError('Cannot cancel a locked stream');
    }
    await this.closeTab();
  }

  /** What the operating system does when the page goes: it drops the transfers, and DTR. */
  async closeTab() {
    this.#state = 'closing';
    this.#session.abort();
    this.#reading = this.#writing = undefined;
    this.#input = [];
    await this.#request(SET_CONTROL_LINE_STATE, (this.#lines = 0));
    this.#lost = false;
    this.#state = 'closed';
  }

  get readable() {
    if (this.#state !== 'open' || this.#lost) return null;
    return (this.#reading ??= this.#newReadable()).stream;
  }

  get writable() {
    if (this.#state !== 'open' || this.#lost) return null;
    return (this.#writing ??= this.#newWritable()).stream;
  }

  #newReadable() {
    const side = { stream: undefined, controller: undefined };
    const source = {
      start: (controller) => (side.controller = controller),
      pull: async (controller) => {
        while (this.#input.length === 0) await new Promise((wake) => (this.#wakeReader = wake));
        if (this.#reading !== side) return;
        controller.enqueue(Uint8Array.from(this.#input.splice(0, this.#bufferSize)));
      },
      cancel: () => {
        this.#input = [];
        this.#reading = undefined;
      },
    };
    side.stream = new ReadableStream(source, { highWaterMark: 0 });
    return side;
  }

  /** A write resolves once it fits in the buffer, not once it is delivered. */
  #newWritable() {
    const side = { stream: undefined, controller: undefined };
    const discard = new AbortController();
    setMaxListeners(0, discard.signal);
    this.#session.signal.addEventListener('abort', () => discard.abort());
    const queued: { bytes: number; sent: Promise<unknown> }[] = [];
    const drainTo = async (limit: number) => {
      while (queued.reduce((sum, each) => sum + each.bytes, 0) > limit) await queued[0].sent;
      if (this.#lost) throw lost();
    };
    const retire = () => void (this.#writing = this.#writing === side ? undefined : this.#writing);
    side.stream = new WritableStream({
      start(controller) {
        side.controller = controller;
        controller.signal.addEventListener('abort', () => discard.abort());
      },
      write: async (chunk) => {
        const data = copyOf(chunk);
        for (let at = 0; at < data.length; at += this.#bufferSize) {
          const piece = data.subarray(at, at + this.#bufferSize);
          await drainTo(this.#bufferSize - piece.length);
          const sent = this.#usb.write(this.#pipes.out, piece, discard.signal);
          queued.push({ bytes: piece.length, sent: sent.then(() => queued.shift()) });
        }
      },
      close: () => drainTo(0).finally(retire),
      abort: retire,
    });
    return side;
  }

  async #request(request: number, value: number, data?: Uint8Array) {
    // CDC-ACM's control interface comes just before its data interface.
    const setup = { requestType: 0x21, request, value, index: this.#pipes.interfaceNumber - 1 };
    return (await this.#usb.control(setup, data)).status === 'ok';
  }

  async #receive(signal: AbortSignal) {
    for (;;) {
      const { status, data } = await this.#usb.read(this.#pipes.in, 2 * PACKET_BYTES, signal);
      if (signal.aborted) return;
      if (status !== 'ok') break;
      this.#input.push(...data);
      this.#wakeReader();
    }
    this.#lost = true;
    this.#reading?.controller.error(lost());
    this.#writing?.controller.error(lost());
    this.#reading = this.#writing = undefined;
  }
}
