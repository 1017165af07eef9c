import type { UsbIds } from '../devices.js';

/** The firmware's default ids. They are pid.codes' shared test ids, so they prove nothing. */
export const RP2040_IDS: UsbIds = { vendorId: 0x1209, productId: 0x0001 };

export const PICO = 'Raspberry Pi Pico';
