import { describe, expect, it, onTestFinished } from 'vitest';
import { Preparer, prepare } from '../../../src/index.js';
import { WHITE, grey, inkShares, paint, panelOf, scenery } from '../paint.js';
import { PALETTES } from '../palettes.js';

const [WIDTH, HEIGHT] = [128, 96];
const dusk = (x, y) => scenery(x, y).map((part) => part / 2);
const around = (margin) => (x, y) =>
  x >= 40 - margin && x < 88 + margin && y >= 24 - margin && y < 44 + margin;

/** Bars that count the minutes in binary. */
function clock(minute, behind = dusk, colour = WHITE) {
  const isLit = (x, y) => x % 6 < 2 && (minute >> (Math.floor(x / 6 + y / 10) % 4)) & 1;
  return paint(WIDTH, HEIGHT, (x, y) => (around(0)(x, y) && isLit(x, y) ? colour : behind(x, y)));
}

function series(palette) {
  const preparer = new Preparer();
  onTestFinished(() => preparer.dispose());
  const panel = panelOf(WIDTH, HEIGHT, palette);
  return {
    next: async (picture, options) => (await preparer.prepare(picture, panel, options)).image,
    fresh: (picture, options) => prepare(picture, panel, options),
  };
}

const changedOutside = (a, b, where) =>
  a.inks.filter((ink, at) => ink !== b.inks[at] && !where(at % WIDTH, (at / WIDTH) | 0)).length;

describe.each(['BW', 'Six'])('in a series of pictures on %s', (name) => {
  it('a clock changes no ink of the photograph beyond 16 pixels, and leaves no trace', async () => {
    const { next, fresh } = series(PALETTES[name]);
    const first = await next(clock(0));
    expect(changedOutside(first, await fresh(clock(1)), around(16))).toBeGreaterThan(100);
    for (let minute = 1; minute <= 12; minute++) {
      expect(changedOutside(first, await next(clock(minute)), around(11))).toBe(0);
    }
    const [before, after] = [first, await next(clock(0))].map((one) => inkShares(one, around(8)));
    for (const ink in before) expect(Math.abs(after[ink] - before[ink])).toBeLessThan(0.02);
  });

  it('a change that would move the tone curve leaves no seam', async () => {
    const { next, fresh } = series(PALETTES[name]);
    const isGlare = (x, y) => y >= 64;
    const isBand = (x, y) => y >= 20 && y < 40;
    // The band changes by one step, which cannot be seen but has it dithered anew.
    const changed = paint(WIDTH, HEIGHT, (x, y) =>
      isGlare(x, y)
        ? scenery(x, y).map((part) => 150 + part / 3)
        : dusk(x, y).map((part) => part + isBand(x, y)),
    );
    const whiteOf = (image) => inkShares(image, isBand).white;
    const before = whiteOf(await next(paint(WIDTH, HEIGHT, dusk)));
    expect(Math.abs(whiteOf(await fresh(changed)) - before)).toBeGreaterThan(0.04);
    expect(Math.abs(whiteOf(await next(changed)) - before)).toBeLessThan(0.015);
  });

  it('a new picture, or new options, give what a fresh start gives', async () => {
    const { next, fresh } = series(PALETTES[name]);
    await next(clock(1));
    const other = clock(1, scenery);
    for (const options of [{}, { dither: 'atkinson' }]) {
      expect((await next(other, options)).inks).toEqual((await fresh(other, options)).inks);
    }
  });

  it('text that goes takes its clear box with it', async () => {
    const { next } = series(PALETTES[name]);
    const onTint = (minute) => clock(minute, () => grey(188), grey(20));
    const isBox = (x, y) => around(5)(x, y) && !around(3)(x, y);
    await next(onTint(0));
    expect(inkShares(await next(onTint(15)), isBox)).toEqual({ white: 1 });
    expect(inkShares(await next(onTint(0)), around(8)).white).toBeCloseTo(0.5, 1);
  });
});

it('sees a change in an array that is drawn on again, and not what is done to a result', async () => {
  const { next } = series(PALETTES.BW);
  const picture = clock(0);
  const first = await next(picture);
  const before = { inks: first.inks.slice() };
  first.inks.fill(0);
  picture.data.set(clock(5).data);
  const second = await next(picture);
  expect(changedOutside(before, second, around(11))).toBe(0);
  expect(changedOutside(before, second, () => false)).toBeGreaterThan(50);
});
