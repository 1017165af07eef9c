import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildFirmware, buildImage } from '../../scripts/build-firmware.js';
import { plugPico } from '../rigs/rp2040/index.js';
import { fromRoot, need, scratchFolder } from './tools.js';

/** Debian 12's. Another compiler makes other bytes from the same source. */
const COMPILER_VERSION = '12.2.1';

const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

it('builds the committed UF2 byte for byte, and other USB ids on request', async ({ skip }) => {
  need(skip, 'arm-none-eabi-gcc', 'cmake', 'ninja', 'python3');
  const version = execFileSync('arm-none-eabi-gcc', ['-dumpversion'], { encoding: 'utf8' }).trim();
  skip(version !== COMPILER_VERSION, `the UF2 is built by GCC ${COMPILER_VERSION}, not ${version}`);

  const folder = scratchFolder();
  const committed = readFileSync(fromRoot('firmware-bridge/firmware.uf2'));
  const remedy = 'run "node scripts/build-firmware.js" and commit the result';
  expect(sha256(buildFirmware(folder)), remedy).toBe(sha256(committed));

  const uf2 = buildImage(2040, folder, ['-DBRIDGE_USB_VID=0x2e8a', '-DBRIDGE_USB_PID=0x1234']);
  const pico = await plugPico({ uf2 });
  const { vendorId, productId } = pico.usbDevice();
  pico.unplug();
  expect([vendorId, productId]).toEqual([0x2e8a, 0x1234]);
});
