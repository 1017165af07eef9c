import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  exportCArray,
  exportPlanes,
  exportPng,
  getPanel,
  paletteFor,
  prepare,
} from '../../../src/index.js';
import { rebuildPlane, tracePicture, traces } from '../../traces/index.js';
import { paint, panelOf } from '../paint.js';
import { PALETTES } from '../palettes.js';

const [WIDTH, HEIGHT] = [122, 9];

describe.each(Object.entries(PALETTES))('a 122-pixel-wide picture on %s', (_, palette) => {
  const image = tracePicture('stripes', WIDTH, HEIGHT, palette.length);

  it('comes back from PNG, and prepares to the same inks', async () => {
    const png = PNG.sync.read(Buffer.from(await (await exportPng(image, palette)).arrayBuffer()));
    const expected = paint(WIDTH, HEIGHT, (x, y) => palette[image.inks[y * WIDTH + x]].color);
    expect([png.width, png.height, ...png.data]).toEqual([WIDTH, HEIGHT, ...expected.data]);
    expect((await prepare(png, panelOf(WIDTH, HEIGHT, palette))).inks).toEqual(image.inks);
  });

  it('comes back from the C array, read by a C program with only what the file states', () => {
    const source = exportCArray(image, palette, 'badge');
    const planes = [...source.matchAll(/\/\* (.*) \*\/\nconst uint8_t (\w+)/g)];
    const prints = planes.map(([, , array]) => `printf("%d", PIXEL(${array}));`);
    const program = `${source}
      #include <stdio.h>
      #define BITS BADGE_BITS_PER_PIXEL
      #define PIXEL(a) (a[y * BADGE_STRIDE + x * BITS / 8] >> (8 - BITS - x * BITS % 8) & ((1 << BITS) - 1))
      int main(void) {
        for (int y = 0; y < BADGE_HEIGHT; y++)
          for (int x = 0; x < BADGE_WIDTH; x++) { ${prints.join('')} puts(""); }
      }`;
    const folder = mkdtempSync(join(tmpdir(), 'epaper-export-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    execFileSync('gcc', ['-Wall', '-Werror', '-xc', '-', '-o', join(folder, 'read')], {
      input: program,
    });
    const printed = execFileSync(join(folder, 'read'), { encoding: 'utf8' }).trim().split('\n');
    const legend = palette.map(({ name }) =>
      planes.map(([, codes]) => codes.match(`${name.replace('-', '_')} = (\\d)`)[1]).join(''),
    );
    expect(printed.map((codes) => legend.indexOf(codes))).toEqual([...image.inks]);
  });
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
