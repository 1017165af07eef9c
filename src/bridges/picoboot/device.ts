import { EpaperError } from '../../core/errors.js';
import { formatIds, hasIds, type UsbDevice, type UsbIds } from '../devices.js';
import type { UsbInResult, UsbOutResult } from '../devices.js';
import type { DeviceLabel } from '../failures.js';

/** A chip's boot ROM, as it appears on USB in BOOTSEL mode. */
export interface Bootloader extends DeviceLabel {
  readonly chip: 'RP2040' | 'RP2350';
  /** The name of the drive that takes a UF2 file. */
  readonly drive: string;
  /** The UF2 family of the images that it runs. */
  readonly family: number;
}

const IN_BOOTSEL = { name: 'Pico in BOOTSEL mode', vendorId: 0x2e8a };

export const BOOTLOADERS: readonly Bootloader[] = [
  {
    ...IN_BOOTSEL,
    productId: 0x0003,
    chip: 'RP2040',
    drive: 'RPI-RP2',
    family: 0xe48bff56,
    needsZadig: true,
  },
  { ...IN_BOOTSEL, productId: 0x000f, chip: 'RP2350', drive: 'RP2350', family: 0xe48bff59 },
];

export const BOOTSEL_STEP = 'Hold the BOOTSEL button while you plug the Pico in';
export const CHOOSER_STEP = 'choose "RP2 Boot" or "RP2350 Boot"';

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

export function bootloaderOf(device: UsbIds): Bootloader {
  const bootloader = BOOTLOADERS.find((ids) => hasIds(device, ids));
  if (bootloader) return bootloader;
  const message = `The device ${formatIds(device)} is not a ${IN_BOOTSEL.name}. ${BOOTSEL_STEP}, and ${CHOOSER_STEP}.`;
  throw new EpaperError('wrong-device', message);
}
