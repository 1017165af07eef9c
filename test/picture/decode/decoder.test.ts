import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { describe, expect, it, vi } from 'vitest';
import { prepare } from '../../../src/index.js';
import { checkLinks } from '../../../src/picture/decode/svg-links.js';
import { RED, inkShares, paint, panelOf } from '../paint.js';
import { PALETTES } from '../palettes.js';

const panel = panelOf(64, 32, PALETTES.Six);
const read = (name) => readFileSync(new URL(`../files/${name}`, import.meta.url));
const failure = (picture, options) => prepare(picture, panel, options).catch((error) => error);

describe('in Node', () => {
  it.each([
    ['a path', 'pictures/cat.png'],
    ['a Windows path', 'C:\\pictures\\cat.png'],
    ['a file URL', new URL('file:///pictures/cat.png')],
    ["a file's bytes", read('palette.png')],
    ['an SVG', new Blob(['<svg/>'])],
  ])('the error for %s says how to pass pixels', async (_, picture) => {
    expect(await failure(picture)).toMatchObject({
      code: 'unsupported',
      message: expect.stringMatching(/\{ data, width, height \}.*PNG\.sync\.read/),
    });
  });

  it('a decoder reads every format', async () => {
    const decoder = async (file) => PNG.sync.read(Buffer.from(await file.arrayBuffer()));
    const image = await prepare(read('palette.png'), panel, { decoder });
    expect(inkShares(image)).toEqual({ red: 0.25, white: 0.25, black: 0.25, blue: 0.25 });
  });
});

describe('a decoder', () => {
  it.each([
    ['HEIC', read('still.heic')],
    ['PDF', Buffer.from(`${' '.repeat(200)}%PDF-1.7`)],
    ['TIFF', Buffer.from('II*\0')],
    [undefined, Buffer.from('P6 1 1 255')],
  ])('is told that a file is %s', async (format, file) => {
    const decoder = vi.fn(() => paint(64, 32, () => RED));
    expect(inkShares(await prepare(file, panel, { decoder }))).toEqual({ red: 1 });
    expect(decoder.mock.calls).toMatchObject([[{ size: file.length }, { format }]]);
  });

  it('never sees a HEIC file that is cut off or too large', async () => {
    const decoder = vi.fn();
    const heic = read('still.heic');
    expect((await failure(heic.subarray(0, -20), { decoder })).message).toMatch(/cut off/);
    heic.writeUInt32BE(100_000, heic.indexOf('ispe') + 8);
    expect((await failure(heic, { decoder })).code).toBe('picture-too-large');
    expect(decoder).not.toHaveBeenCalled();
  });

  it.each([
    ['declines', () => undefined, 'bad-picture', /a PDF document, which cannot be read/],
    ['throws', () => Promise.reject(Error('bad xref')), 'bad-picture', /PDF.*\(bad xref\)/],
    ['gives the file back', (file) => file, 'bad-picture', /a PDF document/],
    ['gives too much', () => paint(70_000, 1, () => RED), 'picture-too-large', /70000×1/],
    ['is no function', 'pdf', 'bad-argument', /decoder cannot be "pdf"/],
  ])('that %s ends in a clear error', async (_, decoder, code, message) => {
    expect(await failure(Buffer.from('%PDF-1.7'), { decoder })).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});

describe('an SVG that links', () => {
  function warningsFor(markup) {
    const warnings = [];
    checkLinks(`<svg>${markup}</svg>`, (message) => warnings.push(message));
    return warnings;
  }

  it.each([
    '<image href="cat.png"/>',
    "<svg:image\r\n x='1' xlink:href = 'cat.png'></svg:image>",
    '<use href="cat.png#icon"/>',
    '<g display="none"><g/><path></path></g><image href="cat.png"/>',
    '<foreignObject><img src="cat.png"/></foreignObject>',
  ])('a picture is refused: %s', (markup) => {
    expect(() => warningsFor(markup)).toThrow(/links another file, "cat\.png.*Embed/);
  });

  it.each(['@import "a.css";', '@font-face { src: url( "a.css") }'])('%s gets a warning', (css) => {
    expect(warningsFor(`<style>${css}</style>`)).toEqual([expect.stringContaining('"a.css"')]);
  });

  it.each([
    '<image href="data:image/png;base64,AAAA"/><use href="#a" fill="url(#b)"/>',
    '<path style="fill: url(&quot;#b&quot;)"/>',
    '<a href="https://example.org/"><text>link</text></a>',
    '<!-- <image href="cat.png"/> -->',
    '<g style="display:none"><g><image href="traced.png"/></g></g>',
  ])('nothing that shows is drawn: %s', (markup) => {
    expect(warningsFor(markup)).toEqual([]);
  });
});
