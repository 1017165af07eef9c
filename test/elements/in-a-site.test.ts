// What needs a server's headers, real input or a whole tab: the script-tag bundle in Chromium.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { BADGE_BLACK_PIXELS, badgePng } from '../package/badge.js';
import { blackPixels, previewShows, siteWith, useBrowser } from '../package/browser.js';
import { serve } from '../package/serve.js';
import { useBundle } from './site.js';

const POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data:";
const FONT = readFileSync(execFileSync('fc-match', ['-f', '%{file}', 'monospace']));
const folders = { '/bundle/': useBundle() };
const visit = useBrowser();

async function open(markup, { files = {}, headers = {}, ...pageOptions } = {}) {
  files['/index.html'] =
    `<!doctype html><meta charset="utf-8"><script type="module" src="/bundle/epaper-panel.js"></script>${markup}`;
  const site = await siteWith({ folders, headers, files });
  const { page, problems } = await visit(site.url, pageOptions);
  return { page, problems, site, element: page.locator('epaper-panel') };
}

const DASHBOARD = `
  <h1>Room 4 &amp; <i>café</i></h1>
  <p class="row"><span>Nine to five</span><span>Just fits its box</span></p>
  <img src="badge.png" alt=""><svg viewBox="0 0 8 8"><circle cx="4" cy="4" r="4"/></svg>
  <canvas width="60" height="60"></canvas><div class="tiled"></div><div class="masked"></div>`;
const files = () => ({
  '/css/site.css': `
    @import "fonts.css";
    body { margin: 0; font: 15px serif }
    .board { box-sizing: border-box; width: 400px; height: 300px; padding: 8px }
    h1 { margin: 0; font: 28px Web, serif }
    h1::after { content: "!"; background: url(../dot.svg) }
    .row { display: flex; gap: 5px } .row span { border: 1px solid }
    img, svg, .tiled, .masked { display: inline-block; width: 60px; height: 60px }
    .tiled { background: url(../dot.svg) }
    .masked { background: #000; mask: url(../dot.svg) }`,
  '/css/fonts.css': '@font-face { font-family: Web; src: url(web.ttf) }',
  '/css/web.ttf': FONT,
  '/dot.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"><path d="M0 0h6v6H0z"/></svg>',
  '/draw.js':
    "for (const one of document.querySelectorAll('canvas')) one.getContext('2d').fillRect(9, 9, 30, 40);",
});
const dashboard = (sheet = '/css/site.css') => `
  <link rel="stylesheet" href="${sheet}"><div class="board" id="plain">${DASHBOARD}</div>
  <epaper-panel panel="waveshare-4in2-v2"><div class="board" slot="picture">${DASHBOARD}</div></epaper-panel>
  <script src="draw.js"></script>`;

/** How many inks are plainly the opposite of what the browser shows for the same HTML on the page. */
async function wrongInks(page, element) {
  const inks = await element.evaluate(async (host) => {
    await host.reload();
    return [...host.image.inks].map((ink) => host.image.palette[ink].name[0]).join('');
  });
  const { data } = PNG.sync.read(await page.locator('#plain').screenshot({ scale: 'css' }));
  expect(data.length).toBe(4 * inks.length);
  return [...inks].filter((ink, at) =>
    ink === 'b' ? data[4 * at + 1] > 235 : data[4 * at + 1] < 20,
  ).length;
}

describe('HTML as the picture', () => {
  it("equals the browser's own rendering under a strict policy, with fonts, images, SVG and canvas", async () => {
    const headers = { 'content-security-policy': `${POLICY}; require-trusted-types-for 'script'` };
    const { page, element, problems } = await open(dashboard(), { files: files(), headers });
    expect(await wrongInks(page, element)).toBeLessThan(20);
    expect(problems.filter((text) => !text.includes('TrustedScriptURL'))).toEqual([]);
    expect(page.frames()).toHaveLength(1);
  });

  it('takes fonts from the style sheet of another site that allows it', async () => {
    const other = await siteWith({
      files: files(),
      headers: { 'access-control-allow-origin': '*' },
    });
    const { page, element, problems } = await open(dashboard(`${other.url}/css/site.css`), {
      files: files(),
    });
    expect([(await wrongInks(page, element)) < 20, problems]).toEqual([true, []]);
  });

  it('is the same on a dense screen and on a dark page', async () => {
    const inksWith = async (options, style = '') => {
      const { element } = await open(style + dashboard(), { files: files(), ...options });
      return element.evaluate(async (host) => (await host.reload(), host.image.inks.join('')));
    };
    const dark = '<style>:root { color-scheme: dark }</style>';
    expect((await inksWith({ deviceScaleFactor: 1.5 }, dark)) === (await inksWith({}))).toBe(true);
  });

  it('names the policy that it lacks', async () => {
    const headers = { 'content-security-policy': POLICY.replace(' data:', '') };
    const { element } = await open(dashboard(), { files: files(), headers });
    expect(await element.getByText('img-src data:').getAttribute('role')).toBe('alert');
  });

  it('names a font and a canvas that it cannot read', async () => {
    const other = await siteWith({});
    const { element } = await open(
      `<epaper-panel panel="gdem0266t90"><p slot="picture" style="font-family: Scripted">A<canvas id="chart"></canvas></p></epaper-panel>`,
      { files: files() },
    );
    const warnings = await element.evaluate(async (host, url) => {
      document.fonts.add(new FontFace('Scripted', 'url(/css/web.ttf)'));
      const image = Object.assign(new Image(), { src: `${url}/badge.png` });
      await image.decode();
      host.querySelector('canvas').getContext('2d').drawImage(image, 0, 0);
      await host.reload();
      return host.warnings;
    }, other.url);
    expect(warnings).toEqual([
      expect.stringMatching(/chart.*CORS/),
      expect.stringContaining('Scripted'),
    ]);
  });

  it('downloads its library only for HTML', async () => {
    const { site, element } = await open(
      '<epaper-panel panel="gdem0266t90" src="badge.png"></epaper-panel>',
    );
    await previewShows(element);
    const hasLibrary = () =>
      [...site.scripts.keys()].some((path) =>
        readFileSync(path.replace('/bundle', folders['/bundle/']), 'utf8').includes(
          'modern-screenshot',
        ),
      );
    expect(hasLibrary()).toBe(false);
    await element.evaluate((host) => ((host.picture = document.body), host.reload()));
    expect(hasLibrary()).toBe(true);
  });
});

it('fetches the same src afresh, although the server lets it be cached for a year', async () => {
  const files = { '/live.png': badgePng() };
  const site = await serve({
    files,
    headers: { 'cache-control': 'max-age=31536000, immutable', 'access-control-allow-origin': '*' },
  });
  onTestFinished(() => site.close());
  const { element } = await open(
    `<epaper-panel panel="gdem0266t90" src="${site.url}/live.png"></epaper-panel>`,
  );
  await previewShows(element);
  expect(await blackPixels(element, 'image')).toBe(BADGE_BLACK_PIXELS);
  files['/live.png'] = PNG.sync.write(new PNG({ width: 8, height: 8 }));
  await element.evaluate((host) => (host.setAttribute('src', host.src), host.send()));
  expect(await blackPixels(element, 'glass')).toBe(0);
});

describe('magnifying', () => {
  async function hoverPreview(attributes = '', options = {}) {
    const { page, element } = await open(
      `<epaper-panel panel="gdem0266t90" src="badge.png" ${attributes}></epaper-panel><div style="height: 200vh"></div>`,
      options,
    );
    await element.getByRole('img').hover();
    const magnified = (above) =>
      page.waitForFunction(
        (above) => document.querySelector('epaper-panel').magnify > above,
        above,
      );
    return { page, element, magnified, magnify: () => element.evaluate((host) => host.magnify) };
  }

  it('leaves the wheel to the page until Ctrl is held, and then takes it and the keys', async () => {
    const { page, element, magnified, magnify } = await hoverPreview();
    await page.mouse.wheel(0, -100);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    await magnified(1);
    expect(await magnify()).toBe(1.414);
    await page.mouse.wheel(0, -200);
    await magnified(1.9);
    await element.getByRole('application').press('-');
    expect([await magnify(), await page.evaluate(() => scrollY)]).toEqual([1.6, 0]);
  });

  it('follows a pinch, and does not zoom the page', async () => {
    const { page, element, magnified, magnify } = await hoverPreview('', { hasTouch: true });
    const box = await element.getByRole('img').boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    const input = await page.context().newCDPSession(page);
    for (const [type, apart] of [
      ['touchStart', 20],
      ['touchMove', 40],
      ['touchMove', 60],
    ]) {
      const touchPoints = [-1, 1].map((side) => ({ x, y: y + side * apart, id: side + 1 }));
      await input.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
    await magnified(2.9);
    expect(await magnify()).toBeCloseTo(3, 1);
    expect(await page.evaluate(() => visualViewport.scale)).toBe(1);
  });
});
