import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM_ARGS, chromiumPath } from '../../scripts/chromium.js';
import { serveSite } from './site.js';
import { HANG_MS, openPage, press } from './user.js';

function startWithPanel(panel: string) {
  localStorage['epaper-panel:page'] ??= JSON.stringify({ version: 2, panel });
}

/**
 * Builds the page and starts a browser for one test file. Each visit is by a new user, and fails
 * its test on an uncaught error, a pop-up, or a request for anything outside the page's folder.
 */
export function visitor() {
  let site, browser;
  beforeAll(async () => {
    site = await serveSite();
    browser = await chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_ARGS });
  });
  afterAll(async () => {
    await browser?.close();
    await site?.close();
  });

  return async ({ before = '', time = undefined, panel = '', ...options } = {}): Promise<Page> => {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      // Painting the refresh's animation is most of what a send costs a headless browser.
      reducedMotion: 'reduce',
      serviceWorkers: 'block',
      ...options,
    });
    context.setDefaultTimeout(HANG_MS);
    const mishaps: string[] = [];
    context.on('request', (request) => {
      const url = request.url();
      if (!url.startsWith(site.url) && !/^(blob|data):/.test(url)) mishaps.push(url);
    });
    context.on('weberror', (failure) => mishaps.push(String(failure.error())));
    context.on('dialog', (dialog) => {
      mishaps.push(`${dialog.type()} ${dialog.message()}`);
      void dialog.dismiss();
    });
    onTestFinished(async () => {
      await context.close();
      expect(mishaps).toEqual([]);
    });
    const page = await context.newPage();
    if (time) await page.clock.install({ time });
    // Far cheaper than opening the picker.
    if (panel) await page.addInitScript(startWithPanel, panel);
    if (before) await page.addInitScript(before);
    await openPage(page, site.url);
    return page;
  };
}

export async function saved(page: Page, action: string | (() => Promise<unknown>)) {
  const started = page.waitForEvent('download');
  await (typeof action === 'string' ? press(page, action) : action());
  const download = await started;
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

export async function axeViolations(page: Page) {
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.addScriptTag({
      path: createRequire(import.meta.url).resolve('axe-core/axe.min.js'),
    });
  }
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ resultTypes: ['violations'] });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  });
}
