// Turns the browser's terse refusals into errors that give the next step on the user's system.
// Only error names are relied on; the browser's message texts change.
import { EpaperError } from '../core/errors.js';
import { formatId, formatIds, type UsbIds } from './devices.js';

/** The device, as a message speaks of it. */
export interface DeviceLabel extends UsbIds {
  /** Such as "CH341A". */
  readonly name: string;
  /** It has no Microsoft OS descriptors, so Windows does not bind WinUSB by itself. */
  readonly needsZadig?: boolean;
  /** What frees the device from a Linux kernel driver that is known to take it. */
  readonly kernelDriverStep?: string;
}

type System = 'android' | 'linux' | 'windows' | 'other';

function currentSystem(): System {
  const agent = typeof navigator === 'undefined' ? '' : navigator.userAgent;
  if (agent.includes('Android')) return 'android';
  if (agent.includes('Windows')) return 'windows';
  return agent.includes('Linux') ? 'linux' : 'other';
}

export function errorName(error: unknown): string {
  return typeof error === 'object' && error !== null && 'name' in error ? String(error.name) : '';
}

const CLOSE_OTHERS = 'Close any other tab or program that uses it, and connect again.';
const SNAP_STEP = 'With Chromium from a snap, also run "sudo snap connect chromium:raw-usb".';

function usbAccessStep(device: DeviceLabel): string {
  const system = currentSystem();
  if (system === 'android') return 'Plug it in again, and accept the prompt that Android shows.';
  if (system === 'windows' && device.needsZadig) {
    return `Bind the WinUSB driver to ${formatIds(device)} with Zadig, and plug it in again. If that is done: ${CLOSE_OTHERS}`;
  }
  if (system !== 'linux') return CLOSE_OTHERS;
  const rule = `SUBSYSTEM=="usb", ATTR{idVendor}=="${formatId(device.vendorId)}", ATTR{idProduct}=="${formatId(device.productId)}", TAG+="uaccess"`;
  return `Add the line ${rule} to /etc/udev/rules.d/70-epaper-panel.rules, run "sudo udevadm control --reload", and plug it in again. ${SNAP_STEP}`;
}

export function unplugged(name: string, cause?: unknown): EpaperError {
  const message = `The ${name} was unplugged or closed. Plug it in, and connect again.`;
  return new EpaperError('disconnected', message, { cause });
}

export function aborted(signal: AbortSignal | undefined): EpaperError {
  return new EpaperError('aborted', 'The program was cancelled.', { cause: signal?.reason });
}

export function alreadyOpen(name: string, cause?: unknown): EpaperError {
  const message = `This page already has the ${name} open. Use that bridge, or close it first.`;
  return new EpaperError('device-in-use', message, { cause });
}

/** For a rejection of `USBDevice.open()`. */
export function usbOpenFailure(cause: unknown, device: DeviceLabel): EpaperError {
  if (errorName(cause) === 'NotFoundError') return unplugged(device.name, cause);
  if (errorName(cause) === 'InvalidStateError') return alreadyOpen(device.name, cause);
  const message = `The system denied access to the ${device.name}. ${usbAccessStep(device)}`;
  return new EpaperError('access-denied', message, { cause });
}

/** For an opening or a claim that never ends. */
export function usbSilence(device: DeviceLabel): EpaperError {
  const message = `The system did not hand over the ${device.name}. ${usbAccessStep(device)}`;
  return new EpaperError('access-denied', message);
}

/** For a rejection of `selectConfiguration()` or `claimInterface()`. */
export function usbClaimFailure(cause: unknown, device: DeviceLabel): EpaperError {
  if (errorName(cause) === 'NotFoundError') return unplugged(device.name, cause);
  // The claim that never ended is still pending.
  if (errorName(cause) === 'InvalidStateError') return usbSilence(device);
  const driverStep = currentSystem() === 'linux' ? device.kernelDriverStep : undefined;
  const steps = driverStep ? `${driverStep} ${CLOSE_OTHERS}` : CLOSE_OTHERS;
  const message = `Something else has claimed the ${device.name}. ${steps}`;
  return new EpaperError('device-in-use', message, { cause });
}

/** For a rejection of `SerialPort.open()`, which is the same for a busy port and a forbidden one. */
export function serialOpenFailure(cause: unknown, name: string): EpaperError {
  if (errorName(cause) === 'InvalidStateError') return alreadyOpen(name, cause);
  const accessStep =
    currentSystem() === 'linux'
      ? ` If nothing does, join the group dialout (uucp on some systems) and log in again. ${SNAP_STEP}`
      : '';
  const message = `The serial port of the ${name} would not open. ${CLOSE_OTHERS}${accessStep}`;
  return new EpaperError('device-in-use', message, { cause });
}
