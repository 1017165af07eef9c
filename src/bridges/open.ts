import { getBoard } from '../boards/index.js';
import { checkedFields, hasMethods } from '../core/arguments.js';
import type { Bridge } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import { openCh341 } from './ch341/bridge.js';
import { CH341, explainWchDevice } from './ch341/identity.js';
import { hasIds, idsOfPort, type SerialDevice, type UsbDevice, type UsbIds } from './devices.js';
import { BOOTLOADERS } from './picoboot/device.js';
import type { BridgeOptions } from './pins.js';
import { openRp2040Serial, openRp2040Usb } from './rp2040/bridge.js';

function refuseWrongDevice(ids: UsbIds): void {
  const error = explainWchDevice(ids);
  if (error) throw error;
  const bootloader = BOOTLOADERS.find((each) => hasIds(ids, each));
  if (bootloader) {
    throw new EpaperError(
      'wrong-device',
      `This Pico is in its bootloader. Install the bridge firmware, or copy firmware.uf2 to the drive ${bootloader.drive}, and connect again.`,
    );
  }
}

/**
 * Opens a bridge on anything shaped like a `USBDevice` or a `SerialPort`. The firmware's USB ids
 * are a build setting, so a device with unknown ids is asked whether it is an RP2040 bridge.
 */
export async function openBridge(
  deviceOrPort: UsbDevice | SerialDevice,
  options: BridgeOptions = {},
): Promise<Bridge> {
  const wiring = checkedFields('options', options, { pins: 'object', board: 'string' });
  if (hasMethods(deviceOrPort, 'transferOut')) {
    const device = deviceOrPort as UsbDevice;
    refuseWrongDevice(device);
    if (!hasIds(device, CH341)) return openRp2040Usb(device, wiring);
    if (wiring.board === undefined) return openCh341(device, options);
    const message = `This is a CH341A, not a ${getBoard(wiring.board).name}. Choose that board, or leave the board option out.`;
    throw new EpaperError('wrong-device', message);
  }
  if (hasMethods(deviceOrPort, 'getInfo')) {
    const port = deviceOrPort as SerialDevice;
    refuseWrongDevice(idsOfPort(port));
    return openRp2040Serial(port, wiring);
  }
  throw new EpaperError(
    'bad-argument',
    'openBridge() needs a USBDevice or a SerialPort. To have the user choose one, call requestBridge().',
  );
}
