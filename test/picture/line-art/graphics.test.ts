import jsQR from 'jsqr';
import { encode } from 'uqr';
import { describe, expect, it } from 'vitest';
import { dither, prepare, toPixels } from '../../../src/index.js';
import { BLACK, PURE, RED, WHITE, grey, inkShares, paint, panelOf, scenery } from '../paint.js';
import { PALETTES } from '../palettes.js';

const isColour = (name) => !/black|white|grey/.test(name);

describe.each(Object.entries(PALETTES))('on %s', (_, palette) => {
  it('pure colours are solid, also inside a photograph', () => {
    const inside = (x, y) => x >= 20 && x < 50 && y >= 20 && y < 50;
    for (const { name } of palette.filter((ink) => !ink.name.includes('grey'))) {
      const pixels = paint(70, 70, (x, y) => (inside(x, y) ? PURE[name] : scenery(x, y)));
      expect(inkShares(dither(pixels, palette), inside)).toEqual({ [name]: 1 });
    }
  });

  it("JPEG's noise leaves no dot in white or black", () => {
    const noise = (x, y) => (x * 7 + y * 13) % 4;
    const image = dither(
      paint(200, 200, (x, y) => grey(x < 100 ? noise(x, y) : 255 - noise(x, y))),
      palette,
    );
    expect(inkShares(image, (x) => x < 100)).toEqual({ black: 1 });
    expect(inkShares(image, (x) => x >= 100)).toEqual({ white: 1 });
  });

  it('greys use no coloured ink, also beside and below strong colour', () => {
    const isGrey = (x, y) => y % 32 >= 8 && x % 64 >= 4;
    const pixels = paint(256, 64, (x, y) =>
      isGrey(x, y) ? [x, x, x + (y % 3)] : scenery(9 * x, 9 * y),
    );
    for (const method of ['auto', 'floyd-steinberg', 'atkinson', 'ordered', 'none']) {
      const used = Object.keys(inkShares(dither(pixels, palette, { dither: method }), isGrey));
      expect(used.filter(isColour)).toEqual([]);
    }
  });

  it('a picture made of the inks passes through, in pure or in real colours', async () => {
    const inkAt = (x, y) => ((x * x + 3 * y + x * y) >> 1) % palette.length;
    const inks = Uint8Array.from({ length: 30 * 20 }, (_, at) =>
      inkAt(at % 30, Math.floor(at / 30)),
    );
    for (const colourOf of [(ink) => PURE[ink.name], (ink) => ink.color]) {
      const pixels = paint(30, 20, (x, y) => colourOf(palette[inkAt(x, y)]));
      expect((await prepare(pixels, panelOf(30, 20, palette))).inks).toEqual(inks);
    }
    const image = { width: 30, height: 20, inks };
    expect((await prepare(image, panelOf(30, 20, palette), { dither: 'ordered' })).inks).toEqual(
      inks,
    );
  });

  it.each([0xaa, 0xa3, 0xdd])('one-pixel rules of grey %d are unbroken', (value) => {
    const onRule = (x, y) => x === 20 || y === 20 || x === y;
    const image = dither(
      paint(40, 40, (x, y) => (onRule(x, y) ? grey(value) : WHITE)),
      palette,
    );
    expect(inkShares(image, onRule).white).toBeUndefined();
    expect(inkShares(image, (x, y) => !onRule(x, y))).toEqual({ white: 1 });
  });

  it.each([
    [61, 75],
    [152, 152],
    [122, 250],
    [400, 300],
  ])('a QR code scans at %d×%d', async (width, height) => {
    const text = 'https://example.org/badge';
    const { data: modules, size } = encode(text, { border: 2 });
    for (const [scale, dark] of [
      [1, BLACK],
      [7, BLACK],
      [24, grey(30)],
    ]) {
      const code = paint(size * scale, size * scale, (x, y) =>
        modules[Math.floor(y / scale)][Math.floor(x / scale)] ? dark : WHITE,
      );
      const shown = toPixels(await prepare(code, panelOf(width, height, palette)));
      expect(jsQR(shown.data, width, height)?.data, `from ${scale} px a module`).toBe(text);
    }
  });
});

describe('a QR code', () => {
  const text = 'https://example.org/a/longer/address?id=1234567';
  const { data: modules, size } = encode(text, { border: 3 });
  const NAVY = [26, 60, 140];
  const CREAM = [255, 233, 168];
  const codeAt = (x, y, scale, mark, background) => {
    const module = modules[Math.floor(y / scale)]?.[Math.floor(x / scale)];
    return module === undefined ? undefined : module ? mark : background;
  };
  const read = (image) => jsQR(toPixels(image).data, image.width, image.height)?.data;

  it.each([
    ['navy on white', NAVY, WHITE, 'BW'],
    ['red on white', RED, WHITE, 'BW'],
    ['black on cream', BLACK, CREAM, 'BWR'],
    ['grey on grey', grey(0x60), grey(0xdd), 'Grey4'],
    ['navy on cream', NAVY, CREAM, 'Six'],
    ['cream on navy', CREAM, NAVY, 'BWRY'],
  ])(
    'in %s scans, enlarged or shrunk, turned or mirrored',
    async (_, mark, background, palette) => {
      for (const [scale, side, options] of [
        [1, 122, {}],
        [3, 152, { rotate: 90 }],
        [10, 104, { rotate: 180 }],
        [7, 200, { mirror: true }],
      ]) {
        const code = paint(size * scale, size * scale, (x, y) =>
          codeAt(x, y, scale, mark, background),
        );
        const image = await prepare(code, panelOf(side, side, PALETTES[palette]), options);
        expect(read(image), `${scale} px a module, to ${side} px`).toBe(text);
      }
    },
  );

  it('is solid inside a photograph, which stays dithered, as does a logo in its middle', () => {
    const inLogo = (x, y) => Math.hypot(x - 40 - 2 * size, y - 40 - 2 * size) < 12;
    const colourAt = (x, y) => codeAt(x - 40, y - 40, 4, NAVY, CREAM);
    const image = dither(
      paint(260, 240, (x, y) =>
        inLogo(x, y) ? [230, 120, 30] : (colourAt(x, y) ?? scenery(x, y)),
      ),
      PALETTES.Six,
    );
    const within = (colour) => (x, y) => !inLogo(x, y) && colourAt(x, y) === colour;
    expect(inkShares(image, within(NAVY))).toEqual({ blue: 1 });
    expect(inkShares(image, within(CREAM))).toEqual({ white: 1 });
    expect(Object.keys(inkShares(image, inLogo))).toEqual(
      expect.arrayContaining(['red', 'yellow']),
    );
    expect(Object.keys(inkShares(image, (x, y) => !colourAt(x, y)))).toHaveLength(6);
  });

  it('scans when its colour runs from one corner to the other', () => {
    const markAt = (x, y) => [(x + y) / 2, 40, 200 - (x + y) / 2];
    const code = paint(4 * size, 4 * size, (x, y) => codeAt(x, y, 4, markAt(x, y), WHITE));
    for (const palette of [PALETTES.BW, PALETTES.Six])
      expect(read(dither(code, palette))).toBe(text);
  });

  it('has its own bounds among others on a sheet', () => {
    const pitch = 3 * size + 30;
    const colourAt = (x, y) => codeAt(x % pitch, y % pitch, 3, grey(0x60), WHITE);
    const sheet = paint(2 * pitch, 2 * pitch, (x, y) => colourAt(x, y) ?? grey(188));
    const image = dither(sheet, PALETTES.BW);
    expect(inkShares(image, (x, y) => colourAt(x, y)?.[0] === 0x60)).toEqual({ black: 1 });
    expect(inkShares(image, (x, y) => !colourAt(x, y)).white).toBeCloseTo(0.5, 1);
  });
});

describe('a design in near black and near white', () => {
  it.each([
    [grey(0x22), grey(0xf8)],
    [[0x1e, 0x29, 0x3b], WHITE],
  ])('has no stray dots: %j on %j', (dark, light) => {
    const pixels = paint(100, 100, (x) => (x < 30 ? dark : light));
    for (const palette of [PALETTES.BW, PALETTES.Six]) {
      const image = dither(pixels, palette);
      expect(inkShares(image, (x) => x < 30)).toEqual({ black: 1 });
      expect(inkShares(image, (x) => x >= 30)).toEqual({ white: 1 });
    }
  });

  it.each([
    [grey(0xaa), grey(0xfa), 'black', 'white'],
    [grey(0xcc), grey(0xf5), 'black', 'white'],
    [grey(0x88), grey(0x22), 'white', 'black'],
  ])('shows a lone short rule of %j on %j', (line, background, lineInk, backgroundInk) => {
    const onRule = (x, y) => y === 50 && x >= 20 && x < 40;
    const page = paint(300, 200, (x, y) => (onRule(x, y) ? line : background));
    const image = dither(page, PALETTES.BW);
    expect(inkShares(image, onRule)).toEqual({ [lineInk]: 1 });
    expect(inkShares(image, (x, y) => !onRule(x, y))).toEqual({ [backgroundInk]: 1 });
  });

  it('keeps a faint box on a white page, and a flat tone alone', () => {
    const page = paint(100, 100, (x) => (x < 10 ? BLACK : x < 40 ? grey(0xf5) : WHITE));
    expect(inkShares(dither(page, PALETTES.BW), (x) => x >= 10).black).toBeGreaterThan(0.02);
    expect(
      inkShares(
        dither(
          paint(100, 100, () => grey(0x30)),
          PALETTES.BW,
        ),
      ).white,
    ).toBeGreaterThan(0.02);
  });
});

describe('smoothed strokes', () => {
  const inksAcross = (colours, palette, background = WHITE) => {
    const { inks } = dither(
      paint(12, 20, (x) => colours[x - 4] ?? background),
      palette,
    );
    const columns = colours.map((_, x) => new Set(inks.filter((__, at) => at % 12 === x + 4)));
    return columns.map((column) => [...column].map((ink) => palette[ink].name).join('+'));
  };

  it('get straight edges', () => {
    expect(inksAcross([grey(180), BLACK, grey(90)], PALETTES.BW)).toEqual([
      'white',
      'black',
      'black',
    ]);
    expect(inksAcross([grey(235), grey(170), grey(190)], PALETTES.BW)).toEqual([
      'white',
      'black',
      'black',
    ]);
    expect(inksAcross([grey(30), grey(110)], PALETTES.BW, BLACK)).toEqual(['black', 'white']);
  });

  it('keep their colour', () => {
    expect(
      inksAcross(
        [
          [255, 220, 220],
          [255, 130, 130],
        ],
        PALETTES.BWRY,
      ),
    ).toEqual(['white', 'red']);
    expect(inksAcross([[0, 102, 204]], PALETTES.Six)).toEqual(['blue']);
    expect(inksAcross([[0, 102, 204]], PALETTES.BWR)).toEqual(['black']);
  });

  it('are not green when light blue or cyan', () => {
    for (const colour of [
      [175, 238, 238],
      [0, 255, 255],
      [160, 232, 228],
    ]) {
      expect(inksAcross([colour], PALETTES.Six)).toEqual(['blue']);
    }
  });

  it('leave an area its tone, right up to its corners', () => {
    const inside = (x, y) => x >= 8 && x < 20 && y >= 8 && y < 20;
    const image = dither(
      paint(28, 28, (x, y) => (inside(x, y) ? grey(200) : WHITE)),
      PALETTES.BW,
    );
    expect(inkShares(image, inside).white).toBeCloseTo(0.58, 1);
  });
});
