import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Preparer, getPanel, layOut, prepare } from '../../../src/index.js';
import { BLACK, RED, WHITE, grey, inkShares, paint, panelOf, pixelAt, scenery } from '../paint.js';
import { PALETTES } from '../palettes.js';

const panel = (width, height) => panelOf(width, height, PALETTES.BWR);

/** Pictures as text: a letter stands for a grey of its own, and a dot for white. */
const fromText = (text) => {
  const rows = text.split('/');
  return paint(rows[0].length, rows.length, (x, y) => grey(rows[y].charCodeAt(x)));
};
async function laidOut(text, width, height, options) {
  const pixels = await layOut(fromText(text), panel(width, height), options);
  const letter = ([value]) => (value === 255 ? '.' : String.fromCharCode(value));
  const row = (y) => Array.from({ length: width }, (_, x) => letter(pixelAt(pixels, x, y)));
  return Array.from({ length: height }, (_, y) => row(y).join('')).join('/');
}

describe('layOut', () => {
  it.each([
    [3, 2, {}, 'abc/def'],
    [2, 3, {}, 'da/eb/fc'],
    [3, 2, { rotate: 180 }, 'fed/cba'],
    [2, 3, { rotate: 270 }, 'cf/be/ad'],
    [3, 2, { mirror: true }, 'cba/fed'],
    [2, 3, { mirror: true }, 'fc/eb/da'],
    [5, 2, {}, '.abc./.def.'],
    [3, 4, { rotate: 0 }, '.../abc/def/...'],
    [6, 4, {}, 'aabbcc/aabbcc/ddeeff/ddeeff'],
    [6, 2, { fit: 'stretch' }, 'aabbcc/ddeeff'],
    [5, 4, { fit: 'native' }, '...../.abc./.def./.....'],
    [1, 1, { fit: 'native', crop: { x: 1, y: 0 } }, 'c'],
    [2, 2, { fit: 'cover', crop: { x: 0, y: 0 } }, 'ab/de'],
    [2, 2, { fit: 'cover', crop: { x: 1, y: 0 } }, 'bc/ef'],
    [2, 2, { fit: 'cover', crop: { x: 0, y: 0 }, mirror: true }, 'cb/fe'],
    [2, 2, { fit: 'cover', crop: { x: 0, y: 0 }, rotate: 90 }, 'da/eb'],
    [5, 4, { margin: 1 }, '...../.abc./.def./.....'],
    [4, 3, { margin: { left: 1, bottom: 1 } }, '.abc/.def/....'],
    [4, 3, { margin: [1, 1, 0, 0] }, '..../abc./def.'],
    [4, 3, { margin: { left: 1, bottom: 1 }, mirror: true }, '.cba/.fed/....'],
    [3, 4, { margin: { left: 1, bottom: 1 } }, '.../.da/.eb/.fc'],
    [4, 3, { margin: { left: 1, bottom: 1 }, rotate: 180 }, '..../fed./cba.'],
    [3, 4, { margin: { left: 1, bottom: 1 }, rotate: 270 }, 'cf./be./ad./...'],
    [4, 4, { margin: 1, fit: 'cover', crop: { x: 1, y: 0 } }, '..../.bc./.ef./....'],
    [8, 2, { margin: { right: 2 }, fit: 'stretch' }, 'aabbcc../ddeeff..'],
    [3, 2, { magnify: 2, crop: { x: 0, y: 0 } }, 'aab/aab'],
    [3, 2, { magnify: 2, crop: { x: 1, y: 1 }, mirror: true }, 'edd/edd'],
    [4, 4, { magnify: 2, fit: 'native', crop: { x: 1, y: 0 } }, 'bbcc/bbcc/eeff/eeff'],
    [5, 4, { magnify: 2, margin: 1, crop: { x: 1, y: 1 } }, '...../.eff./.eff./.....'],
  ])('puts abc/def on %d×%d with %j as %s', async (width, height, options, expected) => {
    expect(await laidOut('abc/def', width, height, options)).toBe(expected);
  });

  it('keeps a flat colour flat and in view, whatever the shapes', async () => {
    const side = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 200 }));
    const share = fc.constantFrom(0, 0.3, 1);
    const options = fc.record({
      fit: fc.constantFrom('contain', 'cover', 'stretch', 'native'),
      rotate: fc.constantFrom('auto', 0, 90, 180, 270),
      mirror: fc.boolean(),
      crop: fc.record({ x: share, y: share }),
    });
    const property = fc.asyncProperty(
      side,
      side,
      side,
      side,
      options,
      async (a, b, c, d, chosen) => {
        const { data } = await layOut(
          paint(a, b, () => grey(77)),
          panel(c, d),
          chosen,
        );
        const values = new Set(data.filter((_, at) => at % 4 === 0));
        if (['contain', 'native'].includes(chosen.fit)) values.delete(255);
        expect([...values]).toEqual([77]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it.each([2, 3, 4, 5, 7, 11])(
    'shrinks stripes %d pixels apart without aliasing',
    async (period) => {
      const stripes = paint(2003, 130, (x) => grey(x % period ? 200 : 0));
      const small = await layOut(stripes, panel(152, 10), { fit: 'stretch' });
      const row = Array.from({ length: 144 }, (_, x) => pixelAt(small, x + 4, 5)[0]);
      expect(Math.max(...row) - Math.min(...row)).toBeLessThanOrEqual(5);
    },
  );

  it('lets no hidden colour bleed out of transparency', async () => {
    const pixels = paint(40, 40, (x) => (x % 2 ? [255, 0, 0, 0] : WHITE));
    expect(new Set((await layOut(pixels, panel(9, 9))).data)).toEqual(new Set([255]));
  });
});

describe('prepare', () => {
  const photo = paint(60, 40, scenery);

  it("has the panel's native size and the mode's palette", async () => {
    const real = getPanel('gdem0266t90');
    expect(await prepare(photo, real)).toMatchObject({
      width: 152,
      height: 296,
      palette: real.palette,
    });
    const greys = await prepare(photo, real, { mode: 'grey4' });
    expect(greys.palette).toEqual(real.greyPalette);
    expect(new Set(greys.inks).size).toBe(4);
  });

  it("matches an InkImage's inks by name", async () => {
    const image = {
      width: 2,
      height: 1,
      inks: Uint8Array.of(0, 2),
      palette: PALETTES.BWR.toReversed(),
    };
    expect([...(await prepare(image, panel(4, 2))).inks]).toEqual([2, 2, 0, 0, 2, 2, 0, 0]);
  });

  it.each([
    [[photo, 42], /getPanel/],
    [[42, panel(4, 4)], /not a picture/],
    [[null, panel(4, 4)], /not a picture/],
    [[photo, panel(4, 4), null], /must be an object/],
    [[photo, panel(4, 4), { rotate: 45 }], /90, 180, 270/],
    [[photo, panel(4, 4), { fit: 'fill' }], /"cover"/],
    [[photo, panel(4, 4), { crop: { x: 2, y: 0 } }], /"crop"/],
    [[photo, panel(4, 4), { tone: 'vivid' }], /"faithful"/],
    [[photo, panel(4, 4), { magnify: 0.5 }], /from 1 to 100/],
    [[photo, panel(4, 4), { magnify: Infinity }], /"magnify" cannot be Infinity/],
    [[photo, panel(4, 4), { background: 'blue' }], /"black", "white", "red", "blur"/],
    [[photo, panel(4, 9), { margin: 2 }], /leaves no room/],
    ...[-1, 0.5, NaN, '1', null, [1, 1], { up: 1 }, { top: -1 }].map((margin) => [
      [photo, panel(4, 4), { margin }],
      /"margin" must be a whole number/,
    ]),
    [[photo, panel(4, 4), { palette: PALETTES.BW }], /list black, white, red/],
    [[{ width: 1, height: 1, inks: Uint8Array.of(3) }, panel(4, 4)], /ink 3/],
  ])('refuses bad arguments, case %#', async (args, message) => {
    await expect(prepare(...args)).rejects.toMatchObject({
      code: 'bad-argument',
      message: expect.stringMatching(message),
    });
  });

  it('stops on a signal', async () => {
    const stop = new AbortController();
    const result = prepare(photo, panel(800, 480), { signal: stop.signal });
    stop.abort();
    await expect(result).rejects.toMatchObject({ code: 'aborted' });
  });
});

describe('background', () => {
  const photo = paint(40, 40, scenery);
  const outside = (x, y) => x < 20 || x >= 60 || y < 4 || y >= 44;

  it.each(['BWR', 'Grey4', 'Seven'])('is any ink of %s, whatever the controls', async (name) => {
    const palette = PALETTES[name];
    for (const { name: background } of palette) {
      const options = { margin: 4, background, invert: true, saturation: -1, brightness: 0.5 };
      const image = await prepare(photo, panelOf(80, 48, palette), options);
      expect(inkShares(image, outside)).toEqual({ [background]: 1 });
      expect(inkShares(image, (x, y) => !outside(x, y))[background] ?? 0).toBeLessThan(0.9);
    }
  });

  it('is the picture blurred, around the picture itself', async () => {
    const stripes = paint(40, 40, (x, y) => (x % 2 ? BLACK : y < 20 ? [200, 0, 0] : [0, 0, 200]));
    const pixels = await layOut(stripes, panel(80, 48), { margin: 4, background: 'blur' });
    expect([pixelAt(pixels, 20, 4), pixelAt(pixels, 59, 43)]).toEqual([[200, 0, 0], BLACK]);
    const near = (colour) => colour.map((value) => expect.closeTo(value, -1));
    for (const x of [10, 11, 70]) {
      expect(pixelAt(pixels, x, 0)).toEqual(near([100, 0, 0]));
      expect(pixelAt(pixels, x, 47)).toEqual(near([0, 0, 100]));
    }
  });

  it.each([
    [1, 1, 9, 200],
    [300, 1, 24, 24],
    [1, 300, 200, 3],
  ])('blurs %d×%d over all of %d×%d', async (width, height, ...size) => {
    const flat = paint(width, height, () => grey(77));
    const { data } = await layOut(flat, panel(...size), { background: 'blur', margin: 1 });
    expect(new Set(data)).toEqual(new Set([77, 255]));
  });
});

describe('Preparer, without a worker', () => {
  it('drops stale jobs, and reports the turn and the overhang', async () => {
    const preparer = new Preparer();
    const [stale, fresh] = await Promise.allSettled(
      [BLACK, RED].map((colour) =>
        preparer.prepare(
          paint(60, 20, () => colour),
          panel(10, 20),
          { fit: 'cover' },
        ),
      ),
    );
    expect(stale.reason.code).toBe('aborted');
    expect(inkShares(fresh.value.image)).toEqual({ red: 1 });
    expect(fresh.value).toMatchObject({ rotation: 90, overhang: { x: 10, y: 0 } });
  });

  it('counts margin and magnify in the overhang', async () => {
    const options = { margin: { left: 10 }, magnify: 1.5, rotate: 0 };
    const { overhang } = await new Preparer().prepare(
      paint(60, 20, scenery),
      panel(70, 24),
      options,
    );
    expect(overhang).toEqual({ x: 30, y: 6 });
  });

  it('sees pixels that were drawn on since the last call', async () => {
    const preparer = new Preparer();
    const pixels = paint(8, 8, () => BLACK);
    await preparer.prepare(pixels, panel(8, 8));
    pixels.data.fill(255);
    expect(inkShares((await preparer.prepare(pixels, panel(8, 8))).image)).toEqual({ white: 1 });
  });
});

describe("a panel's id", () => {
  const picture = paint(20, 20, scenery);
  const calls = [prepare, layOut, (...args) => new Preparer().prepare(...args)];

  it.each(calls)('stands for the panel in call %#', async (call) => {
    const expected = await call(picture, getPanel('gdew0154t8'));
    expect(await call(picture, 'GDEW0154T8')).toEqual(expected);
    await expect(call(picture, 'gdew0154')).rejects.toMatchObject({ code: 'unknown-panel' });
  });
});
