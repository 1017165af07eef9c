import { EpaperError } from '../../core/errors.js';
import { formatIds, type UsbIds } from '../devices.js';
import type { DeviceLabel } from '../failures.js';

const WCH = 0x1a86;
const SPI_MODE = 0x5512;
const SERIAL_MODE = 0x5523;
const PRINTER_MODE = 0x5584;
const CH340 = 0x7523;

export const CH341: DeviceLabel = {
  name: 'CH341A',
  vendorId: WCH,
  productId: SPI_MODE,
  needsZadig: true,
  kernelDriverStep:
    'Linux binds its own driver: run "sudo modprobe -r spi_ch341" (on Linux 5.10 to 5.16, "ch341").',
};

/** With the wrong modes too, so that a wrong jumper gets an explanation and not an empty chooser. */
export const CH341_MODES: readonly UsbIds[] = [
  { vendorId: WCH, productId: SPI_MODE },
  { vendorId: WCH, productId: SERIAL_MODE },
  { vendorId: WCH, productId: PRINTER_MODE },
];

/** Why this WCH device is no bridge, where its id tells. Pins set a CH341's mode, and so its id. */
export function explainWchDevice(ids: UsbIds): EpaperError | undefined {
  if (ids.vendorId !== WCH) return undefined;
  switch (ids.productId) {
    case SERIAL_MODE:
      return new EpaperError(
        'wrong-jumper',
        'This CH341 is jumpered for serial. Unplug it, move the jumper to 1-2 (black board) or I2C-SPI (blue board), and plug it in again.',
      );
    case PRINTER_MODE:
      return new EpaperError(
        'wrong-jumper',
        'This CH341 started in printer mode because its SDA and SCL pins are joined. Separate them, and plug it in again.',
      );
    case CH340:
      return new EpaperError(
        'wrong-device',
        `This is a CH340 serial adapter (${formatIds(ids)}), which has no SPI. Use a CH341A or a Raspberry Pi Pico.`,
      );
    default:
      return undefined;
  }
}
