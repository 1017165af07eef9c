/** A device as an operating system presents it, under any browser API. */
export interface UsbConnection {
  readonly deviceDescriptor: Uint8Array;
  /** With its interfaces and endpoints. */
  readonly configurationDescriptor: Uint8Array;
  readonly strings: { manufacturer?: string; product?: string; serial?: string };
  /** Transfers never reject. An aborted signal ends one as `cancelled`. */
  control(setup: Setup, data?: Uint8Array, signal?: AbortSignal): Promise<Transfer>;
  read(endpoint: number, length: number, signal?: AbortSignal): Promise<Transfer>;
  write(endpoint: number, data: Uint8Array, signal?: AbortSignal): Promise<Transfer>;
}

export interface Setup {
  readonly requestType: number;
  readonly request: number;
  readonly value?: number;
  readonly index?: number;
  /** For IN requests. An OUT request has the length of its data. */
  readonly length?: number;
}

export interface Transfer {
  readonly status: 'ok' | 'stall' | 'babble' | 'cancelled' | 'gone' | 'error';
  readonly data: Uint8Array;
}

export const NO_DATA = new Uint8Array(0);
export const PACKET_BYTES = 64;

/** The standard requests of USB 2.0, chapter 9. */
export const requests = {
  descriptor: (type: number, index: number, length: number, language = 0): Setup => ({
    requestType: 0x80,
    request: 6,
    value: (type << 8) | index,
    index: language,
    length,
  }),
  setAddress: (value: number): Setup => ({ requestType: 0, request: 5, value }),
  setConfiguration: (value: number): Setup => ({ requestType: 0, request: 9, value }),
  setInterface: (index: number, value = 0): Setup => ({
    requestType: 1,
    request: 11,
    value,
    index,
  }),
  halt: (index: number): Setup => ({ requestType: 2, request: 3, index }),
  clearHalt: (index: number): Setup => ({ requestType: 2, request: 1, index }),
};

/** The interfaces of a configuration descriptor, shaped as WebUSB's alternates. */
export function interfacesOf(descriptor: Uint8Array) {
  const interfaces = [];
  for (let at = 0; at < descriptor.length; at += descriptor[at] || Infinity) {
    const [, type, ...field] = descriptor.subarray(at, at + descriptor[at]);
    if (type === 4) {
      interfaces.push({
        interfaceNumber: field[0],
        alternateSetting: field[1],
        interfaceClass: field[3],
        interfaceSubclass: field[4],
        interfaceProtocol: field[5],
        endpoints: [],
      });
    } else if (type === 5) {
      interfaces.at(-1).endpoints.push({
        endpointNumber: field[0] & 15,
        direction: field[0] & 0x80 ? 'in' : 'out',
        type: ['control', 'isochronous', 'bulk', 'interrupt'][field[1] & 3],
        packetSize: field[2] | (field[3] << 8),
      });
    }
  }
  return interfaces;
}

/** The bulk endpoints of the first interface of a class. */
export function bulkPair(usb: UsbConnection, interfaceClass: number) {
  const found = interfacesOf(usb.configurationDescriptor).find(
    (each) => each.interfaceClass === interfaceClass,
  );
  const number = (direction) =>
    found.endpoints.find((e) => e.direction === direction).endpointNumber;
  return { interfaceNumber: found.interfaceNumber, in: number('in'), out: number('out') };
}

export function idsOf({ deviceDescriptor: bytes }: UsbConnection) {
  return { vendorId: bytes[8] | (bytes[9] << 8), productId: bytes[10] | (bytes[11] << 8) };
}

export function copyOf(source: BufferSource) {
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source.slice(0));
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
}
