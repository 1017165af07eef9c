/**
 * Installs the bridge firmware on a board in BOOTSEL mode.
 * @module epaper-panel/flasher
 */
export type { BootloaderDevice } from './device.js';
export { rebootToBootloader, requestBootloader } from './enter.js';
export { installFirmware, type InstallOptions, type InstallProgress } from './install.js';
