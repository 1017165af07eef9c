import { describe, expect, it } from 'vitest';
import { dither, layOut, prepare } from '../../../src/index.js';
import { BLACK, RED, WHITE, grey, inkShares, paint, panelOf, pixelAt, scenery } from '../paint.js';
import { PALETTES } from '../palettes.js';
import { PICTURES, hasPictures, readPng } from '../pictures.js';

const { BW, BWR, Six } = PALETTES;
const input = (name) => readPng(new URL(`inputs/${name}.png`, import.meta.url));
const luma = ([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue;
const box = (left, top, right, bottom) => (x, y) =>
  x >= left && x < right && y >= top && y < bottom;

/** The inks of the letters' cores, and those of the background that touches them or lies between. */
function inksOfText(pixels, image, [left, top, right, bottom]) {
  const background = luma(pixelAt(pixels, right - 1, top));
  const { width, inks, palette } = image;
  const places = [];
  const contrasts = new Float32Array(inks.length);
  for (let y = top; y < bottom; y++) {
    for (let at = y * width + left; at < y * width + right; at++) {
      contrasts[at] = Math.abs(luma(pixels.data.subarray(4 * at)) - background);
      places.push(at);
    }
  }
  const strongest = contrasts.reduce((most, contrast) => Math.max(most, contrast));
  const isCore = (at) => contrasts[at] > 0.85 * strongest;
  const isBeside = (at) =>
    contrasts[at] < 0.01 && [1, 2, width, 2 * width].some((d) => isCore(at - d) || isCore(at + d));
  const names = (where) => [...new Set(places.filter(where).map((at) => palette[inks[at]].name))];
  return `${names(isCore).join('+')}/${names(isBeside).join('+')}`;
}

describe('text is solid, with no dot against it', () => {
  const [ON_WHITE, ON_BLACK] = ['black/white', 'white/black'];

  // prettier-ignore
  it.each([
    ['tinted-text', 'BW', [ON_WHITE, ON_WHITE, ON_WHITE, ON_WHITE, ON_BLACK, ON_BLACK, ON_WHITE, ON_WHITE]],
    ['tinted-text', 'BWR', [ON_WHITE, ON_WHITE, ON_WHITE, 'red/white', ON_BLACK, 'white/red', ON_WHITE, ON_WHITE]],
    ['tinted-text', 'Six', [ON_WHITE, 'blue/white', 'green/white', 'red/white', 'white/blue', 'white/red', ON_WHITE, ON_WHITE]],
    ['dark-background-text', 'BWR', Array(7).fill(ON_BLACK)],
    ['dark-background-text', 'Six', [...Array(5).fill(ON_BLACK), 'yellow/black', ON_BLACK]],
    ['bold-colour-text', 'BW', Array(5).fill(ON_WHITE)],
    ['bold-colour-text', 'Six', ['red', 'red', 'blue', 'green', 'blue'].map((ink) => `${ink}/white`)],
  ])('in %s on %s', (name, palette, expected) => {
    const pixels = input(name);
    const image = dither(pixels, PALETTES[palette]);
    const pitch = name.startsWith('bold') ? 56 : 36;
    const lineBox = (line) => [4, pitch * line + 6, 340, pitch * (line + 1) - 4];
    expect(expected.map((_, line) => inksOfText(pixels, image, lineBox(line)))).toEqual(expected);
  });

  it('through the ripples and smeared hue that JPEG leaves', () => {
    const isStem = (x, y) => y >= 26 && y < 38 && x >= 20 && x < 100 && x % 5 === 0;
    const inBlock = box(16, 24, 104, 40);
    const pixels = paint(160, 64, (x, y) => {
      const ripple = inBlock(x, y) ? ((x * 7 + y * 11) % 5) * 6 - 12 : 0;
      const smear = inBlock(x, y) ? [12, 0, -30] : [0, 0, 0];
      const colour = isStem(x, y) ? [225, 235, 255] : [37, 99, 235];
      return colour.map((part, at) => part + ripple + smear[at]);
    });
    const image = dither(pixels, Six);
    expect(inkShares(image, isStem)).toEqual({ white: 1 });
    expect(inkShares(image, (x, y) => inBlock(x, y) && !isStem(x, y))).toEqual({ blue: 1 });
  });
});

describe.each([90, 270])('turned by %i° to lie on the panel', (rotate) => {
  /** The inks as the viewer sees them. */
  async function seen(pixels) {
    const { width, height } = pixels;
    const panel = panelOf(height, width, BW);
    const { inks } = await prepare(pixels, panel, { rotate, tone: 'faithful' });
    expect(dither(await layOut(pixels, panel, { rotate }), BW).inks).toEqual(inks);
    const at = (x, y) =>
      rotate === 90 ? x * height + height - 1 - y : (width - 1 - x) * height + y;
    const upright = inks.map((_, index) => inks[at(index % width, Math.floor(index / width))]);
    return { inks: upright, width, palette: BW };
  }

  it('a line of text is clear between its words', async () => {
    const isStem = (x, y) => y >= 26 && y < 38 && x >= 20 && x < 140 && x % 20 < 7 && x % 2 === 0;
    const image = await seen(paint(160, 64, (x, y) => (isStem(x, y) ? grey(30) : grey(170))));
    const isBetween = (x, y) => box(20, 26, 126, 38)(x, y) && !isStem(x, y);
    expect(inkShares(image, isBetween)).toEqual({ white: 1 });
  });
});

describe('fills', () => {
  it.each(['BW', 'BWR', 'Six'])(
    'a pale page is clean, and its card and chart show on %s',
    (name) => {
      const pixels = input('cards-and-chart');
      const image = dither(pixels, PALETTES[name]);
      expect(inkShares(image, box(250, 0, 400, 28))).toEqual({ white: 1 });
      expect(inkShares(image, box(100, 35, 300, 36)).white).toBeUndefined();
      expect(inkShares(image, box(220, 150, 370, 190)).white).toBeLessThan(0.8);
      const label = name === 'Six' ? 'blue/white' : 'black/white';
      expect(inksOfText(pixels, image, [205, 210, 340, 232])).toBe(label);
    },
  );

  it.each([
    [grey(0xf3), WHITE, 'white', 'black'],
    [grey(0x12), grey(0x24), 'black', 'white'],
  ])('a card with no border on a page of %j gets one', (page, card, fill, line) => {
    const [isCard, isRule] = [box(8, 8, 112, 72), box(30, 40, 90, 41)];
    const image = dither(
      paint(120, 80, (x, y) => (isRule(x, y) ? grey(128) : isCard(x, y) ? card : page)),
      BW,
    );
    expect(inkShares(image, box(0, 0, 120, 6))).toEqual({ [fill]: 1 });
    expect(inkShares(image, box(10, 10, 110, 30))).toEqual({ [fill]: 1 });
    expect(inkShares(image, box(10, 6, 110, 10))[line]).toBe(1 / 4);
  });

  it('a large letter and its dot are solid, and bars of another colour keep their tone', () => {
    const isLetter = (x, y) =>
      [box(10, 10, 80, 26), box(37, 10, 53, 100), box(70, 84, 86, 100)].some((part) => part(x, y));
    const isBar = (x, y) => box(110, 10, 126, 100)(x, y) || box(136, 60, 152, 100)(x, y);
    const image = dither(
      paint(170, 110, (x, y) =>
        isLetter(x, y) ? [249, 115, 22] : isBar(x, y) ? grey(188) : WHITE,
      ),
      BW,
    );
    expect(inkShares(image, isLetter)).toEqual({ black: 1 });
    expect(inkShares(image, isBar).white).toBeCloseTo(0.5, 1);
  });

  it('pure red on black stays red in a bold letter, and turns white in a thin one', () => {
    const isBold = (x, y) => box(10, 10, 60, 20)(x, y) || box(30, 10, 40, 70)(x, y);
    const isThin = box(80, 30, 81, 42);
    const colourAt = (x, y) => (isBold(x, y) || isThin(x, y) ? RED : BLACK);
    // One smoothed pixel, or it would pass through as a finished picture.
    const image = dither(
      paint(100, 80, (x, y) => (x + y ? colourAt(x, y) : grey(40))),
      BWR,
    );
    expect(inkShares(image, isBold)).toEqual({ red: 1 });
    expect(inkShares(image, isThin)).toEqual({ white: 1 });
  });

  it('a narrow red band between black and white stays red', () => {
    const rows = [...Array(21).fill(BLACK), RED, RED, RED, [255, 20, 20], [255, 200, 200]];
    const image = dither(
      paint(40, 48, (x, y) => rows[y] ?? WHITE),
      BWR,
    );
    expect(inkShares(image, box(0, 21, 40, 25))).toEqual({ red: 1 });
    expect(inkShares(image, box(0, 25, 40, 48))).toEqual({ white: 1 });
  });

  it('lines that cross keep their own colours', () => {
    const [isRed, isBlue] = [(x, y) => Math.abs(x - y) < 2, (x, y) => Math.abs(79 - x - y) < 2];
    const image = dither(
      paint(80, 80, (x, y) => (isRed(x, y) ? [225, 29, 72] : isBlue(x, y) ? [37, 99, 235] : WHITE)),
      Six,
    );
    expect(inkShares(image, isRed)).toEqual({ red: 1 });
    expect(inkShares(image, (x, y) => isBlue(x, y) && !isRed(x, y))).toEqual({ blue: 1 });
  });
});

describe('a photograph gets no outline', () => {
  it('around a mast in a smooth sky', () => {
    const sky = paint(200, 200, (x, y) => (x === 100 ? BLACK : grey(150 + (y >> 2))));
    const beside = (x) => x !== 100 && Math.abs(x - 100) <= 2;
    expect(inkShares(dither(sky, BW), beside).white).toBeLessThan(0.5);
  });

  it('between the trunks of a silhouette', () => {
    const isGap = box(40, 50, 70, 60);
    const isTree = (x, y) => box(20, 20, 80, 90)(x, y) && !isGap(x, y);
    const dusk = paint(160, 120, (x, y) => (isTree(x, y) ? grey(20) : grey(120 + y)));
    expect(inkShares(dither(dusk, BW), isGap).white).toBeCloseTo(0.43, 1);
  });

  it('where it meets a flat page', () => {
    const inside = box(21, 21, 99, 99);
    const framed = paint(120, 120, (x, y) => (inside(x, y) ? scenery(x, y) : [219, 234, 254]));
    const isRim = (x, y) => inside(x, y) && !box(23, 23, 97, 97)(x, y);
    const [auto, plain] = ['auto', 'floyd-steinberg'].map(
      (method) => inkShares(dither(framed, BWR, { dither: method }), isRim).white,
    );
    expect(auto).toBeCloseTo(plain, 1);
  });

  it.skipIf(!hasPictures)('in the reference photographs', () => {
    for (const name of ['astronaut', 'camera', 'chelsea', 'coffee', 'rocket']) {
      const pixels = readPng(`${PICTURES}/${name}.png`);
      // A drawn outline is a patch of one ink where plain diffusion mixes both.
      const [auto, plain] = ['auto', 'floyd-steinberg'].map((method) => {
        const { inks } = dither(pixels, BW, { dither: method });
        const columns = Math.ceil(pixels.width / 6);
        const whites = new Uint8Array(columns * Math.ceil(pixels.height / 6));
        inks.forEach((ink, at) => {
          whites[columns * ((at / pixels.width / 6) | 0) + (((at % pixels.width) / 6) | 0)] += ink;
        });
        return whites;
      });
      const patches = auto.filter((white, at) => Math.abs(white - plain[at]) > 9);
      expect(patches.length / auto.length).toBeLessThan(0.002);
    }
  });
});
