// Builds firmware-bridge/firmware.uf2. Arguments go to CMake, such as -DBRIDGE_USB_PID=0x1234.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { encodeBlock, UF2Flags } from 'uf2';

const FLASH_START = 0x10000000;
const PAGE_SIZE = 256;
const PAYLOAD_OFFSET = 32;
/** The UF2 family of each chip's image. A boot ROM skips the blocks of the other. */
const FAMILIES = { 2040: 0xe48bff56, 2350: 0xe48bff59 };

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

function toUf2(image, boardFamily) {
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
      boardFamily,
    });
  });
  return Buffer.concat(blocks);
}

/**
 * Erratum RP2350-E10: where flash has a partition table, stepping A2 takes a dropped file only after
 * a block of the absolute family. This is the one that picotool adds. Later steppings skip it.
 */
function erratumE10Block() {
  const [ABSOLUTE_FAMILY, HAS_EXTENSION, IGNORE_BLOCK_TAG] = [0xe48bff57, 0x8000, 0x9957e304];
  const block = Buffer.from(
    encodeBlock({
      flags: UF2Flags.familyIDPresent | HAS_EXTENSION,
      flashAddress: 0x10ffff00,
      payload: new Uint8Array(PAGE_SIZE).fill(0xef),
      blockNumber: 0,
      totalBlocks: 2,
      boardFamily: ABSOLUTE_FAMILY,
    }),
  );
  block.writeUInt32LE(IGNORE_BLOCK_TAG, PAYLOAD_OFFSET + PAGE_SIZE);
  return block;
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

/** Compiles for one chip, 2040 or 2350, and returns its UF2. Earlier settings are forgotten. */
export function buildImage(chip, folder, settings = []) {
  const build = join(folder, `rp${chip}`);
  cmake(
    ...['-S', fromRoot('firmware-bridge'), '-B', build, '-G', 'Ninja', '-U', 'BRIDGE_*'],
    '-DCMAKE_BUILD_TYPE=Release',
    `-DBRIDGE_CHIP=${chip}`,
    `-DPICO_SDK_PATH=${fromRoot('node_modules/@xpack-3rd-party/raspberrypi-pico-sdk')}`,
    ...settings,
  );
  cmake('--build', build);
  return toUf2(readFileSync(join(build, 'firmware.bin')), FAMILIES[chip]);
}

/** Compiles in `folder`, and returns one UF2 with an image for each chip. */
export function buildFirmware(folder, settings = []) {
  const [rp2040, rp2350] = [2040, 2350].map((chip) => buildImage(chip, folder, settings));
  return Buffer.concat([rp2040, erratumE10Block(), rp2350]);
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
