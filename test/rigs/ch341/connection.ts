import type { UsbConnection } from '../rp2040/usb.js';
import type { Endpoints } from './endpoints.js';

const bytes = (hex: string) => Uint8Array.from(hex.split(' '), (byte) => parseInt(byte, 16));

const CLEAR_FEATURE = 1;
const SET_CONFIGURATION = 9;

/**
 * The model as the operating system sees it. A real CH341A has no serial number; this one has,
 * because Chromium keeps a grant only for a device with one.
 */
export function connectionTo(endpoints: Endpoints, productId = 0x5512): UsbConnection {
  const deviceDescriptor = bytes('12 01 10 01 ff 00 02 08 86 1a 00 00 04 03 00 02 03 01');
  new DataView(deviceDescriptor.buffer).setUint16(10, productId, true);
  const configuration = '09 02 27 00 01 01 00 80 30';
  const vendorInterface = '09 04 00 00 03 ff 01 02 00';
  const pipes = '07 05 82 02 20 00 00 07 05 02 02 20 00 00 07 05 81 03 08 00 01';
  return {
    deviceDescriptor,
    configurationDescriptor: bytes(`${configuration} ${vendorInterface} ${pipes}`),
    strings: { product: 'USB UART-LPT', serial: 'MODEL' },
    async control({ request, index = 0 }) {
      if (request === CLEAR_FEATURE) endpoints.clearHalt(index & 0x80 ? 'in' : 'out');
      const isKnown = request === CLEAR_FEATURE || request === SET_CONFIGURATION;
      return { status: isKnown ? 'ok' : 'stall', data: new Uint8Array() };
    },
    // The interrupt endpoint has nothing to report.
    read: (endpoint, length, signal) =>
      endpoint === 2 ? endpoints.read(length, signal) : new Promise(() => undefined),
    write: (_, data, signal) => endpoints.write(data, signal),
  };
}
