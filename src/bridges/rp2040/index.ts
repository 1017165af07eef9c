import type { SerialDevice, UsbDevice } from '../devices.js';
import type { BridgeOptions } from '../pins.js';
import { openOver, type Rp2040Bridge } from './bridge.js';
import { openSerialLink } from './serial-link.js';
import { openUsbLink } from './usb-link.js';

export function openRp2040Usb(
  device: UsbDevice,
  options: BridgeOptions = {},
): Promise<Rp2040Bridge> {
  return openOver(() => openUsbLink(device), options);
}

export function openRp2040Serial(
  port: SerialDevice,
  options: BridgeOptions = {},
): Promise<Rp2040Bridge> {
  return openOver(() => openSerialLink(port), options);
}
