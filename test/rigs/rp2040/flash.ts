import { decodeBlock } from 'uf2';
import { hasValidBoot2 } from './boot.js';
import type { ChipModel } from './chip.js';
import { FLASH } from './registers.js';

export const FLASH_BYTES = 2 * 1024 * 1024;
const FAMILIES = { rp2040: 0xe48bff56, rp2350: 0xe48bff59 };
const IMAGE_BLOCK_MARKER = Buffer.from('d3deffff', 'hex');

/** A Pico's flash chip after the UF2 has been dropped on it. The ROM skips other chips' blocks. */
export function flashWith(uf2: Uint8Array, model: ChipModel) {
  const flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  for (let at = 0; at < uf2.length; at += 512) {
    const block = decodeBlock(Uint8Array.from(uf2.subarray(at, at + 512)));
    if (block.boardFamily === FAMILIES[model]) flash.set(block.payload, block.flashAddress - FLASH);
  }
  return flash;
}

/** Whether the boot ROM finds a program. An RP2350's looks for a marked block in the first 4 KiB. */
export function isBootable(flash: Uint8Array, model: ChipModel) {
  if (model === 'rp2040') return hasValidBoot2(flash);
  return Buffer.from(flash.subarray(0, 4096)).includes(IMAGE_BLOCK_MARKER);
}
