import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dither } from '../../../src/index.js';
import { BLACK, RED, WHITE, grey, inkShares, paint, scenery } from '../paint.js';
import { ERROR_TARGETS, PALETTES } from '../palettes.js';
import { linear, meanError } from '../picture-error.js';
import { hasPictures, readPhotographs } from '../pictures.js';

const { BW, BWR, BWRY, Six, Seven } = PALETTES;
const METHODS = ['auto', 'floyd-steinberg', 'atkinson', 'ordered', 'none'];
const flat = (colour, palette, options) =>
  inkShares(
    dither(
      paint(64, 64, () => colour),
      palette,
      options,
    ),
  );

describe('photographs', () => {
  it.skipIf(!hasPictures).each(Object.entries(ERROR_TARGETS))(
    '%s stays under %d',
    (name, target) => {
      const palette = PALETTES[name];
      const errors = readPhotographs().map((pixels) =>
        meanError(pixels, dither(pixels, palette).inks, palette),
      );
      expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(target);
    },
  );

  it.each(['auto', 'floyd-steinberg', 'ordered'])('%s mixes greys in linear light', (method) => {
    for (const value of [64, 100, 128, 170, 220]) {
      for (const palette of [BW, Six]) {
        expect(
          Math.abs(flat(grey(value), palette, { dither: method }).white - linear(value)),
        ).toBeLessThan(0.01);
      }
    }
  });

  it.each(Object.keys(PALETTES))(
    '%s: the default is as close as Floyd–Steinberg, which beats ordered',
    (name) => {
      const pixels = paint(160, 120, scenery);
      const [auto, floyd, ordered] = ['auto', 'floyd-steinberg', 'ordered'].map((method) =>
        meanError(pixels, dither(pixels, PALETTES[name], { dither: method }).inks, PALETTES[name]),
      );
      expect(auto).toBeLessThan(floyd * 1.02);
      expect(floyd).toBeLessThan(ordered);
    },
  );

  it('has no band in a ramp', () => {
    const image = dither(
      paint(1024, 128, (x) => grey(x >> 2)),
      BW,
    );
    const steps = Array.from(
      { length: 14 },
      (_, step) => inkShares(image, (x) => x >> 6 === step + 1).white,
    );
    steps.forEach((white, step) => expect(white).toBeCloseTo(linear(16 * step + 23.5), 1.9));
  });

  it.each([
    [173, 216, 230],
    [135, 206, 235],
    [176, 224, 230],
    [0, 191, 255],
    [200, 230, 255],
  ])('keeps the light blue %d, %d, %d blue', (...colour) => {
    for (const palette of [Six, Seven]) {
      const { blue, green = 0, yellow = 0 } = flat(colour, palette);
      expect(blue).toBeGreaterThan(0.1);
      expect(green + yellow).toBeLessThan(0.01);
    }
  });

  it('puts no red or yellow in a sky', () => {
    const sky = paint(128, 128, (x, y) => [10 + y, 25 + y + x / 4, 70 + 1.4 * y]);
    for (const palette of [BWR, BWRY]) {
      expect(Object.keys(inkShares(dither(sky, palette))).sort()).toEqual(['black', 'white']);
    }
  });
});

describe.each([
  ['Six', 0.07],
  ['Seven', 0.13],
])('gradients on %s', (name, steepest) => {
  const palette = PALETTES[name];
  const sharesByRow = (colourAt, ink, rows) => {
    const { inks } = dither(
      paint(300, rows, (x, y) => colourAt(y)),
      palette,
    );
    const index = palette.findIndex((known) => known.name === ink);
    const shareIn = (y) => inks.subarray(300 * y, 300 * (y + 1)).filter((own) => own === index);
    return Array.from({ length: rows }, (_, y) => shareIn(y).length / 300);
  };

  it('have no line where blue turns to red', () => {
    const [from, to] = [
      [60, 60, 125],
      [200, 115, 110],
    ];
    const between = (y) => from.map((value, channel) => value + ((to[channel] - value) * y) / 160);
    const reds = sharesByRow(between, 'red', 160);
    const steps = reds.slice(8).map((_, y) => {
      const mean = (start) => reds.slice(start, start + 4).reduce((sum, red) => sum + red) / 4;
      return Math.abs(mean(y + 4) - mean(y));
    });
    expect(Math.max(...reds)).toBeGreaterThan(0.4);
    expect(Math.max(...steps)).toBeLessThan(steepest);
  });

  it('have no red streak where foliage turns from green to olive', () => {
    const foliage = (y) => (y < 40 ? [34, 44, 36] : [52, 50, 30]);
    const reds = sharesByRow(foliage, 'red', 80);
    const settled = reds.slice(70).reduce((sum, red) => sum + red) / 10;
    expect(Math.max(...reds)).toBeLessThan(settled + 0.15);
  });
});

describe('methods', () => {
  it('each gives its own pattern, the same on every run', () => {
    const run = () =>
      METHODS.map((method) =>
        dither(paint(48, 48, scenery), Six, { dither: method }).inks.join(''),
      );
    expect(new Set(run()).size).toBe(METHODS.length);
    expect(run()).toEqual(run());
  });

  it('none cuts at mid-grey', () => {
    expect(flat(grey(127), BW, { dither: 'none' })).toEqual({ black: 1 });
    expect(flat(grey(128), BW, { dither: 'none' })).toEqual({ white: 1 });
    expect(flat([200, 40, 30], Six, { dither: 'none' })).toEqual({ red: 1 });
  });

  it.each(Object.keys(PALETTES))('ordered changes only the pixels that changed, on %s', (name) => {
    const moved = (x, y) => x > 20 && x < 40 && y > 10 && y < 30;
    const [before, after] = [scenery, (x, y) => (moved(x, y) ? grey(90) : scenery(x, y))].map(
      (colourAt) => dither(paint(64, 64, colourAt), PALETTES[name], { dither: 'ordered' }).inks,
    );
    const changed = [...before.keys()].filter((at) => before[at] !== after[at]);
    expect(changed.length).toBeGreaterThan(0);
    expect(changed.filter((at) => !moved(at % 64, at >> 6))).toEqual([]);
  });

  it('gives a valid ink to every pixel, for any palette, size and controls', () => {
    const byte = fc.oneof(fc.constantFrom(0, 255), fc.nat(255));
    const ink = fc.record({
      name: fc.constantFrom('black', 'white', 'red', 'green', 'other'),
      color: fc.tuple(byte, byte, byte),
    });
    const amount = fc.constantFrom(-1, 0, 0.4, 1);
    const controls = fc.record({
      brightness: amount,
      contrast: amount,
      saturation: amount,
      sharpen: fc.constantFrom(0, 1),
    });
    const property = fc.property(
      fc.array(ink, { minLength: 2, maxLength: 16 }),
      fc.integer({ min: 1, max: 24 }),
      fc.array(byte, { minLength: 7, maxLength: 99, size: 'max' }),
      controls,
      (palette, width, bytes, options) => {
        const pixels = paint(width, 25 - width, (x, y) =>
          [0, 1, 2, 3].map((c) => bytes[(4 * x + 61 * y + c) % bytes.length]),
        );
        for (const method of METHODS) {
          const { inks } = dither(pixels, palette, { ...options, dither: method });
          expect(Math.max(...inks)).toBeLessThan(palette.length);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe('controls', () => {
  const white = (value, options) => flat(grey(value), BW, options).white;

  it('brightness and contrast move the tones between black and white', () => {
    expect(white(128, { brightness: 0.5 })).toBeGreaterThan(white(128) + 0.1);
    expect(white(128, { brightness: -0.5 })).toBeLessThan(white(128) - 0.1);
    expect(white(190, { contrast: 0.5 })).toBeGreaterThan(white(190) + 0.1);
    expect(white(90, { contrast: 0.5 })).toBeLessThan(white(90) - 0.03);
    expect(flat(WHITE, BW, { brightness: -1, contrast: -1 })).toEqual({ white: 1 });
    expect(flat(BLACK, BW, { brightness: 1, contrast: -1 })).toEqual({ black: 1 });
  });

  it('saturation adds and removes coloured ink', () => {
    const red = (saturation) => flat([170, 130, 130], BWR, { saturation }).red ?? 0;
    expect(red(-1)).toBe(0);
    expect(red(1)).toBeGreaterThan(red(0) + 0.05);
  });

  it('sharpening deepens both sides of an edge', () => {
    const edge = paint(32, 400, (x) => grey(x < 16 ? 140 : 200));
    const step = (sharpen) => {
      const [dark, light] = [15, 16].map(
        (column) => inkShares(dither(edge, BW, { sharpen }), (x) => x === column).white ?? 0,
      );
      return light - dark;
    };
    expect(step(1)).toBeGreaterThan(step(0) + 0.15);
  });

  it('lays transparency on white, and inverts after that', () => {
    expect(flat([0, 0, 0, 0], Six)).toEqual({ white: 1 });
    expect(flat([0, 0, 0, 0], Six, { invert: true })).toEqual({ black: 1 });
    expect(flat([0, 0, 0, 128], BW).white).toBeCloseTo(linear(127), 2);
  });

  it("follows a replaced palette, whatever its order and its inks' names", () => {
    const brighter = BWR.map((ink) =>
      ink.name === 'red' ? { ...ink, color: [170, 20, 15] } : ink,
    );
    expect(flat([150, 20, 20], brighter).red).toBeLessThan(flat([150, 20, 20], BWR).red - 0.2);
    const own = [
      { name: 'wine', color: RED },
      { name: 'paper', color: WHITE },
      { name: 'soot', color: BLACK },
    ];
    expect(flat(RED, own)).toEqual({ wine: 1 });
    expect(flat(grey(188), own).paper).toBeCloseTo(0.5, 1);
  });

  it('leaves its input alone', () => {
    const pixels = paint(16, 16, scenery);
    dither(pixels, Six, { invert: true, sharpen: 1 });
    expect(pixels).toEqual(paint(16, 16, scenery));
  });
});

describe('bad arguments', () => {
  const pixels = paint(2, 2, scenery);
  it.each([
    [[undefined, BW], /RGBA/],
    [[{ ...pixels, width: 3 }, BW], /width × height × 4/],
    [[{ data: new Uint8Array(0), width: 0, height: 0 }, BW], /at least 1×1/],
    [[{ ...pixels, data: [...pixels.data] }, BW], /Uint8Array/],
    [[pixels, [BW[0]]], /2 to 16 inks/],
    [[pixels, [BW[0], { name: 'white', color: '#fff' }]], /Ink 1/],
    [[pixels, BW, { dither: 'stucki' }], /"stucki".*"atkinson"/],
    [[pixels, BW, { brightness: 50 }], /-1 to 1/],
    [[pixels, BW, { contrast: NaN }], /"contrast" cannot be NaN/],
    [[pixels, BW, { sharpen: -1 }], /0 to 1/],
    [[pixels, BW, { invert: 'false' }], /"invert"/],
    [[pixels, BW, 'ordered'], /must be an object/],
  ])('case %# is refused', (args, message) => {
    expect(() => dither(...args)).toThrow(
      expect.objectContaining({ code: 'bad-argument', message: expect.stringMatching(message) }),
    );
  });
});
