import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dither, layOut, paperPalette, prepare } from '../../../src/index.js';
import { BLACK, grey, inkShares, paint, panelOf, scenery } from '../paint.js';
import { PALETTES } from '../palettes.js';
import { linear } from '../picture-error.js';
import { PICTURES, hasPictures, readPng } from '../pictures.js';

const { BW, BWR, Six } = PALETTES;
const INPUTS = join(PICTURES, '../inputs');

const prepared = (pixels, palette, options) =>
  prepare(pixels, panelOf(pixels.width, pixels.height, palette), options);
const whiteIn = (image, where) => inkShares(image, where).white ?? 0;
const bothTones = (pixels, palette, options) =>
  Promise.all(['auto', 'faithful'].map((tone) => prepared(pixels, palette, { ...options, tone })));

/** A grey photograph whose tones run from `low` at the left to `high` at the right. */
const ramp = (low, high) => (x, y) =>
  grey(low + ((high - low) * x) / 159 + (scenery(x, y)[0] % 5) - 2);
const darkScenery = (x, y) => scenery(x, y).map((value) => value / 3);

describe('auto', () => {
  it('is the default of prepare, and faithful that of dither', async () => {
    const pixels = paint(80, 60, darkScenery);
    const [auto, faithful] = await bothTones(pixels, BW);
    expect(await prepared(pixels, BW)).toEqual(auto);
    expect(dither(pixels, BW)).toEqual(faithful);
    expect(dither(pixels, BW, { tone: 'auto' })).toEqual(auto);
    expect(auto).not.toEqual(faithful);
  });

  it.each(['ordered', 'none'])('is not the default under %s', async (method) => {
    const pixels = paint(80, 60, darkScenery);
    const [auto, faithful] = await bothTones(pixels, BW, { dither: method });
    expect(await prepared(pixels, BW, { dither: method })).toEqual(faithful);
    expect(whiteIn(auto)).toBeGreaterThan(whiteIn(faithful) + 0.1);
  });

  it.each(['BW', 'BWR', 'Six'])('spreads a dim or hazy photograph on %s', async (name) => {
    for (const [low, high] of [
      [0, 56],
      [0, 90],
      [95, 190],
    ]) {
      const image = await prepared(paint(160, 60, ramp(low, high)), PALETTES[name]);
      expect(whiteIn(image, (x) => x < 8)).toBeLessThan(0.06);
      expect(whiteIn(image, (x) => x >= 152)).toBeGreaterThan(0.65);
    }
  });

  it('shows a dark subject under a bright sky, and keeps the sky', async () => {
    const subject = (x, y) => ramp(...(x % 40 < 20 ? [30, 34] : [62, 66]))(x, y);
    const pixels = paint(160, 120, (x, y) => (y < 30 ? ramp(200, 250)(x, y) : subject(x, y)));
    const [auto, faithful] = await bothTones(pixels, BW);
    const contrast = (image) =>
      whiteIn(image, (x, y) => y > 40 && x % 40 >= 20) -
      whiteIn(image, (x, y) => y > 40 && x % 40 < 20);
    expect(contrast(faithful)).toBeLessThan(0.05);
    expect(contrast(auto)).toBeGreaterThan(0.1);
    expect(whiteIn(auto, (x, y) => y < 25 && x < 40)).toBeLessThan(0.8);
  });

  it('leaves a well-exposed photograph nearly alone', async () => {
    const image = await prepared(paint(160, 120, ramp(10, 245)), BW);
    for (let left = 0; left < 160; left += 20) {
      const white = whiteIn(image, (x) => x >= left && x < left + 20);
      expect(Math.abs(white - linear(10 + (235 * (left + 9.5)) / 159))).toBeLessThan(0.04);
    }
  });

  it('keeps a night sky black', async () => {
    const night = paint(160, 120, (x, y) => (x % 16 || y % 16 ? ramp(8, 16) : ramp(60, 255))(x, y));
    expect(whiteIn(await prepared(night, BW))).toBeLessThan(0.015);
  });

  it('leaves the brightness control its effect', async () => {
    const pixels = paint(160, 60, ramp(0, 90));
    const whites = [];
    for (const brightness of [-0.4, 0, 0.4]) {
      whites.push(whiteIn(await prepared(pixels, BW, { brightness })));
    }
    expect(whites[1] - whites[0]).toBeGreaterThan(0.08);
    expect(whites[2] - whites[1]).toBeGreaterThan(0.08);
  });

  it('is not swayed by the margin', async () => {
    const pixels = paint(160, 60, ramp(0, 90));
    const alone = whiteIn(await prepared(pixels, BW));
    for (const background of ['white', 'black']) {
      const framed = await prepare(pixels, panelOf(240, 140, BW), { margin: 40, background });
      const inside = (x, y) => x >= 40 && x < 200 && y >= 40 && y < 100;
      expect(whiteIn(framed, inside)).toBeCloseTo(alone, 1.4);
    }
  });

  it.each(['auto', 'floyd-steinberg'])('leaves flat colours untouched under %s', async (method) => {
    const fills = [grey(40), grey(70), [20, 40, 110], grey(110)];
    const card = paint(120, 80, (x, y) => (y % 20 < 2 ? BLACK : fills[Math.floor(x / 30)]));
    for (const palette of [BW, Six]) {
      const [auto, faithful] = await bothTones(card, palette, { dither: method });
      expect(auto).toEqual(faithful);
    }
    const beside = paint(160, 120, (x, y) => (x < 80 ? darkScenery(x, y) : grey(90)));
    const image = await prepared(beside, BW, { dither: method });
    expect(whiteIn(image, (x) => x >= 90)).toBeCloseTo(linear(90), 1.7);
    expect(whiteIn(image, (x) => x < 80)).toBeGreaterThan(0.15);
  });

  it('copes with the smallest pictures', async () => {
    for (const [width, height] of [
      [1, 1],
      [1, 40],
      [40, 1],
    ]) {
      const pixels = paint(width, height, (x, y) => grey(10 + 3 * (x + y)));
      expect(Math.max(...(await prepared(pixels, Six)).inks)).toBeLessThan(2);
    }
  });
});

describe.skipIf(!hasPictures || !existsSync(INPUTS))('the reference pictures', () => {
  it.each(['tinted-text', 'cards-and-chart', 'dark-ground-text', 'bold-colour-text'])(
    '%s is untouched',
    async (name) => {
      const [auto, faithful] = await bothTones(readPng(join(INPUTS, `${name}.png`)), BWR);
      expect(Buffer.compare(auto.inks, faithful.inks)).toBe(0);
    },
  );

  it('the upper half of a dusk sky is not black', async () => {
    const image = await prepared(readPng(join(INPUTS, 'dusk-sky.png')), BW);
    expect(whiteIn(image, (x, y) => y < 30)).toBeGreaterThan(0.05);
    expect(whiteIn(image, (x, y) => y < 150)).toBeGreaterThan(0.11);
  });

  it.each([
    ['rocket', 0.1, 0.16],
    ['astronaut', 0, 0.03],
    ['camera', 0, 0.03],
  ])('%s gains from %d to %d of white', async (name, least, most) => {
    const pixels = await layOut(readPng(join(PICTURES, `${name}.png`)), panelOf(200, 200, BW));
    const [auto, faithful] = await bothTones(pixels, BW);
    const inPicture = (x, y) => y >= 34 && y < 166;
    const gain = whiteIn(auto, inPicture) - whiteIn(faithful, inPicture);
    expect(gain).toBeGreaterThan(least);
    expect(gain).toBeLessThan(most);
  });
});

describe('paperPalette', () => {
  it.each(Object.entries(PALETTES))('shows the white of %s as paper', (_, palette) => {
    const paper = paperPalette(palette);
    expect(paper.map((ink) => ink.name)).toEqual(palette.map((ink) => ink.name));
    expect(paper[1].color).toEqual([246, 245, 240]);
    const contrast = ([black, white]) => linear(black.color[1]) / linear(white.color[1]);
    expect(contrast(paper)).toBeCloseTo(contrast(palette), 2);
  });
});
