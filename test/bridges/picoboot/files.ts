import { encodeBlock } from 'uf2';

export const FLASH = 0x10000000;
export const RP2040 = 0xe48bff56;
export const RP2350 = 0xe48bff59;

/** A made-up program in which no two pages are alike. */
export const program = (length: number) =>
  Uint8Array.from({ length }, (_, at) => (at * 7 + (at >> 8) * 13 + (at >> 16)) & 0xff);

/** Packs with the `uf2` package. `change` may alter the fields of each block. */
export function uf2Of(image: Uint8Array, change: (block) => object = () => ({})) {
  const totalBlocks = image.length / 256;
  const blocks = Array.from({ length: totalBlocks }, (_, blockNumber) => {
    const block = {
      flags: 0x2000,
      boardFamily: RP2040,
      flashAddress: FLASH + 256 * blockNumber,
      payload: image.subarray(256 * blockNumber, 256 * (blockNumber + 1)),
      blockNumber,
      totalBlocks,
    };
    return encodeBlock({ ...block, ...change(block) });
  });
  return Uint8Array.from(Buffer.concat(blocks));
}
