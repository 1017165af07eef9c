// Builds firmware-bridge/firmware.uf2. Arguments go to CMake, such as -DBRIDGE_USB_PID=0x1234.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { encodeBlock, UF2Flags } from 'uf2';

const FLASH_START = 0x10000000;
const PAGE_SIZE = 256;
const RP2040_FAMILY = 0xe48bff56;

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

function toUf2(image) {
  const totalBlocks = Math.ceil(image.length / PAGE_SIZE);
  const blocks = Array.from({ length: totalBlocks }, (_, blockNumber) => {
    const offset = blockNumber * PAGE_SIZE;
    const payload = new Uint8Array(PAGE_SIZE);
    payload.set(image.subarray(offset, offset + PAGE_SIZE));
    return encodeBlock({
      flags: UF2Flags.familyIDPresent,
      flashAddress: FLASH_START + offset,
      payload,
      blockNumber,
      totalBlocks,
      boardFamily: RP2040_FAMILY,
    });
  });
  return Buffer.concat(blocks);
}

function cmake(...args) {
  try {
    execFileSync('cmake', args, { encoding: 'utf8', stdio: 'pipe' });
  } catch (cause) {
    const detail =
      cause.code === 'ENOENT'
        ? 'CMake is not installed; firmware-bridge/README.md lists the tools.'
        : cause.stdout + cause.stderr;
    throw new Error(`The firmware did not build.\n${detail}`, { cause });
  }
}

/** Compiles in `folder` and returns the UF2. Settings of an earlier build there are forgotten. */
export function buildFirmware(folder, settings = []) {
  cmake(
    ...['-S', fromRoot('firmware-bridge'), '-B', folder, '-G', 'Ninja', '-U', 'BRIDGE_*'],
    '-DCMAKE_BUILD_TYPE=Release',
    `-DPICO_SDK_PATH=${fromRoot('node_modules/@xpack-3rd-party/raspberrypi-pico-sdk')}`,
    ...settings,
  );
  cmake('--build', folder);
  return toUf2(readFileSync(join(folder, 'firmware.bin')));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  try {
    const uf2 = buildFirmware(fromRoot('firmware-bridge/build'), process.argv.slice(2));
    writeFileSync(fromRoot('firmware-bridge/firmware.uf2'), uf2);
    console.log(`Wrote firmware-bridge/firmware.uf2 (${uf2.length} bytes).`);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
