import { EpaperError } from '../core/errors.js';
import { withDeadline } from './deadline.js';
import { formatIds, type UsbDevice, type UsbInterface } from './devices.js';
import {
  alreadyOpen,
  errorName,
  usbClaimFailure,
  usbOpenFailure,
  usbSilence,
  type DeviceLabel,
} from './failures.js';

const VENDOR_CLASS = 0xff;

/** Android asks the user before it opens a device. */
const OPEN_TIMEOUT_MS = 60_000;
/** On Windows, Chromium waits for ever for an interface that has no driver. */
const CLAIM_TIMEOUT_MS = 5000;
const ATTEMPTS = 4;
const RETRY_MS = 200;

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

/** Tries again for a while, as long as `work` fails with an error of that name. */
async function withRetries(work: () => Promise<void>, name: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await work();
      return;
    } catch (cause) {
      if (attempt === ATTEMPTS || errorName(cause) !== name) throw cause;
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** Opens the device and claims its vendor interface. A failure leaves it closed, ready to retry. */
export async function claimVendorInterface(
  device: UsbDevice,
  label: DeviceLabel,
): Promise<BulkPipes> {
  const state = held.get(device);
  if (state === 'opening' || (state === 'open' && device.opened)) throw alreadyOpen(label.name);
  held.set(device, 'opening');
  const inTime = (work: Promise<void>, ms = CLAIM_TIMEOUT_MS) =>
    withDeadline(work, ms, () => usbSilence(label));
  try {
    if (!device.opened) await inTime(device.open(), OPEN_TIMEOUT_MS);
  } catch (cause) {
    held.delete(device);
    throw cause instanceof EpaperError ? cause : usbOpenFailure(cause, label);
  }
  try {
    if (!device.configuration) await inTime(device.selectConfiguration(1));
    const pipes = device.configuration?.interfaces.map(bulkPipes).find(Boolean);
    if (!pipes) {
      const message = `The device ${formatIds(label)} lacks the interface of a ${label.name}. Choose another device.`;
      throw new EpaperError('wrong-device', message);
    }
    // Linux allows one claim, and Chromium gives up the last one only some time after `close()`.
    await inTime(withRetries(() => device.claimInterface(pipes.interfaceNumber), 'NetworkError'));
    held.set(device, 'open');
    return pipes;
  } catch (cause) {
    await closeQuietly(device);
    throw cause instanceof EpaperError ? cause : usbClaimFailure(cause, label);
  }
}

/** Closing also ends pending transfers. It rejects once the device is gone, which is as good. */
export async function closeQuietly(device: UsbDevice): Promise<void> {
  // Node's `usb` package refuses until those transfers have settled, and then keeps Node running.
  const closing = withRetries(() => device.close(), 'Error');
  await withDeadline(closing, CLAIM_TIMEOUT_MS, () => new Error('No answer.')).catch(() => null);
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
