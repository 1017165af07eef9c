import { EpaperError } from '../core/errors.js';
import { formatIds, type UsbDevice, type UsbInterface } from './devices.js';
import { alreadyOpen, usbClaimFailure, usbOpenFailure, type DeviceLabel } from './failures.js';

const VENDOR_CLASS = 0xff;

/** A claimed interface and the numbers of its two bulk endpoints. */
export interface BulkPipes {
  readonly interfaceNumber: number;
  readonly endpointIn: number;
  readonly endpointOut: number;
}

function bulkPipes({ interfaceNumber, alternate }: UsbInterface): BulkPipes | undefined {
  const bulk = alternate.endpoints.filter(({ type }) => type === 'bulk');
  const endpointIn = bulk.find(({ direction }) => direction === 'in')?.endpointNumber;
  const endpointOut = bulk.find(({ direction }) => direction === 'out')?.endpointNumber;
  if (alternate.interfaceClass !== VENDOR_CLASS || !endpointIn || !endpointOut) return undefined;
  return { interfaceNumber, endpointIn, endpointOut };
}

/** The browser lets a page open and claim twice, and two bridges would then share the replies. */
const held = /* @__PURE__ */ new WeakMap<UsbDevice, 'opening' | 'open'>();

/** Opens the device and claims its vendor interface. A failure leaves it closed, ready to retry. */
export async function claimVendorInterface(
  device: UsbDevice,
  label: DeviceLabel,
): Promise<BulkPipes> {
  const state = held.get(device);
  if (state === 'opening' || (state === 'open' && device.opened)) throw alreadyOpen(label.name);
  held.set(device, 'opening');
  try {
    if (!device.opened) await device.open();
  } catch (cause) {
    held.delete(device);
    throw usbOpenFailure(cause, label);
  }
  try {
    if (!device.configuration) await device.selectConfiguration(1);
    const pipes = device.configuration?.interfaces.map(bulkPipes).find(Boolean);
    if (!pipes) {
      const message = `The device ${formatIds(label)} lacks the interface of a ${label.name}. Choose another device.`;
      throw new EpaperError('wrong-device', message);
    }
    await device.claimInterface(pipes.interfaceNumber);
    held.set(device, 'open');
    return pipes;
  } catch (cause) {
    await closeQuietly(device);
    throw cause instanceof EpaperError ? cause : usbClaimFailure(cause, label);
  }
}

/** Closing also ends pending transfers. It rejects once the device is gone, which is as good. */
export async function closeQuietly(device: UsbDevice): Promise<void> {
  await device.close().catch(() => undefined);
  held.delete(device);
}

/** Reports an unplug at once, even with no transfer pending. Returns a function that stops it. */
export function watchUnplug(device: UsbDevice, onUnplug: () => void): () => void {
  const usb = typeof navigator === 'undefined' ? undefined : (navigator as Partial<Navigator>).usb;
  const listener = (event: USBConnectionEvent) => {
    if (event.device === device) onUnplug();
  };
  // Not `once`: Chromium never calls such a listener for a real unplug.
  usb?.addEventListener('disconnect', listener);
  return () => usb?.removeEventListener('disconnect', listener);
}
