import { decodeBlock } from 'uf2';
import { expect, it } from 'vitest';
import { shippedUf2 } from '../rigs/rp2040/index.js';

const file = shippedUf2();
const raw = Array.from({ length: file.length / 512 }, (_, at) =>
  file.slice(512 * at, 512 * at + 512),
);
const blocks = raw.map((bytes) => decodeBlock(bytes));
const [RP2040, ABSOLUTE, RP2350] = [0xe48bff56, 0xe48bff57, 0xe48bff59];

it('is a complete UF2 for each chip, each with its own block count', () => {
  expect([...new Set(blocks.map(({ boardFamily }) => boardFamily))]).toEqual([
    RP2040,
    ABSOLUTE,
    RP2350,
  ]);
  for (const family of [RP2040, RP2350]) {
    const image = blocks.filter(({ boardFamily }) => boardFamily === family);
    expect(
      image.map((block) => [block.blockNumber, block.totalBlocks, block.flashAddress]),
    ).toEqual(image.map((_, at) => [at, image.length, 0x10000000 + 256 * at]));
  }
});

it('has the block that picotool adds for erratum E10', () => {
  const block = Buffer.from(raw[blocks.findIndex(({ boardFamily }) => boardFamily === ABSOLUTE)]);
  const words = [8, 12, 16, 20, 24, 288].map((offset) => block.readUInt32LE(offset));
  expect(words).toEqual([0xa000, 0x10ffff00, 256, 0, 2, 0x9957e304]);
  expect(block.subarray(32, 288)).toEqual(Buffer.alloc(256, 0xef));
});
