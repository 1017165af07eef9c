import type { Bridge } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import { errorName } from '../failures.js';
import { obstacleTo } from '../support.js';
import { BOOTLOADERS, BOOTSEL_STEP, CHOOSER_STEP } from './device.js';
import type { BootloaderDevice } from './device.js';

function noChoice(cause: unknown): EpaperError {
  if (errorName(cause) === 'NotFoundError') {
    const message = `No Pico was chosen. ${BOOTSEL_STEP}, with a cable that carries data, and ${CHOOSER_STEP}.`;
    return new EpaperError('no-device', message, { cause });
  }
  const message =
    'The browser refused its chooser. Call requestBootloader() first in a click handler.';
  return new EpaperError('access-denied', message, { cause });
}

/** Shows the browser's chooser for a Pico in BOOTSEL mode. Call it first in a click handler. */
export async function requestBootloader(): Promise<BootloaderDevice> {
  const obstacle = obstacleTo('usb');
  if (obstacle) {
    const byHand = `Or install the firmware by hand. ${BOOTSEL_STEP}, and copy firmware.uf2 to the drive that appears, RPI-RP2 or RP2350.`;
    throw new EpaperError('no-browser-support', `${obstacle} ${byHand}`);
  }
  const filters = BOOTLOADERS.map(({ vendorId, productId }) => ({
    vendorId,
    productId,
  }));
  return navigator.usb.requestDevice({ filters }).catch((cause: unknown) => {
    throw noChoice(cause);
  });
}

/** Powers the panel down, closes the bridge and restarts its Pico in BOOTSEL mode. */
export async function rebootToBootloader(bridge: Bridge): Promise<void> {
  const pico: Bridge & { rebootToBootloader?: () => Promise<void> } = bridge;
  if (!pico.rebootToBootloader) {
    const message = `${bridge.info.name} has no firmware to install. Connect a Raspberry Pi Pico.`;
    throw new EpaperError('unsupported', message);
  }
  await pico.rebootToBootloader();
}
