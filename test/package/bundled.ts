import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { buildBundle } from '../../scripts/bundle.js';
import { CHROMIUM_ARGS, chromiumPath } from '../../scripts/chromium.js';
import { serve } from './serve.js';

const PAGE = `<!doctype html>
  <script type="module" src="/bundle/epaper-panel.js"></script>
  <epaper-panel panel="gdem0266t90"></epaper-panel>`;

/** Builds the script-tag bundle, and lends `measure` a way to open a page with one element. */
export async function withBundle(measure) {
  const folder = mkdtempSync(join(tmpdir(), 'epaper-bundle-'));
  await buildBundle(folder);
  const browser = await chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_ARGS });
  const sites = [];

  async function open({ files = {}, headers = {} }) {
    const folders = { '/bundle/': folder };
    const site = await serve({ folders, headers, files: { '/index.html': PAGE, ...files } });
    sites.push(site);
    const page = await browser.newPage();
    await page.goto(site.url);
    return { site, page, element: page.locator('epaper-panel') };
  }

  try {
    await measure(open, browser);
  } finally {
    await browser.close();
    for (const site of sites) site.close();
    rmSync(folder, { recursive: true });
  }
}
