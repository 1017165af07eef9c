export type { BootloaderDevice } from './device.js';
export { rebootToBootloader, requestBootloader } from './enter.js';
export { installFirmware, type InstallOptions, type InstallProgress } from './install.js';
