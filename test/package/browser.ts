import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM_ARGS, chromiumPath } from '../../scripts/chromium.js';
import { HANG_MS } from '../page/user.js';
import { BADGE_BLACK_PIXELS, badgePng } from './badge.js';
import { serve } from './serve.js';

export const STRICT = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'";

/** Serves a site, with `badge.png` on it, for the length of one test. */
export async function siteWith({ files = {}, ...rest }) {
  const site = await serve({ ...rest, files: { '/badge.png': badgePng(), ...files } });
  onTestFinished(() => site.close());
  return site;
}

/** Returns a function that opens a page, and gathers what goes wrong on it in `problems`. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_ARGS });
  });
  afterAll(() => browser.close());

  return async function visit(url, options = {}) {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    page.setDefaultTimeout(HANG_MS);
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (line) => /error|warning/.test(line.type()) && problems.push(line.text()));
    await page.goto(url);
    return { page, problems };
  };
}

export function previewShows(element) {
  return element.getByRole('img').waitFor();
}

/** For `auto-send`, whose next send may replace the status of the first at any moment. */
export function glassShows(element) {
  return element
    .page()
    .waitForFunction(
      () => new Set(document.querySelector('epaper-panel').glass?.image.inks).size > 1,
    );
}

export function blackPixels(element, where) {
  return element.evaluate((host, where) => {
    const { inks, palette } = where === 'glass' ? host.glass.image : host.image;
    return inks.filter((ink) => palette[ink].name === 'black').length;
  }, where);
}

export async function expectBadgeToArrive(element) {
  await previewShows(element);
  await element.getByRole('button', { name: 'Send' }).click();
  await element.getByText('Shown on the simulator').waitFor();
  expect(await blackPixels(element, 'glass')).toBe(BADGE_BLACK_PIXELS);
}
