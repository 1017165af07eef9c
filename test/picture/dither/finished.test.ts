import { describe, expect, it } from 'vitest';
import { dither, prepare } from '../../../src/index.js';
import { BLACK, WHITE, grey, inkShares, paint, panelOf, scenery } from '../paint.js';
import { PALETTES } from '../palettes.js';

// The colours that other tools save their dithers in, in the order of our palettes.
const MEASURED = [
  ['BW', 'OpenDisplay', '5,5,5 220,220,220'],
  ['BW', 'a warm paper', '50,48,52 200,196,180'],
  ['Grey4', 'Waveshare', '0,0,0 255,255,255 128,128,128 192,192,192'],
  ['Grey4', 'a dull photograph', '30,30,32 190,190,185 75,75,75 130,130,128'],
  ['BWR', 'OpenDisplay', '5,5,5 200,200,200 120,15,5'],
  ['BWRY', 'Pimoroni', '13,13,13 71,71,71 42,13,10 81,62,10'],
  ['Six', 'aitjcize', '2,2,2 190,200,200 135,19,0 205,202,0 39,102,60 5,64,158'],
  ['Six', 'OpenDisplay', '26,13,35 185,202,205 121,9,0 202,184,0 40,82,57 0,69,139'],
  ['Six', 'Pimoroni', '0,0,0 161,164,165 156,72,75 208,190,71 58,91,70 61,59,94'],
  ['Seven', 'Pimoroni', '0,0,0 217,242,255 245,80,34 255,255,68 3,124,76 27,46,198 239,121,44'],
  [
    'Seven',
    'epdoptimize',
    '25,30,33 241,241,241 210,14,19 243,207,17 83,164,40 49,49,143 184,94,28',
  ],
].map(([name, tool, list]) => [
  name,
  tool,
  list.split(' ').map((rgb) => rgb.split(',').map(Number)),
]);

const [WIDTH, HEIGHT] = [36, 24];
const dots = (x, y) => (Math.imul(x * 7919 + y, x + y * 104729) >>> 8) % 840;
const inksOf = (inkAt) =>
  Uint8Array.from({ length: WIDTH * HEIGHT }, (_, at) => inkAt(at % WIDTH, Math.floor(at / WIDTH)));

describe.each(MEASURED)('a dither for %s in the colours of %s', (name, tool, colours) => {
  const panel = panelOf(WIDTH, HEIGHT, PALETTES[name]);
  const prepared = async (inkAt) =>
    (
      await prepare(
        paint(WIDTH, HEIGHT, (x, y) => colours[inkAt(x, y)]),
        panel,
      )
    ).inks;

  it('keeps each ink, native or upright', async () => {
    const inkAt = (x, y) => dots(x, y) % colours.length;
    expect(await prepared(inkAt)).toEqual(inksOf(inkAt));
    const upright = paint(HEIGHT, WIDTH, (x, y) => colours[inkAt(WIDTH - 1 - y, x)]);
    expect((await prepare(upright, panel)).inks).toEqual(inksOf(inkAt));
  });

  // Two inks less one are no dither, and three measured greys could be any three.
  if (colours.length < 3 || tool === 'a dull photograph') return;
  it('may lack any one ink', async () => {
    for (const missing of colours.keys()) {
      const inkAt = (x, y) => (missing + 1 + (dots(x, y) % (colours.length - 1))) % colours.length;
      expect(await prepared(inkAt), `without ink ${missing}`).toEqual(inksOf(inkAt));
    }
  });
});

it('a dither in black and white keeps to them on any panel', () => {
  const pixels = paint(WIDTH, HEIGHT, (x, y) => grey(dots(x, y) % 2 ? 170 : 40));
  for (const palette of Object.values(PALETTES)) {
    expect(dither(pixels, palette).inks).toEqual(inksOf((x, y) => dots(x, y) % 2));
  }
});

it('a dashboard in a whole measured palette needs no dots', () => {
  const [, , colours] = MEASURED.find(([name]) => name === 'Six');
  const inkAt = (x) => Math.floor(x / 6);
  const pixels = paint(WIDTH, HEIGHT, (x) => colours[inkAt(x)]);
  expect(dither(pixels, PALETTES.Six).inks).toEqual(inksOf(inkAt));
});

it.each([
  ['two flat greys', (x) => grey(x < 32 ? 80 : 190)],
  ['a faint texture', (x, y) => grey(dots(x, y) % 2 ? 100 : 150)],
])('a picture of %s is dithered', (_, colourAt) => {
  const { white } = inkShares(dither(paint(64, 64, colourAt), PALETTES.BW));
  expect(white).toBeGreaterThan(0.15);
  expect(white).toBeLessThan(0.35);
});

describe('a flat colour that equals an entry of the palette', () => {
  it.each(MEASURED)('gets that ink on %s in the colours of %s', async (name, _, colours) => {
    const palette = PALETTES[name].map((ink, index) => ({ ...ink, color: colours[index] }));
    const width = 16 * colours.length;
    const pixels = paint(width, 48, (x, y) =>
      y < 16 ? colours[x >> 4] : y < 32 ? scenery(9 * x, 9 * y) : WHITE,
    );
    for (const method of ['auto', 'ordered', 'none']) {
      const options = { palette, dither: method };
      const image = await prepare(pixels, panelOf(width, 48, PALETTES[name]), options);
      for (const [index, ink] of palette.entries()) {
        const inside = (x, y) => y < 16 && x >> 4 === index;
        expect(inkShares(image, inside), method).toEqual({ [ink.name]: 1 });
      }
    }
  });

  it('gets that ink in a thin line', () => {
    const green = PALETTES.Six.find((ink) => ink.name === 'green').color;
    const pixels = paint(40, 40, (x, y) => (y === 20 ? green : y === 5 ? BLACK : WHITE));
    expect(inkShares(dither(pixels, PALETTES.Six), (x, y) => y === 20)).toEqual({ green: 1 });
  });

  it("stays a grey on a white page, when it is only the panel's own white", async () => {
    const pixels = paint(96, 48, (x) => (x < 48 ? grey(163) : WHITE));
    const image = await prepare(pixels, panelOf(96, 48, PALETTES.BW));
    expect(inkShares(image, (x) => x < 48).white).toBeCloseTo(0.37, 1);
  });
});
