import { EpaperError } from '../../core/errors.js';
import { formatIds, hasIds, type UsbDevice, type UsbIds } from '../devices.js';
import type { UsbInResult, UsbOutResult } from '../devices.js';
import type { DeviceLabel } from '../failures.js';

export const BOOTLOADER: DeviceLabel = {
  name: 'Pico in BOOTSEL mode',
  vendorId: 0x2e8a,
  productId: 0x0003,
  needsZadig: true,
};
export const RP2350_BOOTLOADER: UsbIds = { vendorId: 0x2e8a, productId: 0x000f };

export const BOOTSEL_STEP = 'Hold the BOOTSEL button while you plug the Pico in';

export interface ControlSetup {
  readonly requestType: 'standard' | 'vendor';
  readonly recipient: 'interface' | 'endpoint';
  readonly request: number;
  readonly value: number;
  readonly index: number;
}

/** Anything shaped like the `USBDevice` of a Pico in BOOTSEL mode. */
export interface BootloaderDevice extends UsbDevice {
  controlTransferIn(setup: ControlSetup, length: number): Promise<UsbInResult>;
  controlTransferOut(setup: ControlSetup): Promise<UsbOutResult>;
}

export function requireRp2040Bootloader(device: UsbIds): void {
  if (hasIds(device, BOOTLOADER)) return;
  const message = hasIds(device, RP2350_BOOTLOADER)
    ? 'This board has an RP2350, as the Pico 2 does, and the firmware runs only on an RP2040. Use a first-generation Pico or Pico W.'
    : `The device ${formatIds(device)} is not a ${BOOTLOADER.name}. ${BOOTSEL_STEP}, and choose "RP2 Boot".`;
  throw new EpaperError('wrong-device', message);
}
