// The packed package's bundle in Chromium, with the markup that the manual gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { read, samplesIn } from '../docs/manual.js';
import { BADGE_BLACK_PIXELS } from './badge.js';
import {
  blackPixels,
  glassShows,
  expectBadgeToArrive,
  previewShows,
  siteWith,
  STRICT,
  useBrowser,
} from './browser.js';

const manual = read('docs/reference/element.md');
const pagesIn = (guide) => samplesIn(guide, 'html').map((code) => `<!doctype html>${code}`);
const [PLAIN, CUSTOM] = pagesIn('docs/guides/embedding.md');
const [CLOCK] = pagesIn('docs/guides/live-panels.md');

const { installed } = inject('packed');
const folders = { '/epaper-panel/': join(installed, 'dist/bundle') };
const visit = useBrowser();

async function visitMarkup(markup, { files = {}, headers = {} } = {}) {
  const site = await siteWith({ folders, headers, files: { '/index.html': markup, ...files } });
  const { page, problems } = await visit(site.url);
  return { site, page, problems, element: page.locator('epaper-panel') };
}

describe('the manual', () => {
  it('has the same first markup in the README', () => {
    expect(pagesIn('README.md')).toEqual([PLAIN]);
  });

  it('names everything in the manifest', () => {
    const { modules } = JSON.parse(readFileSync(join(installed, 'dist/custom-elements.json')));
    const elements = modules.flatMap((module) => module.declarations).filter((one) => one.tagName);
    expect(elements.map(({ tagName }) => tagName).sort()).toEqual([
      'epaper-drop-zone',
      'epaper-panel',
      'epaper-preview',
    ]);
    const names = elements
      .flatMap((one) => [
        one.attributes,
        one.members,
        one.events,
        one.slots,
        one.cssParts,
        one.cssProperties,
      ])
      .flatMap((list) => list ?? [])
      .map(({ name, attribute }) => attribute ?? name);
    expect(names).toEqual(expect.arrayContaining(['auto-send', 'send', 'epaper-done', 'badge']));
    expect(names.filter((name) => name && !new RegExp(`\`${name}[\`(]`).test(manual))).toEqual([]);
  });
});

describe('from one script tag', () => {
  it('previews within 60 kB and in a worker, then sends, under a strict policy', async () => {
    const headers = { 'content-security-policy': STRICT };
    const { site, page, element, problems } = await visitMarkup(PLAIN, { headers });
    await previewShows(element);
    expect(site.scriptBytes()).toBeLessThan(60_000);
    expect(page.workers()).toHaveLength(1);
    await expectBadgeToArrive(element);
    expect(problems).toEqual([]);
  });

  it.each(["worker-src 'none'", "require-trusted-types-for 'script'"])(
    'works without a worker under %s',
    async (rule) => {
      const headers = { 'content-security-policy': `${STRICT}; ${rule}` };
      const { page, element } = await visitMarkup(PLAIN, { headers });
      await expectBadgeToArrive(element);
      expect(page.workers()).toHaveLength(0);
    },
  );

  it('works from another origin, still in a worker', async () => {
    const cdn = await siteWith({ folders, headers: { 'access-control-allow-origin': '*' } });
    const { page, element, problems } = await visitMarkup(
      PLAIN.replace('src="/', `src="${cdn.url}/`),
      {
        headers: {
          'content-security-policy': `default-src 'self'; script-src ${cdn.url}; worker-src blob: ${cdn.url}`,
        },
      },
    );
    await expectBadgeToArrive(element);
    expect([page.workers().length, problems]).toEqual([1, []]);
  });

  it('works twice on one page, with the script loaded from two places', async () => {
    const cdn = await siteWith({ folders, headers: { 'access-control-allow-origin': '*' } });
    const second = PLAIN.replace('src="/', `src="${cdn.url}/`).replace('alt=', 'invert alt=');
    const { element, problems } = await visitMarkup(PLAIN + second);
    await expectBadgeToArrive(element.first());
    await previewShows(element.last());
    expect(await blackPixels(element.last(), 'image')).toBe(152 * 296 - BADGE_BLACK_PIXELS);
    expect(await element.last().evaluate((host) => host.glass)).toBeUndefined();
    expect(problems).toEqual([]);
  });

  async function sendInFrame(attributes) {
    const inner = await siteWith({ folders, files: { '/index.html': PLAIN } });
    const { page } = await visitMarkup(
      `<iframe src="${inner.url}" ${attributes} width="700" height="600"></iframe>`,
    );
    const element = page.frameLocator('iframe').locator('epaper-panel');
    await expectBadgeToArrive(element);
    return element;
  }

  it('opens the chooser in a cross-origin frame with allow="usb; serial"', async () => {
    const element = await sendInFrame('allow="usb; serial"');
    // A refusal comes at once, while an open chooser stays unanswered.
    await element.evaluate((host) => {
      const ask = navigator.usb.requestDevice.bind(navigator.usb);
      navigator.usb.requestDevice = (options) => {
        setTimeout(() => host.append('asked'), 100);
        return ask(options);
      };
    });
    await element.getByRole('button', { name: 'Connect' }).click();
    await element.filter({ hasText: 'asked' }).waitFor();
    expect(await element.evaluate((host) => host.connection)).toBe('connecting');
  });

  it('says what a cross-origin frame without it lacks', async () => {
    const element = await sendInFrame('');
    await element.getByRole('button', { name: 'Connect' }).click();
    await element.getByText('allow="usb; serial"').waitFor();
    expect(await element.evaluate((host) => host.error.code)).toBe('no-browser-support');
  });

  it('takes a picture from the file chooser by keyboard, and a crop by dragging', async () => {
    const markup = PLAIN.replace('src="badge.png"', 'fit="cover" rotate="90" zoom="1"');
    const { site, page, element } = await visitMarkup(markup);
    const chooser = page.waitForEvent('filechooser');
    await element.getByRole('button', { name: 'Choose picture' }).press('Enter');
    const buffer = await (await page.request.get(`${site.url}/badge.png`)).body();
    await (await chooser).setFiles({ name: 'badge.png', mimeType: 'image/png', buffer });

    await element.getByRole('img').hover();
    const { x, y, width, height } = await element.getByRole('img').boundingBox();
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + height / 2 + 106);
    await page.mouse.up();
    // At 296 wide the picture is 576 high, and overhangs the 152 of the panel by 424.
    const crop = await element.evaluate((host) => host.crop);
    expect(crop).toEqual({ x: 0.5, y: expect.closeTo(0.5 - 106 / 424, 2) });
  });

  it('names a part that fails to download', async () => {
    const { site, element } = await visitMarkup(PLAIN);
    await previewShows(element);
    site.close();
    await element.getByRole('button', { name: 'Send' }).click();
    expect(await element.getByText('did not download').getAttribute('role')).toBe('alert');
  });

  it('runs the clock in the manual', async () => {
    const { element, problems } = await visitMarkup(CLOCK);
    await glassShows(element);
    expect(await blackPixels(element, 'glass')).toBeGreaterThan(1000);
    expect(problems).toEqual([]);
  });

  it('loads the custom panel in the manual', async () => {
    const definition = { version: 1, extends: 'gdem0266t90', id: 'mine', name: 'Mine' };
    const files = { '/my-panel.json': JSON.stringify(definition) };
    const { element, problems } = await visitMarkup(CUSTOM, { files });
    await previewShows(element);
    expect([await element.evaluate((host) => host.resolvedPanel.id), problems]).toEqual([
      'mine',
      [],
    ]);
  });
});
