import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  exportBmp,
  exportCArray,
  exportPlanes,
  exportPng,
  getPanel,
  layOut,
  paletteFor,
  prepare,
} from '../../../src/index.js';
import { rebuildPlane, tracePicture, traces } from '../../traces/index.js';
import { PURE, paint, panelOf, pixelAt } from '../paint.js';
import { PALETTES } from '../palettes.js';

const [WIDTH, HEIGHT] = [122, 9];

const bytesOf = async (file) => Buffer.from(await (await file).arrayBuffer());
const readPng = async (file) => PNG.sync.read(await bytesOf(file));

/** From Microsoft's description of BITMAPFILEHEADER and BITMAPINFOHEADER. */
async function readBmp(file) {
  const bytes = await bytesOf(file);
  const [size, , offset, infoSize, width, height] = [2, 6, 10, 14, 18, 22].map((at) =>
    bytes.readInt32LE(at),
  );
  const [planes, bits] = [26, 28].map((at) => bytes.readUInt16LE(at));
  const stride = 4 * Math.ceil((width * bits) / 32);
  expect([bytes.toString('latin1', 0, 2), infoSize, planes, bytes.readInt32LE(30)]).toEqual([
    'BM',
    40,
    1,
    0,
  ]);
  expect([size, bytes.length]).toEqual([offset + stride * height, size]);
  const rowAt = (y) => offset + (height - 1 - y) * stride;
  const indexAt = (x, y) =>
    (bytes[rowAt(y) + ((x * bits) >> 3)] >> (8 - bits - ((x * bits) % 8))) % 2 ** bits;
  const pixels = paint(width, height, (x, y) => {
    const at = bits === 24 ? rowAt(y) + 3 * x : 54 + 4 * indexAt(x, y);
    return [bytes[at + 2], bytes[at + 1], bytes[at]];
  });
  return { ...pixels, bits, indexAt };
}

const FORMATS = [
  ['PNG', exportPng, readPng],
  ['BMP', exportBmp, readBmp],
];
const plain = ({ width, height, data }) => [width, height, Buffer.from(data).toString('hex')];

describe.each(Object.entries(PALETTES))('a 122-pixel-wide picture on %s', (_, palette) => {
  const image = tracePicture('stripes', WIDTH, HEIGHT, palette.length);

  it('comes back from PNG, and prepares to the same inks', async () => {
    const png = await readPng(exportPng(image, palette));
    const expected = paint(WIDTH, HEIGHT, (x, y) => palette[image.inks[y * WIDTH + x]].color);
    expect([png.width, png.height, ...png.data]).toEqual([WIDTH, HEIGHT, ...expected.data]);
    expect((await prepare(png, panelOf(WIDTH, HEIGHT, palette))).inks).toEqual(image.inks);
  });

  const drawnIn = (colourOf) =>
    plain(paint(WIDTH, HEIGHT, (x, y) => colourOf(palette[image.inks[y * WIDTH + x]])));

  it('is a BMP of 24 bits in pure colours, unless told otherwise', async () => {
    const bmp = await readBmp(exportBmp(image, palette));
    expect([bmp.bits, ...plain(bmp)]).toEqual([24, ...drawnIn((ink) => PURE[ink.name])]);
    for (const bitsPerPixel of palette.length > 2 ? [4] : [1, 4]) {
      const indexed = await readBmp(exportBmp({ ...image, palette }, { bitsPerPixel }));
      expect([indexed.bits, ...plain(indexed)]).toEqual([bitsPerPixel, ...plain(bmp)]);
    }
  });

  it.each(FORMATS)('is a %s in either colours, or one layer', async (_, write, read) => {
    const file = async (options) => plain(await read(write(image, { palette, ...options })));
    expect(await file({ colors: 'pure' })).toEqual(drawnIn((ink) => PURE[ink.name]));
    expect(await file({ colors: 'real' })).toEqual(drawnIn((ink) => ink.color));
    const layer = palette.at(-1).name;
    expect(await file({ layer })).toEqual(
      drawnIn((ink) => (ink.name === layer ? PURE.black : PURE.white)),
    );
  });

  it('comes back from the C array, read by a C program with only what the file states', () => {
    const source = exportCArray(image, palette, 'badge');
    const planes = [...source.matchAll(/\/\* (.*) \*\/\nconst uint8_t (\w+)/g)];
    const prints = planes.map(([, , array]) => `printf("%d", PIXEL(${array}));`);
    const program = `${source}${source}
      #include <stdio.h>
      #define BITS BADGE_BITS_PER_PIXEL
      #define PIXEL(a) (a[y * BADGE_STRIDE + x * BITS / 8] >> (8 - BITS - x * BITS % 8) & ((1 << BITS) - 1))
      int main(void) {
        for (int y = 0; y < BADGE_HEIGHT; y++)
          for (int x = 0; x < BADGE_WIDTH; x++) { ${prints.join('')} puts(""); }
      }`;
    const folder = mkdtempSync(join(tmpdir(), 'epaper-export-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    execFileSync(
      'gcc',
      ['-std=c99', '-pedantic', '-Wall', '-Werror', '-xc', '-', '-o', join(folder, 'read')],
      {
        input: program,
      },
    );
    const printed = execFileSync(join(folder, 'read'), { encoding: 'utf8' }).trim().split('\n');
    const legend = palette.map(({ name }) =>
      planes.map(([, codes]) => codes.match(`${name.replace('-', '_')} = (\\d)`)[1]).join(''),
    );
    expect(printed.map((codes) => legend.indexOf(codes))).toEqual([...image.inks]);
  });
});

describe.each(FORMATS)('a %s', (_, write, read) => {
  const palette = PALETTES.BWR;
  const upright = paint(5, 3, (x, y) => PURE[palette[(x * x + 2 * y) % 3].name]);

  it.each([0, 90, 180, 270])('is upright again after a turn of %d°', async (rotate) => {
    const panel = rotate % 180 ? panelOf(3, 5, palette) : panelOf(5, 3, palette);
    const { rotation } = await layOut(upright, panel, { rotate });
    const image = await prepare(upright, panel, { rotate });
    expect(plain(await read(write(image, { colors: 'pure', rotation })))).toEqual(plain(upright));
  });

  it.each([
    ['pure', /Pass a palette or options/],
    [{ colors: 'true' }, /"pure", "real"/],
    [{ rotation: 45 }, /0, 90, 180, 270/],
    [{ layer: 'blue' }, /"black", "white", "red"/],
  ])('refuses %j', async (options, message) => {
    const image = { width: 1, height: 1, inks: Uint8Array.of(0), palette };
    await expect(write(image, options)).rejects.toMatchObject({
      code: 'bad-argument',
      message: expect.stringMatching(message),
    });
  });
});

describe('an indexed BMP', () => {
  const image = { width: 4, height: 1, inks: Uint8Array.of(0, 2, 3, 1), palette: PALETTES.Grey4 };

  it("has the brightness of a grey in the index's two high bits, as Waveshare reads it", async () => {
    const bmp = await readBmp(exportBmp(image, { bitsPerPixel: 4 }));
    expect([0, 1, 2, 3].map((x) => bmp.indexAt(x, 0) >> 2)).toEqual([0, 1, 2, 3]);
    expect(pixelAt(bmp, 1, 0)).toEqual(PURE['dark-grey']);
  });

  it('is refused when the inks do not fit', async () => {
    await expect(exportBmp(image, { bitsPerPixel: 1 })).rejects.toThrow(
      /For 4 inks, use one of 4, 24/,
    );
  });
});

it("the C header leaves PROGMEM to the Arduino's own definition", () => {
  const source = exportCArray({ width: 1, height: 1, inks: Uint8Array.of(0) }, PALETTES.BW);
  const progmem = '-DPROGMEM=__attribute__((section(".progmem")))';
  const assembly = execFileSync('gcc', ['-Werror', progmem, '-S', '-xc', '-', '-o', '-'], {
    input: source,
  });
  expect(String(assembly)).toMatch(/\.section\s+\.progmem[^]*picture_image:/);
});

describe('planes', () => {
  it.each([
    'gdem0266t90',
    'waveshare-2in9b-v3',
    'gdey0266f51h',
    'waveshare-3in6e',
    'waveshare-4in01f',
  ])("are the bytes that the vendor's driver sends to %s", (id) => {
    const trace = traces.find(({ name }) => name === `${id}.full`);
    const image = tracePicture('stripes', trace.width, trace.height, trace.inks.length);
    const hex = (bytes) => Buffer.from(bytes).toString('hex');
    const sent = trace.planes
      .filter((plane) => plane.picture)
      .map((plane) => hex(rebuildPlane(trace, plane)));
    expect(exportPlanes(image, paletteFor(getPanel(id))).map(({ data }) => hex(data))).toEqual(
      sent,
    );
  });

  it('pad rows with white', () => {
    const [plane] = exportPlanes({
      width: 10,
      height: 1,
      inks: new Uint8Array(10),
      palette: PALETTES.BW,
    });
    expect(plane).toMatchObject({ stride: 2, data: Uint8Array.of(0x00, 0x3f) });
  });
});

it("keeps users' text out of the C code", () => {
  const palette = [PALETTES.BW[0], { ...PALETTES.BW[1], name: '*/ #error' }];
  const image = { width: 1, height: 1, inks: Uint8Array.of(0) };
  const source = exportCArray(image, palette, '2 cats[]; */.png');
  expect(source).toContain('/* black = 0, error = 1 */\nconst uint8_t picture_2_cats_png_image[1]');
  expect(exportCArray(image, palette, '猫')).toContain('picture_image[1]');
});
