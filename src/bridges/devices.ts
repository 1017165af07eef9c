// The parts of WebUSB and Web Serial that bridges use. They are structural, so that a consumer
// needs no extra types, and so that an object from a Node USB library fits as well.

export interface UsbEndpoint {
  readonly endpointNumber: number;
  readonly direction: 'in' | 'out';
  readonly type: 'bulk' | 'interrupt' | 'isochronous';
  readonly packetSize: number;
}

export interface UsbInterface {
  readonly interfaceNumber: number;
  readonly alternate: {
    readonly interfaceClass: number;
    readonly interfaceSubclass?: number;
    readonly interfaceProtocol?: number;
    readonly endpoints: readonly UsbEndpoint[];
  };
}

export interface UsbInResult {
  readonly status?: 'ok' | 'stall' | 'babble' | undefined;
  readonly data?: DataView | undefined;
}

export interface UsbOutResult {
  readonly status?: 'ok' | 'stall' | 'babble' | undefined;
}

/** Anything shaped like WebUSB's `USBDevice`. */
export interface UsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  readonly productName?: string | null | undefined;
  readonly serialNumber?: string | null | undefined;
  readonly opened: boolean;
  readonly configuration?: { readonly interfaces: readonly UsbInterface[] } | null | undefined;
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(configurationValue: number): Promise<void>;
  claimInterface(interfaceNumber: number): Promise<void>;
  clearHalt(direction: 'in' | 'out', endpointNumber: number): Promise<void>;
  transferIn(endpointNumber: number, length: number): Promise<UsbInResult>;
  transferOut(endpointNumber: number, data: Uint8Array<ArrayBuffer>): Promise<UsbOutResult>;
}

/** Anything shaped like Web Serial's `SerialPort`. */
export interface SerialDevice {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  /** Absent before Chrome 130. */
  readonly connected?: boolean;
  getInfo(): { usbVendorId?: number | undefined; usbProductId?: number | undefined };
  open(options: { baudRate: number; bufferSize?: number }): Promise<void>;
  setSignals(signals: { dataTerminalReady?: boolean; requestToSend?: boolean }): Promise<void>;
  close(): Promise<void>;
}

export interface UsbIds {
  readonly vendorId: number;
  readonly productId: number;
}

export function hasIds(device: UsbIds, ids: UsbIds): boolean {
  return device.vendorId === ids.vendorId && device.productId === ids.productId;
}

/** One id as `lsusb` prints it, such as `1a86`. */
export function formatId(id: number): string {
  return id.toString(16).padStart(4, '0');
}

export function formatIds({ vendorId, productId }: UsbIds): string {
  return `${formatId(vendorId)}:${formatId(productId)}`;
}

/** A port that is not on USB gets the ids 0000:0000. */
export function idsOfPort(port: SerialDevice): UsbIds {
  const { usbVendorId = 0, usbProductId = 0 } = port.getInfo();
  return { vendorId: usbVendorId, productId: usbProductId };
}
