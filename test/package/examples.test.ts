// Each example, copied into a project that has the packed package, does what it says.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, inject, it, onTestFinished } from 'vitest';
import { connectionTo } from '../rigs/ch341/connection.js';
import { ch341WithPanel } from '../rigs/ch341/index.js';
import { RIG_RUNS_HERE, usbBus } from '../rigs/chromium/index.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';
import { BADGE_BLACK_PIXELS, badgePng } from './badge.js';
import { blackPixels, glassShows, previewShows, siteWith, useBrowser } from './browser.js';
import { ROOT, run, runWith, write } from './install.js';

const { project, installed } = inject('packed');
const visit = useBrowser();

function copyOf(example) {
  const folder = join(project, 'examples', example);
  cpSync(join(ROOT, 'examples', example), folder, {
    recursive: true,
    filter: (path) => !path.endsWith(join(example, 'node_modules')),
  });
  return folder;
}

async function visitFolder(folder) {
  const site = await siteWith({
    folders: { '/node_modules/epaper-panel/': installed, '/': folder },
  });
  const { page, problems } = await visit(site.url);
  return { page, problems, element: page.locator('epaper-panel') };
}

const shown = (element) => element.getByText('Shown on the simulator').waitFor();

it.each(readdirSync(join(ROOT, 'examples')))('%s says how to run it', (example) => {
  const folder = join(ROOT, 'examples', example);
  const main = { node: 'send.js', react: 'src/main.tsx' }[example] ?? 'index.html';
  expect(readFileSync(join(folder, main), 'utf8')).toContain(`npm run example ${example}`);
  expect(JSON.parse(readFileSync(join(folder, 'package.json'))).scripts).toHaveProperty('start');
});

it('script-tag shows its picture, and sends it', async () => {
  const { element, problems } = await visitFolder(copyOf('script-tag'));
  await previewShows(element);
  await element.getByRole('button', { name: 'Send' }).click();
  await shown(element);
  expect(await blackPixels(element, 'glass')).toBeGreaterThan(4000);
  expect(problems).toEqual([]);
});

it('live-dashboard sends its clock with no click', async () => {
  const { element, problems } = await visitFolder(copyOf('live-dashboard'));
  await glassShows(element);
  expect(await blackPixels(element, 'glass')).toBeGreaterThan(4000);
  expect(problems).toEqual([]);
});

it('custom-panel draws in the inks of its definition', async () => {
  const { element, problems } = await visitFolder(copyOf('custom-panel'));
  await glassShows(element);
  const drawn = await element.evaluate(({ resolvedPanel, glass: { image } }) => ({
    id: resolvedPanel.id,
    inks: [...new Set(image.inks)].map((ink) => image.palette[ink].name).sort(),
  }));
  expect([drawn, problems]).toEqual([{ id: 'shelf-label', inks: ['black', 'red', 'white'] }, []]);
});

it('react compiles, and sends what was typed', async () => {
  const folder = copyOf('react');
  await run(folder, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'));
  await run(folder, process.execPath, join(ROOT, 'node_modules/vite/bin/vite.js'), 'build');
  const { page, element, problems } = await visitFolder(join(folder, 'dist'));
  await previewShows(element);
  const before = await blackPixels(element, 'image');
  const preview = await element.evaluateHandle((host) => ({
    next: new Promise((resolve) => host.addEventListener('epaper-preview', resolve)),
  }));
  await page.getByLabel('Name').fill('I');
  await preview.evaluate(({ next }) => next);
  await element.getByRole('button', { name: 'Send' }).click();
  await page.getByText('Last refresh: full.').waitFor();
  const after = await blackPixels(element, 'glass');
  expect([after > 0, after < before / 4, problems]).toEqual([true, true, []]);
});

describe.runIf(RIG_RUNS_HERE)('node, through the usb package and its libusb', () => {
  function onBus() {
    const bus = usbBus();
    onTestFinished(bus.remove);
    const folder = copyOf('node');
    write(folder, { 'badge.png': badgePng() });
    const send = (...args) => runWith(bus.env, folder, process.execPath, 'send.js', ...args);
    return { ...bus, folder, send };
  }

  it('falls back to the simulator, and saves its glass', async () => {
    const { folder, send } = onBus();
    expect(await send()).toMatch(/simulation[^]*Sent hello.png[^]*glass.png/);
    const { width, height, data } = PNG.sync.read(readFileSync(join(folder, 'glass.png')));
    expect([width, height, new Set(data.filter((_, at) => at % 4 === 0)).size]).toEqual([
      152, 296, 2,
    ]);
  });

  it.each([
    [
      'CH341A',
      async () => {
        const { endpoints, panel } = ch341WithPanel('gdem0266t90', { realTime: true });
        return { usb: connectionTo(endpoints), panel, unplug: () => endpoints.unplug() };
      },
    ],
    [
      'Pico',
      async () => {
        const { pico, panel } = await picoWithPanel('gdem0266t90', { speed: 1 });
        return { usb: pico.usb, panel, unplug: () => pico.unplug() };
      },
    ],
  ])('sends a PNG through a %s, and ends', async (name, makeBoard) => {
    const { plug, send } = onBus();
    const { usb, panel, unplug } = await makeBoard();
    onTestFinished(unplug);
    onTestFinished((await plug(usb)).cut);
    expect(await send('badge.png')).toContain(`${name} over WebUSB`);
    const { inks, palette } = panel.glass();
    expect(inks.filter((ink) => palette[ink].name === 'black')).toHaveLength(BADGE_BLACK_PIXELS);
    expect(panel.violations).toEqual([]);
  });
});
