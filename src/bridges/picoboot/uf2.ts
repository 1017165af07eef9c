import { EpaperError } from '../../core/errors.js';
import type { Bootloader } from './device.js';

export const SECTOR_BYTES = 4096;
export const FLASH_START = 0x10000000;
const FLASH_BYTES = 16 * 1024 * 1024;
const BLOCK_BYTES = 512;
const PAGE_BYTES = 256;
const PAYLOAD_OFFSET = 32;
const MAX_FILE_BYTES = (FLASH_BYTES / PAGE_BYTES) * BLOCK_BYTES;

const MAGIC = [
  [0, 0x0a324655],
  [4, 0x9e5d5157],
  [508, 0x0ab16f30],
] as const;
const NOT_FOR_FLASH = 0x0001;
const HAS_FAMILY = 0x2000;

export type Uf2File = Uint8Array | ArrayBuffer | Blob;

/** The unit in which flash is erased. Bytes that the file leaves out stay erased. */
export interface Sector {
  readonly address: number;
  readonly data: Uint8Array<ArrayBuffer>;
}

interface Block {
  readonly flags: number;
  readonly address: number;
  readonly size: number;
  readonly number: number;
  readonly count: number;
  readonly family: number;
  readonly page: Uint8Array;
}

function refuse(problem: string): EpaperError {
  const message = `The firmware file ${problem}. Download firmware.uf2 again; the Pico is unchanged.`;
  return new EpaperError('bad-argument', message);
}

async function bytesOf(file: Uf2File): Promise<Uint8Array> {
  const blob = new Blob([file as BlobPart]);
  if (blob.size > MAX_FILE_BYTES) throw refuse('is larger than any flash chip of a Pico');
  return new Uint8Array(await blob.arrayBuffer());
}

function readBlock(bytes: Uint8Array, start: number): Block {
  const view = new DataView(bytes.buffer, start);
  const word = (offset: number) => view.getUint32(offset, true);
  if (view.byteLength < BLOCK_BYTES || MAGIC.some(([at, magic]) => word(at) !== magic)) {
    throw refuse(start === 0 ? 'is not a UF2 file' : `is damaged or cut short at byte ${start}`);
  }
  return {
    flags: word(8),
    address: word(12),
    size: word(16),
    number: word(20),
    count: word(24),
    family: word(28),
    page: bytes.subarray(start + PAYLOAD_OFFSET, start + PAYLOAD_OFFSET + PAGE_BYTES),
  };
}

/** A file may carry images for several chips, one after another. */
function blocksFor(bootloader: Bootloader, bytes: Uint8Array): Block[] {
  const blocks: Block[] = [];
  do blocks.push(readBlock(bytes, blocks.length * BLOCK_BYTES));
  while (blocks.length * BLOCK_BYTES < bytes.length);

  const ours = blocks.filter(
    ({ flags, family }) => flags & HAS_FAMILY && family === bootloader.family,
  );
  if (ours.length === 0) throw refuse(`is built for another chip than the ${bootloader.chip}`);
  const numbers = new Set(ours.map(({ number }) => number));
  if (ours.some(({ number, count }) => count !== numbers.size || number >= count)) {
    throw refuse('has blocks missing');
  }
  return ours.filter(({ flags }) => !(flags & NOT_FOR_FLASH));
}

/** Checks a whole UF2 file, and returns the sectors that it fills, lowest first. */
export async function readUf2(file: Uf2File, bootloader: Bootloader): Promise<Sector[]> {
  const blocks = blocksFor(bootloader, await bytesOf(file));
  const sectors = new Map<number, Uint8Array<ArrayBuffer>>();
  for (const { address, size, page } of blocks) {
    const inFlash = address >= FLASH_START && address < FLASH_START + FLASH_BYTES;
    if (!inFlash || size !== PAGE_BYTES || address % PAGE_BYTES !== 0) {
      throw refuse(`has a block at 0x${address.toString(16)} that is not a page of flash`);
    }
    const offset = address % SECTOR_BYTES;
    const data = sectors.get(address - offset) ?? new Uint8Array(SECTOR_BYTES).fill(0xff);
    data.set(page, offset);
    sectors.set(address - offset, data);
  }
  if (!blocks.some(({ address }) => address === FLASH_START)) {
    throw refuse('has nothing at the start of flash, so it could not boot');
  }
  return [...sectors]
    .map(([address, data]) => ({ address, data }))
    .sort((a, b) => a.address - b.address);
}
