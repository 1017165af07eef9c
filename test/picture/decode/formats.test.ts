import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EpaperError, prepare } from '../../../src/index.js';
import { inspect } from '../../../src/picture/decode/formats.js';
import { panelOf } from '../paint.js';
import { PALETTES } from '../palettes.js';

const folder = new URL('../files/', import.meta.url);
const NAMES = readdirSync(folder).filter((name) => name !== 'make.sh');
const read = (name) => readFileSync(new URL(name, folder));
const check = (bytes) => inspect(Uint8Array.from(bytes).buffer);
const failure = (picture) => prepare(picture, panelOf(8, 8, PALETTES.BW)).catch((error) => error);

describe.each(NAMES)('%s', (name) => {
  const bytes = read(name);

  it('is known by its content, also with data after its end', () => {
    const format = name.split('.')[1].replace('jpg', 'jpeg');
    expect(check(bytes).toLowerCase()).toBe(format);
    expect(check([...bytes, ...Buffer.from('\xff\x01 a trailer from a phone')]).toLowerCase()).toBe(
      format,
    );
  });

  it('is refused when cut off', () => {
    // Only a GIF's first frame is needed.
    const needed = name.endsWith('gif') ? bytes.length / 2 : bytes.length - 8;
    for (const share of [0.3, 0.6, 0.95]) {
      expect(() => check(bytes.subarray(0, needed * share))).toThrow(/is cut off/);
    }
  });

  it('fails only with an EpaperError when damaged', () => {
    const edits = fc.array(
      fc.tuple(fc.nat(Math.min(300, bytes.length - 1)), fc.constantFrom(0, 1, 0x80, 0xff)),
    );
    const property = fc.property(edits, (list) => {
      const damaged = Uint8Array.from(bytes);
      for (const [at, value] of list) damaged[at] = value;
      try {
        expect(check(damaged)).toMatch(/^[A-Z]/);
      } catch (error) {
        expect(error).toBeInstanceOf(EpaperError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

describe('limits', () => {
  it.each([
    ['palette.png', 'IHDR', 4, '0000426800004268', '17000×17000'],
    ['baseline.jpg', '\xff\xc0', 5, '4e207530', '30000×20000'],
    ['progressive.jpg', '\xff\xc2', 5, '4e207530', '30000×20000'],
    ['animated.gif', 'GIF', 6, '3075204e', '30000×20000'],
    ['lossy.webp', '\x9d\x01\x2a', 3, 'ff3ffe3f', '16383×16382'],
    ['lossless.webp', 'VP8L', 9, 'ffffff0f', '16384×16384'],
    ['alpha.webp', 'VP8X', 12, '2f75001f4e00', '30000×20000'],
    ['plain.bmp', 'BM', 18, '70110100ffffffff', '70000×1'],
    ['still.avif', 'ispe', 8, '0000753000004e20', '30000×20000'],
  ])('refuses %s from its header', async (name, mark, offset, size, stated) => {
    const bytes = read(name);
    bytes.write(size, bytes.indexOf(mark, 0, 'latin1') + offset, 'hex');
    expect(await failure(bytes)).toMatchObject({
      code: 'picture-too-large',
      message: expect.stringContaining(stated),
    });
  });

  it("allows a phone's 200 megapixels", () => {
    const bytes = read('baseline.jpg');
    bytes.write('2fd03fc0', bytes.indexOf('ffc0', 0, 'hex') + 5, 'hex');
    expect(check(bytes)).toBe('JPEG');
  });

  it('refuses a huge file unread', async () => {
    const huge = new Blob(Array(201).fill(new Blob([new Uint8Array(1e6)])));
    expect(await failure(huge)).toMatchObject({
      code: 'picture-too-large',
      message: expect.stringContaining('200 MB'),
    });
  });
});

it.each([
  ['', /is empty/],
  ['%PDF-1.7\n', /PDF/],
  ['II*\0\b\0\0\0', /TIFF/],
  ['\0\0\0\x18ftypmp42\0\0\0\0', /video/],
  ['<!DOCTYPE html><html><body><svg></svg>', /web page/],
  ['BMW service notes, page one', /not a picture/],
])('names what %j is', async (text, message) => {
  expect(await failure(new Blob([text]))).toMatchObject({
    code: 'bad-picture',
    message: expect.stringMatching(message),
  });
});

it('says what to do with a file in Node', async () => {
  expect(await failure(read('palette.png'))).toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('RGBA'),
  });
});
