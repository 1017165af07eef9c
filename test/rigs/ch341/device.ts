import type { Endpoints, Transferred } from './endpoints.js';

const endpoint = (endpointNumber: number, direction: 'in' | 'out', packetSize: number) => ({
  endpointNumber,
  direction,
  packetSize,
  type: packetSize === 8 ? ('interrupt' as const) : ('bulk' as const),
});

const CONFIGURATION = {
  configurationValue: 1,
  interfaces: [
    {
      interfaceNumber: 0,
      alternate: {
        interfaceClass: 0xff,
        // The interrupt endpoint goes first, to catch a driver that takes any IN endpoint.
        endpoints: [endpoint(1, 'in', 8), endpoint(2, 'in', 32), endpoint(2, 'out', 32)],
      },
    },
  ],
};

const refusal = (name: string) => new DOMException('Refused by the model.', name);

/** The model as Chromium's `USBDevice`, with Chromium's errors. */
export class Ch341Device {
  readonly vendorId = 0x1a86;
  productId = 0x5512;
  readonly productName = 'USB UART-LPT';
  readonly serialNumber = null;
  opened = false;
  configuration: typeof CONFIGURATION | null = null;
  /** As without a udev rule, or without WinUSB. */
  deniesAccess = false;
  /** As when a kernel driver, a program or another tab has the interface. */
  isClaimedElsewhere = false;
  /** Windows rejects a stalled transfer, where other systems resolve it with a status. */
  rejectsStalls = false;
  /** Chromium's `close()` resolves at once, while Linux keeps the claim until transfers are discarded. */
  discardMs = 250;
  readonly #endpoints: Endpoints;
  #isDiscarding = false;
  #isClaimed = false;
  #isGone = false;

  constructor(endpoints: Endpoints) {
    this.#endpoints = endpoints;
  }

  async open() {
    if (this.#isGone) throw refusal('NotFoundError');
    if (this.deniesAccess) throw refusal('SecurityError');
    this.opened = true;
  }

  async close() {
    if (this.#isGone) throw refusal('NotFoundError');
    this.opened = this.#isClaimed = false;
    if (this.#endpoints.endPending('cancelled') === 0) return;
    this.#isDiscarding = true;
    setTimeout(() => (this.#isDiscarding = false), this.discardMs);
  }

  async selectConfiguration(value: number) {
    this.#needOpen();
    if (value !== 1) throw refusal('NotFoundError');
    this.configuration = CONFIGURATION;
  }

  async claimInterface(number: number) {
    this.#needOpen();
    if (!this.configuration) throw refusal('InvalidStateError');
    if (number !== 0) throw refusal('NotFoundError');
    if (this.isClaimedElsewhere || this.#isDiscarding) throw refusal('NetworkError');
    this.#isClaimed = true;
  }

  async clearHalt(direction: 'in' | 'out', number: number) {
    this.#needEndpoint(number);
    this.#endpoints.clearHalt(direction);
  }

  async transferOut(number: number, data: Uint8Array) {
    this.#needEndpoint(number);
    const status = this.#statusOf(await this.#endpoints.write(data));
    return { status, bytesWritten: data.length };
  }

  async transferIn(number: number, length: number) {
    this.#needEndpoint(number);
    const result = await this.#endpoints.read(length);
    return { status: this.#statusOf(result), data: new DataView(result.data.slice().buffer) };
  }

  /** Pending transfers get `AbortError` if the browser hears of it first, else `NetworkError`. */
  unplug(order: 'event-first' | 'transfer-first' = 'transfer-first') {
    this.#isGone = true;
    if (order === 'event-first') this.#endpoints.endPending('cancelled');
    this.#endpoints.unplug();
    this.opened = false;
  }

  #statusOf({ status }: Transferred) {
    if (status === 'cancelled') throw refusal('AbortError');
    if (status === 'gone' || status === 'error') throw refusal('NetworkError');
    if (status === 'stall' && this.rejectsStalls) throw refusal('NetworkError');
    return status;
  }

  #needOpen() {
    if (this.#isGone) throw refusal('NotFoundError');
    if (!this.opened) throw refusal('InvalidStateError');
  }

  #needEndpoint(number: number) {
    this.#needOpen();
    if (number < 1 || number > 15) throw refusal('IndexSizeError');
    if (!this.#isClaimed || number !== 2) throw refusal('NotFoundError');
  }
}
