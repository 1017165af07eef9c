import { expect, it } from 'vitest';
import { buildFirmware } from '../../scripts/build-firmware.js';
import { plugPico, shippedUf2 } from '../rigs/rp2040/index.js';
import { needCompiler, REBUILD, scratchFolder } from './tools.js';

it('builds the whole committed UF2 byte for byte, and other USB ids on request', async ({
  skip,
}) => {
  needCompiler(skip);
  const folder = scratchFolder();
  expect(buildFirmware(folder).equals(shippedUf2()), REBUILD).toBe(true);

  const uf2 = buildFirmware(folder, ['-DBRIDGE_USB_VID=0x2e8a', '-DBRIDGE_USB_PID=0x1234']);
  for (const chip of ['rp2040', 'rp2350']) {
    const pico = await plugPico({ uf2, chip });
    const { vendorId, productId } = pico.usbDevice();
    pico.unplug();
    expect([vendorId, productId]).toEqual([0x2e8a, 0x1234]);
  }
});
