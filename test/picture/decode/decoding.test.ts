import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startChromium } from '../in-chromium.js';
import { PICTURES, hasPictures, readPng } from '../pictures.js';

const CARD = 'red white black blue';
const folder = new URL('../files/', import.meta.url);
const read = (name) => readFileSync(new URL(name, folder));

let rig, page;
beforeAll(async () => {
  rig = await startChromium();
  rig.files.set('/card', read('palette.png'));
  page = await rig.open();
});
afterAll(() => rig?.close());

/** As a file whose name and type are both wrong. */
const quartersOf = (bytes, options) =>
  page.evaluate(
    ([list, options]) =>
      quarters(new File([new Uint8Array(list)], 'a.txt', { type: 'image/svg+xml' }), options).catch(
        (error) => error.message,
      ),
    [[...Buffer.from(bytes)], options],
  );

describe('files', () => {
  it.each(readdirSync(folder).filter((name) => !/\.(sh|heic)$/.test(name)))('%s', async (name) => {
    expect(await quartersOf(read(name))).toBe(CARD);
  });

  // From the EXIF standard's table: where the stored first row and first column belong.
  it.each([
    [1, 'red white black blue'],
    [2, 'white red blue black'],
    [3, 'blue black white red'],
    [4, 'black blue red white'],
    [5, 'red black white blue'],
    [6, 'black red blue white'],
    [7, 'blue white black red'],
    [8, 'white blue red black'],
  ])('EXIF orientation %d', async (orientation, expected) => {
    const tiff = `4d4d002a00000008 0001 0112000300000001000${orientation}0000 00000000`;
    const head = Buffer.from(`ffd8ffe10022457869660000${tiff.replaceAll(' ', '')}`, 'hex');
    const jpeg = Buffer.concat([head, read('baseline.jpg').subarray(2)]);
    expect(await quartersOf(jpeg, { fit: 'stretch' })).toBe(expected);
  });

  it('converts a wide-gamut JPEG to sRGB', async () => {
    const { profiled, colour } = await page.evaluate(async () => {
      const context = new OffscreenCanvas(16, 16).getContext('2d', { colorSpace: 'display-p3' });
      context.fillStyle = 'rgb(220 40 40)';
      context.fillRect(0, 0, 16, 16);
      const file = await context.canvas.convertToBlob({ type: 'image/jpeg', quality: 1 });
      const profiled = (await file.text()).includes('ICC_PROFILE');
      return { profiled, colour: pixelAt(await layOut(file, panel(8, 8)), 4, 4) };
    });
    expect(profiled).toBe(true);
    // Read without its profile it would be 202, 58, 50.
    [220, 40, 40].forEach((part, at) => expect(Math.abs(colour[at] - part)).toBeLessThan(4));
  });

  it('names HEIC, and a damaged file', async () => {
    expect(await quartersOf(read('still.heic'))).toMatch(/cannot decode HEIC.*PNG or JPEG/);
    const png = read('palette.png');
    png.fill(7, png.indexOf('IDAT') + 4, png.indexOf('IDAT') + 20);
    expect(await quartersOf(png)).toMatch(/PNG file is damaged/);
  });

  it.skipIf(!hasPictures)('reads PngSuite and real EXIF photographs', async () => {
    const formats = join(PICTURES, 'formats');
    const laidOut = (name, width, height) => {
      rig.files.set('/real', readFileSync(join(formats, name)));
      return page.evaluate(
        async (size) => [...(await layOut('/real', panel(...size))).data],
        [width, height],
      );
    };
    const difference = (a, b) =>
      a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;
    const upright = await laidOut('Landscape_2.jpg', 40, 30);
    for (const turn of [3, 4, 5, 6, 7, 8]) {
      expect(difference(await laidOut(`Landscape_${turn}.jpg`, 40, 30), upright)).toBeLessThan(2);
    }
    for (const name of readdirSync(formats).filter((file) => file.endsWith('.png'))) {
      const { data, gamma } = readPng(join(formats, name));
      const expected = [...data].map((value, at) => {
        const alpha = data[at | 3] / 255;
        return at % 4 === 3 ? 255 : 255 * ((value / 255) ** (1 / gamma / 2.2) * alpha + 1 - alpha);
      });
      expect(difference(await laidOut(name, 32, 32), expected), name).toBeLessThan(3);
    }
  });
});

describe('SVG', () => {
  const XMLNS = 'xmlns="http://www.w3.org/2000/svg"';
  const card = (unit) =>
    `<g transform="scale(${unit})"><path d="M0 0h2v1H0z" fill="red"/><path d="M0 1h2v1H0z"/><path d="M2 1h2v1H2z" fill="blue"/></g></svg>`;
  const PERCENT =
    '<rect width="50%" height="50%" fill="red"/><rect y="50%" width="50%" height="50%"/><rect x="50%" y="50%" width="50%" height="50%" fill="blue"/></svg>';

  it.each([
    ['a size', `<svg ${XMLNS} width="4" height="2">${card(1)}`],
    ['a viewBox alone', `<svg ${XMLNS} viewBox="0,0 4,2" stroke-width="9">${card(1)}`],
    ['a size in per cent', `<svg ${XMLNS} width='100%' height='100%' viewBox='0 0 4 2'>${card(1)}`],
    ['a size in inches', `<svg ${XMLNS} width="4in" height="2in">${card(96)}`],
    ['a size under a pixel', `<svg ${XMLNS} viewBox="0 0 .4 .2">${card(0.1)}`],
    ['a huge size', `<svg ${XMLNS} width="4e6" height="2e6">${card(1e6)}`],
    ['no size', `<svg ${XMLNS}>${card(200)}`],
    ['no size, and tiny', `<svg ${XMLNS}>${card(1)}`],
    ['no size, in per cent', `<svg ${XMLNS}>${PERCENT}`],
    ['no namespace', `<svg viewBox="0 0 4 2">${card(1)}`],
    ["HTML's no-break space", `<svg viewBox="0 0 4 2"><text>&nbsp;</text>${card(1)}`],
    [
      'a prolog',
      `\ufeff<?xml version="1.0"?>\r\n<!-- <svg> -->\n<!DOCTYPE svg [<!ENTITY a "<b/>">]><svg ${XMLNS} viewBox="0 0 4 2">${card(1)}`,
    ],
    [
      'UTF-16',
      Buffer.from(
        `\ufeff<?xml version="1.0" encoding="UTF-16"?><svg ${XMLNS} viewBox="0 0 4 2">${card(1)}`,
        'utf16le',
      ),
    ],
    [
      'embedded HTML',
      `<svg ${XMLNS} viewBox="0 0 4 2"><foreignObject width="1" height="1"/>${card(1)}`,
    ],
  ])('with %s', async (_, markup) => {
    expect(await quartersOf(markup)).toBe(CARD);
  });

  it('is turned, mirrored and stretched', async () => {
    const svg = `<svg ${XMLNS} viewBox="0 0 4 2">${card(1)}`;
    expect(await quartersOf(svg, { rotate: 90, fit: 'stretch' })).toBe('black red blue white');
    expect(await quartersOf(svg, { mirror: true })).toBe('white red blue black');
  });

  it("is drawn at the panel's resolution, from a URL or an image", async () => {
    rig.files.set(
      '/fine.svg',
      `<svg ${XMLNS} width="2" height="2"><path d="M1 0h.01v2H1z"/></svg>`,
    );
    const rows = await page.evaluate(() =>
      Promise.all(
        ['/fine.svg', Object.assign(new Image(), { src: '/fine.svg' })].map(async (picture) => {
          const pixels = await layOut(picture, panel(200, 200));
          return [99, 100, 101].map((x) => pixelAt(pixels, x, 50)[0]);
        }),
      ),
    );
    expect(rows).toEqual(Array(2).fill([255, 0, 255]));
  });

  it('is read in the encoding that it declares', async () => {
    // The reference finds the card only if its byte is read as the same letter.
    const svg = (encoding, letter) =>
      Buffer.from(
        `<?xml version="1.0" encoding="${encoding}"?><svg ${XMLNS} viewBox="0 0 4 2"><use href="#&#${letter.codePointAt(0)};"/>` +
          `<defs>${card(1).replace('<g', '<g id="\xc6"').replace('</svg>', '</defs></svg>')}`,
        'latin1',
      );
    expect(await quartersOf(svg('windows-1252', 'Æ'))).toBe(CARD);
    expect(await quartersOf(svg('windows-1251', 'Ж'))).toBe(CARD);
    expect(await quartersOf(svg('Shift_JIS', 'ﾆ'))).toBe(CARD);
    expect(await quartersOf(svg('runic', 'Æ'))).toMatch(/"runic".*UTF-8/);
  });

  it('is refused when its text, but not just a comment, is in an undeclared code page', async () => {
    const ansi = (extra) => Buffer.from(`<svg viewBox="0 0 4 2">${extra}${card(1)}`, 'latin1');
    expect(await quartersOf(ansi('<text>Zoë</text>'))).toMatch(/letters.*Save it as UTF-8/);
    expect(await quartersOf(ansi('<!-- <b> Zoë -->'))).toBe(CARD);
  });

  it('is refused when it links a picture', async () => {
    expect(await quartersOf(`<svg viewBox="0 0 4 2"><image href="/card"/>${card(1)}`)).toMatch(
      /links another file, "\/card"/,
    );
  });

  it('is refused when cut off', async () => {
    expect(await quartersOf(`<svg ${XMLNS} viewBox="0 0 4 2"><path d="M0`)).toMatch(
      /SVG file is cut off/,
    );
    expect(await quartersOf(`<svg ${XMLNS} viewBox="0 0`)).toMatch(/SVG file is cut off/);
  });

  it.each([
    ['a size', `<svg ${XMLNS} width="4" height="2">${card(1)}`],
    ['no size', `<svg ${XMLNS}>${PERCENT}`],
  ])('with %s is framed as its pixels would be', async (_, svg) => {
    const differences = await page.evaluate(async (svg) => {
      const rows = [
        [0xff0000ff, 0xffffffff],
        [0xff000000, 0xffff0000],
      ];
      const colours = Uint32Array.from(rows.flatMap((row) => row.flatMap((one) => [one, one])));
      const pixels = { data: new Uint8Array(colours.buffer), width: 4, height: 2 };
      const margin = { top: 2, right: 3, bottom: 6, left: 13 };
      const found = [];
      for (const [size, options] of [
        [[64, 32], { margin, background: 'green' }],
        [[64, 32], { margin, magnify: 2, crop: { x: 0.25, y: 0.75 }, mirror: true }],
        [[32, 64], { margin, magnify: 1.5, rotate: 270, background: 'yellow' }],
      ]) {
        const [drawn, scaled] = await Promise.all(
          [new Blob([svg]), pixels].map((one) =>
            new Preparer().prepare(one, panel(...size), options),
          ),
        );
        const wrong = drawn.image.inks.filter((ink, at) => ink !== scaled.image.inks[at]);
        found.push([wrong.length, drawn.overhang.x, drawn.overhang.y]);
      }
      return found;
    }, svg);
    expect(differences).toEqual([
      [0, 0, 0],
      [0, 48, 24],
      [0, 24, 12],
    ]);
  });
});

describe('other sources', () => {
  it('takes a URL, bytes, an image, a bitmap, a canvas and ImageData', async () => {
    const results = await page.evaluate(async (foreign) => {
      const file = await (await fetch('/card')).blob();
      const bitmap = await createImageBitmap(file);
      const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 32 });
      canvas.getContext('2d').drawImage(bitmap, 0, 0);
      const pictures = [
        '/card',
        new URL(`${foreign}/card?access-control-allow-origin=*`),
        await file.arrayBuffer(),
        Object.assign(new Image(), { src: '/card' }),
        bitmap,
        canvas,
        canvas.getContext('2d').getImageData(0, 0, 64, 32),
      ];
      return [
        ...(await Promise.all(pictures.map((picture) => quarters(picture)))),
        await quarters(bitmap),
      ];
    }, rig.otherOrigin);
    expect(results).toEqual(Array(8).fill(CARD));
  });

  it('names why a picture is out of reach', async () => {
    const messages = await page.evaluate((foreign) => {
      const image = (src) => Object.assign(new Image(), { src });
      const pictures = [
        `${foreign}/card`,
        image(`${foreign}/card`),
        '/missing',
        image('/missing'),
        '/page.html',
        '/card?content-length=300000000',
      ];
      return Promise.all(pictures.map((picture) => failure(quarters(picture))));
    }, rig.otherOrigin);
    expect(messages).toEqual(
      [
        /^picture-unreachable.*CORS/,
        /^picture-unreachable.*CORS/,
        /^picture-unreachable.*404/,
        /^bad-picture.*failed to load/,
        /^bad-picture.*web page/,
        /^picture-too-large/,
      ].map((message) => expect.stringMatching(message)),
    );
  });
});

describe('a browser that changes canvas reads', () => {
  it.each([
    ['by noise is named', '(value * 7 + at * 91) & 255', /^no-browser-support.*scrambles/],
    ['to white is named', '255', /^no-browser-support.*scrambles/],
    ['by one step is used', 'at % 4 < 3 ? value ^ 1 : value', /^no error/],
  ])('%s', async (_, change, expected) => {
    const changing = await rig.open();
    await changing.evaluate(`{
      const { prototype } = OffscreenCanvasRenderingContext2D;
      const { getImageData } = prototype;
      prototype.getImageData = function (...area) {
        const pixels = getImageData.apply(this, area);
        pixels.data.set(pixels.data.map((value, at) => ${change}));
        return pixels;
      };
    }`);
    expect(await changing.evaluate(() => failure(quarters('/card')))).toMatch(expected);
    await changing.close();
  });
});

describe('Preparer', () => {
  it('keeps the inks of what is unchanged, in its worker too', async () => {
    const rows = await page.evaluate(async () => {
      const preparer = new Preparer();
      const inksOf = async (colourAt) =>
        (await preparer.prepare(paint(64, 64, colourAt), panel(64, 64))).image.inks;
      const before = await inksOf(scenery);
      const after = await inksOf((x, y) => (x < 20 && y < 8 ? [255, 255, 255] : scenery(x, y)));
      preparer.dispose();
      return [...after.keys()].filter((at) => after[at] !== before[at]).map((at) => at >> 6);
    });
    expect(rows[0]).toBe(0);
    expect(rows.at(-1)).toBeLessThan(8 + 16);
  });

  it('asks a decoder once for a file, and only for one that the browser cannot read', async () => {
    const result = await page.evaluate(async () => {
      const formats = [];
      const decoder = (_, { format }) => {
        formats.push(format);
        const canvas = new OffscreenCanvas(4, 4);
        canvas.getContext('2d').fillRect(0, 0, 4, 4);
        return canvas;
      };
      const [preparer, pdf] = [new Preparer(), new Blob(['%PDF-'])];
      await preparer.prepare('/card', panel(9, 9), { decoder });
      await preparer.prepare(pdf, panel(9, 9), { decoder });
      const { image } = await preparer.prepare(pdf, panel(8, 8), { decoder, invert: true });
      preparer.dispose();
      return { formats, inks: inkShares(image) };
    });
    expect(result).toEqual({ formats: ['PDF'], inks: { white: 1 } });
  });

  /** Counts the decodes on the page's own thread, and its downloads. */
  const slide = (page) =>
    page.evaluate(async () => {
      const calls = { createImageBitmap: 0, fetch: 0 };
      for (const name of Object.keys(calls)) {
        const original = globalThis[name];
        globalThis[name] = (...args) => (calls[name]++, original(...args));
      }
      const preparer = new Preparer();
      const run = (brightness) => preparer.prepare('/card', panel(90, 45), { brightness });
      await run(0);
      const stale = [];
      for (const brightness of [0.1, 0.2]) stale.push(failure(run(brightness)));
      const { image } = await run(0.3);
      const seen = {
        ...calls,
        stale: (await Promise.all(stale)).map((text) => text.split(':')[0]),
      };
      const direct = await prepare('/card', panel(90, 45), { brightness: 0.3 });
      const pdf = await failure(preparer.prepare(new Blob(['%PDF-']), panel(9, 9)));
      const canvas = new OffscreenCanvas(4, 4);
      canvas.getContext('2d').fillRect(0, 0, 4, 4);
      const drawn = inkShares((await preparer.prepare(canvas, panel(9, 9))).image);
      const last = failure(run(0));
      preparer.dispose();
      return {
        ...seen,
        same: image.inks.join() === direct.inks.join(),
        pdf,
        drawn,
        last: await last,
      };
    });

  it.each([
    ['in a worker', "default-src 'self'", 0],
    ['on the page where workers are forbidden', "default-src 'self'; worker-src 'none'", 1],
    ['on the page under Trusted Types', "require-trusted-types-for 'script'", 1],
  ])('works %s, and drops stale jobs', async (_, policy, decodesOnPage) => {
    const strict = await rig.open({ 'content-security-policy': policy });
    const workersEnded = [];
    strict.on('worker', (worker) => workersEnded.push(once(worker, 'close')));
    expect(await slide(strict)).toEqual({
      createImageBitmap: decodesOnPage,
      fetch: 1,
      stale: ['aborted', 'aborted'],
      same: true,
      pdf: expect.stringMatching(/^bad-picture.*PDF/),
      drawn: { black: 1 },
      last: expect.stringMatching(/^aborted/),
    });
    await Promise.all(workersEnded);
    expect(strict.workers()).toEqual([]);
    await strict.close();
  });

  it('shrinks 48 megapixels of fine stripes to an even grey', async () => {
    const [darkest, lightest] = await page.evaluate(async () => {
      const line = new OffscreenCanvas(8000, 1).getContext('2d');
      for (let x = 0; x < 8000; x += 3) line.fillRect(x, 0, 1, 1);
      const context = new OffscreenCanvas(8000, 6000).getContext('2d');
      context.imageSmoothingEnabled = false;
      context.drawImage(line.canvas, 0, 0, 8000, 6000);
      const preparer = new Preparer();
      const { original } = await preparer.prepare(context.canvas, panel(600, 448), {
        fit: 'cover',
      });
      preparer.dispose();
      const row = Array.from({ length: 590 }, (_, x) => pixelAt(original, x + 5, 200)[0]);
      return [Math.min(...row), Math.max(...row)];
    });
    expect(darkest).toBeGreaterThanOrEqual(167);
    expect(lightest).toBeLessThanOrEqual(173);
  });
});
