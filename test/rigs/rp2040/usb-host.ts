import type { Bus, Script } from './bus.js';
import { slotOf } from './endpoints.js';
import { NO_DATA, PACKET_BYTES, interfacesOf, requests } from './usb.js';
import type { Setup, UsbConnection } from './usb.js';

const [DEVICE, CONFIGURATION, STRING, BOS] = [1, 2, 3, 15];
const ENGLISH = 0x409;
const is = (setup: Setup, other: Setup) =>
  setup.requestType === other.requestType && setup.request === other.request;

/** Lets simulated time pass. */
export interface Timekeeper {
  advance(ms: number): Promise<void>;
  /** Tells it that a transfer is waiting. */
  start(): void;
}

/** The operating system's side of one attachment: enumeration and whole transfers. */
export class UsbHost implements UsbConnection {
  deviceDescriptor = NO_DATA;
  configurationDescriptor = NO_DATA;
  strings: UsbConnection['strings'] = {};
  #gone = false;

  constructor(
    readonly bus: Bus,
    readonly time: Timekeeper,
  ) {}

  control(setup: Setup, data = NO_DATA, signal?: AbortSignal) {
    return this.#submit(0, this.#control(setup, data), signal);
  }

  read(endpoint: number, length: number, signal?: AbortSignal) {
    const slot = slotOf(endpoint, false);
    return this.#submit(slot, readPackets(slot, length), signal);
  }

  write(endpoint: number, data: Uint8Array, signal?: AbortSignal) {
    const slot = slotOf(endpoint, true);
    return this.#submit(slot, writePackets(slot, Uint8Array.from(data)), signal);
  }

  detach() {
    this.#gone = true;
    this.bus.endAll('gone');
  }

  /** Stops the frames for a while, as a sleeping computer does. */
  async suspend(ms: number) {
    const { controller } = this.bus.endpoints;
    this.bus.sendFrames(false);
    await this.time.advance(3);
    controller.suspend(true);
    await this.time.advance(ms);
    controller.suspend(false);
    this.bus.sendFrames(true);
  }

  /** Resets and addresses the device as Linux does, and reads its descriptors. */
  async enumerate() {
    await this.#reset();
    await this.#ask(requests.descriptor(DEVICE, 0, 64));
    await this.#reset();
    await this.#ask(requests.setAddress(7));
    await this.time.advance(2);

    const device = (this.deviceDescriptor = await this.#ask(requests.descriptor(DEVICE, 0, 18)));
    if ((device[2] | (device[3] << 8)) > 0x200) await this.#wholeDescriptor(BOS, 5);
    this.configurationDescriptor = await this.#wholeDescriptor(CONFIGURATION, 9);
    await this.#ask(requests.descriptor(STRING, 0, 255));
    for (const [at, name] of ['manufacturer', 'product', 'serial'].entries()) {
      if (!device[14 + at]) continue;
      const text = await this.#ask(requests.descriptor(STRING, device[14 + at], 255, ENGLISH));
      this.strings[name] = Buffer.from(text.subarray(2)).toString('utf16le');
    }
  }

  async configure() {
    await this.#ask(requests.setConfiguration(this.configurationDescriptor[5]));
  }

  async #reset() {
    const { bus, time } = this;
    bus.endAll('cancelled');
    bus.sendFrames(false);
    bus.endpoints.controller.driveReset(true);
    await time.advance(10);
    bus.endpoints.controller.driveReset(false);
    bus.endpoints.configured = false;
    bus.address = 0;
    bus.sendFrames(true);
    await time.advance(10);
  }

  async #wholeDescriptor(type: number, headerBytes: number) {
    const header = await this.#ask(requests.descriptor(type, 0, headerBytes));
    const length = header[2] | (header[3] << 8);
    const whole = await this.#ask(requests.descriptor(type, 0, length));
    if (whole.length !== length) throw new EnumerationError(`Descriptor ${type} came short.`);
    return whole;
  }

  async #ask(setup: Setup) {
    const { status, data } = await this.control(setup);
    if (status !== 'ok') throw new EnumerationError(`${JSON.stringify(setup)} ended as ${status}.`);
    return data;
  }

  async #submit(pipe: number, script: Script, signal?: AbortSignal) {
    if (this.#gone) return { status: 'gone', data: NO_DATA } as const;
    const result = this.bus.submit(pipe, script, signal);
    this.time.start();
    return result;
  }

  *#control(setup: Setup, data: Uint8Array): Script {
    const { requestType, request, value = 0, index = 0, length = data.length } = setup;
    const words = Uint16Array.of(requestType | (request << 8), value, index, length);
    if (is(setup, requests.setConfiguration(1)) && value) this.bus.endpoints.configured = true;
    yield { slot: 1, setup: true, data: new Uint8Array(words.buffer) };

    if (requestType & 0x80 && length > 0) {
      const result = yield* readPackets(0, length);
      if (result.status === 'ok') yield { slot: 1, data: NO_DATA };
      return result;
    }
    if (data.length > 0) yield* writePackets(1, data);
    const result = yield* readPackets(0, 0);
    this.#follow({ ...setup, value, index });
    return result;
  }

  /** What a standard request changes on the host's side, once it has succeeded. */
  #follow(setup: Setup) {
    const { bus } = this;
    const { value, index } = setup;
    if (is(setup, requests.setAddress(0))) bus.address = value;
    if (is(setup, requests.setConfiguration(0))) bus.toggles.fill(0, 2);
    if (is(setup, requests.clearHalt(0))) bus.toggles[slotOf(index & 15, !(index & 0x80))] = 0;
    if (!is(setup, requests.setInterface(0))) return;
    for (const { interfaceNumber, endpoints } of interfacesOf(this.configurationDescriptor)) {
      if (interfaceNumber !== index) continue;
      for (const each of endpoints) {
        bus.toggles[slotOf(each.endpointNumber, each.direction === 'out')] = 0;
      }
    }
  }
}

export class EnumerationError extends Error {}

/** A read ends at its length or at the first short packet. */
function* readPackets(slot: number, length: number): Script {
  const packets: Uint8Array[] = [];
  let total = 0;
  do {
    packets.push(yield { slot });
    total += packets.at(-1).length;
  } while (total < length && packets.at(-1).length === PACKET_BYTES);
  const data = Uint8Array.from(Buffer.concat(packets).subarray(0, length));
  return { status: total > length ? 'babble' : 'ok', data };
}

/** Like Chromium, adds no empty packet after a full one. */
function* writePackets(slot: number, data: Uint8Array): Script {
  let at = 0;
  do yield { slot, data: data.subarray(at, (at += PACKET_BYTES)) };
  while (at < data.length);
  return { status: 'ok', data: NO_DATA };
}
