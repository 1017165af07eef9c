import { existsSync, readFileSync } from 'node:fs';
import jsQR from 'jsqr';
import { describe, expect, it } from 'vitest';
import { digest, exported, exportedPng, glass, png, preview, RAMP } from '../page/pictures.js';
import {
  afterPreview,
  alertText,
  choose,
  dropAnyFile,
  dropFile,
  dropFiles,
  glassInks,
  openPage,
  outcome,
  pickKind,
  pickPanel,
  press,
  previewInks,
  send,
  type,
} from '../page/user.js';
import { axeViolations, visitor } from '../page/visit.js';

const visit = visitor();

const RELEASED_SETTINGS = new URL('../released/stored/page-settings.json', import.meta.url);
const COFFEE = new URL('../../../shared/pictures/coffee.png', import.meta.url);

describe('the picture', () => {
  it.skipIf(!existsSync(COFFEE))('takes a photograph to the simulated glass', async () => {
    const page = await visit();
    await dropFile(page, 'coffee.png', readFileSync(COFFEE));
    await pickPanel(page, 'gdem0266t90');
    expect(await send(page)).toMatch(/simulated glass: a full refresh/);
    expect(await glass(page)).toBe(await preview(page));
    expect(new Set((await glassInks(page)).inks).size).toBe(2);
    expect(
      await page.locator('epaper-panel').evaluate((element) => element.simulation.violations),
    ).toEqual([]);
  });

  it('comes from the chooser or a paste, and stays when a bad file follows', async () => {
    const page = await visit();
    const sample = await preview(page);
    const chooser = page.waitForEvent('filechooser');
    await press(page, /^Choose a picture/);
    await afterPreview(page, async () =>
      (await chooser).setFiles({ name: 'ramp.png', mimeType: 'image/png', buffer: RAMP }),
    );
    const ramp = await preview(page);
    expect(ramp).not.toBe(sample);

    await afterPreview(page, () =>
      dropAnyFile(page, 'scan.png', '%PDF-1.7 and so on, for a while'),
    );
    expect(await alertText(page)).toMatch(/^scan\.png: .*PDF/);
    expect(await preview(page)).toBe(ramp);

    await afterPreview(page, () => press(page, 'Sample: Lake at dusk'));
    expect(await preview(page)).toBe(sample);
    await afterPreview(page, () =>
      page.evaluate((bytes) => {
        const clipboardData = new DataTransfer();
        clipboardData.items.add(new File([bytes], 'image.png', { type: 'image/png' }));
        document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
      }, new Uint8Array(RAMP)),
    );
    expect(await preview(page)).toBe(ramp);
  });

  it('follows every control, and the embed snippet gives the same picture', async () => {
    const page = await visit();
    await page.route('**/ramp.png', (route) => route.fulfill({ body: RAMP }));
    await dropFile(page, 'ramp.png', RAMP);
    await page.getByText('Adjust').click();
    await page.getByText('Inks and definition').click();
    const pick = (name, label) => () => choose(page, name, label);
    const slide = (name) => () => page.getByRole('slider', { name }).fill('40');
    const seen = new Set([await preview(page)]);
    const changes = [
      async () => {
        await page.mouse.move(440, 400);
        await page.mouse.down();
        await page.mouse.move(840, 400);
        await page.mouse.up();
      },
      async () => {
        await page.mouse.move(440, 400);
        await page.mouse.wheel(0, -300);
      },
      () => page.getByRole('slider', { name: 'Margin' }).fill('12'),
      pick('Background', 'Red'),
      pick('Tone', 'Faithful to the original'),
      pick('Fit', 'Pixel for pixel'),
      pick('Rotation', '180°'),
      ...['Brightness', 'Contrast', 'Saturation', 'Sharpen'].map(slide),
      pick('Dithering', 'Atkinson'),
      () => page.getByLabel('Mirror').check(),
      () => page.getByLabel('Invert').check(),
      () => page.getByLabel('Colour of the red ink').fill('#c02010'),
    ];
    for (const change of changes) {
      await afterPreview(page, change);
      seen.add(await preview(page));
    }
    expect(seen.size).toBe(changes.length + 1);

    await press(page, 'Embed');
    const embedded = await page.locator('#snippet').evaluate(async ({ textContent }) => {
      const host = document.body.appendChild(document.createElement('div'));
      host.innerHTML = textContent;
      const { detail } = await new Promise((done, fail) => {
        host.addEventListener('epaper-preview', done);
        host.addEventListener('epaper-error', (event) => fail(event.detail.error));
      });
      return detail.image;
    });
    expect(digest(embedded)).toBe([...seen].at(-1));
  });

  it('draws QR codes that scan, alone and on a badge, and refuses one too fine', async () => {
    const page = await visit();
    const scan = async () => {
      const { data, width, height } = await exportedPng(page);
      return jsQR(new Uint8ClampedArray(data), width, height)?.data;
    };
    await pickKind(page, 'Badge');
    await type(page, 'QR link', 'https://example.com/zoë');
    expect(await scan()).toBe('https://example.com/zoë');

    await pickKind(page, 'QR code');
    await pickPanel(page, 'waveshare-2in13-v4');
    await type(page, 'Link or text', 'WIFI:T:WPA;S:Café;P:correct horse;;');
    expect(await scan()).toBe('WIFI:T:WPA;S:Café;P:correct horse;;');

    await page.getByLabel('Link or text').fill('x'.repeat(400));
    expect(await alertText(page)).toMatch(/too fine to scan/);
    expect(await page.getByRole('button', { name: /^Send to/ }).isDisabled()).toBe(true);
  });

  it('loses no thin letter in small text', async () => {
    const page = await visit({ panel: 'waveshare-1in02' });
    await pickKind(page, 'Badge');
    await type(page, 'Heading', '');
    await type(page, 'Name', '');
    await type(page, 'Below', 'l '.repeat(21));
    // The badge lies sideways on this panel, so each letter has rows of its own.
    const { inks, width, height } = await previewInks(page);
    const rows = Array(height).fill(' ');
    inks.forEach((ink, at) => ink === 0 && (rows[Math.floor(at / width)] = '|'));
    expect(rows.join('').match(/\|+/g)).toHaveLength(21);
  });

  it('puts a caption at the foot in black and white alone, at each rotation', async () => {
    const page = await visit();
    await dropFile(
      page,
      'red.png',
      png(8, 8, () => [255, 0, 0]),
    );
    await type(page, 'Caption', 'Hello');
    await page.getByText('Adjust').click();
    // The panel is 184 × 360, the band 28 pixels deep, and its inks are black, white, yellow, red.
    const bands = {
      '0°': (x, y) => y >= 332,
      '90°': (x) => x < 28,
      '180°': (x, y) => y < 28,
      '270°': (x) => x >= 156,
    };
    for (const [label, isInBand] of Object.entries(bands)) {
      await afterPreview(page, () =>
        page.getByRole('combobox', { name: 'Rotation' }).selectOption({ label }),
      );
      const { inks, palette } = await page.locator('epaper-panel').evaluate((element) => ({
        inks: element.image.inks,
        palette: element.resolvedPanel.palette,
      }));
      const [band, rest] = [new Set(), new Set()];
      inks.forEach((ink, at) =>
        (isInBand(at % 184, Math.floor(at / 184)) ? band : rest).add(palette[ink].name),
      );
      expect([band, rest], label).toEqual([new Set(['black', 'white']), new Set(['red'])]);
    }
  });
});

describe('the site', () => {
  it('keeps its settings, and works offline after one visit', async () => {
    const page = await visit({ serviceWorkers: 'allow' });
    await pickKind(page, 'Badge');
    await type(page, 'Name', 'Zoë');
    await pickPanel(page, 'gdem0266t90');
    const badge = await preview(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await page.context().route('**', (route) => route.abort());
    await page.context().setOffline(true);
    const home = page.url();
    // The host redirected this address while the service worker stored it.
    await openPage(page, `${home}index.html`);
    await openPage(page, `${home}?from=bookmark`);
    await send(page);
    expect(await glass(page)).toBe(badge);
  });

  it('converts and exports with no USB and blocked storage, and says why it cannot send', async () => {
    const page = await visit({
      before: `delete Navigator.prototype.usb; delete Navigator.prototype.serial;
        Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('', 'SecurityError'); } });`,
    });
    expect(await page.locator('#step-3').innerText()).toMatch(/no WebUSB/);
    await pickPanel(page, 'waveshare-2in13b-v4');
    await dropFile(
      page,
      'red.png',
      png(8, 8, () => [255, 0, 0]),
    );
    expect(await exportedPng(page)).toMatchObject({ width: 122, height: 250 });
    const { bytes } = await exported(page, 'Raw planes');
    expect([bytes.length, bytes[0], bytes[16 * 250]]).toEqual([2 * 16 * 250, 0xff, 0x00]);
  });

  it('exports by target, upright or native', async () => {
    const page = await visit({ panel: 'waveshare-7in3f' });
    await dropFile(
      page,
      'Mein Kätzchen.png',
      png(3, 5, (x, y) => (x + y ? [255, 255, 255] : [255, 128, 0])),
    );
    const upright = await exportedPng(page, 'Pure colours', 'Upright');
    expect([upright.width, ...upright.data.subarray(0, 3)]).toEqual([480, 255, 128, 0]);

    const { name, bytes } = await exported(page, 'BMP', 'PhotoPainter');
    expect([name, bytes.readInt32LE(18)]).toEqual(['mein_katzchen.bmp', 480]);
    await press(page, 'Export…');
    await page.getByRole('radio', { name: 'GxEPD2' }).check();
    expect(await page.locator('#export-code').innerText()).toContain('#include "mein_katzchen.h"');
    expect(await axeViolations(page)).toEqual([]);
  });

  it('opens the settings of the first release whole', async () => {
    const stored = readFileSync(RELEASED_SETTINGS, 'utf8');
    const page = await visit({
      before: `localStorage['epaper-panel:page'] = ${JSON.stringify(stored)}`,
    });
    expect(await page.getByLabel('Name', { exact: true }).inputValue()).toBe('Front desk');
    await pickKind(page, 'Photo');
    await press(page, 'Embed');
    const snippet = await page.locator('#snippet').innerText();
    for (const attribute of [
      'definition="mine.json"',
      'crop="0.25 0.75"',
      'rotate="270"',
      'dither="atkinson"',
      'sharpen="0.4"',
      'mode="fast"',
      '"color":[20,20,30]',
      'bridge-kind="ch341"',
      '{"spiHz":2000000,"threeWire":true,"busyWired":false,"dailyRefresh":true}',
    ]) {
      expect(snippet).toContain(attribute);
    }
  });

  it('opens although the stored settings name things that do not exist', async () => {
    const stored = {
      version: 1,
      panel: 'gone',
      sample: 'gone',
      mode: 'grey4',
      customPanels: { gone: '{' },
      pins: { 'rp2040 cs': 1.5, 'rp2040 dc': null },
    };
    const page = await visit({
      before: `localStorage['epaper-panel:page'] = ${JSON.stringify(JSON.stringify(stored))}`,
    });
    expect(await page.locator('.chosen-panel').innerText()).toMatch(/GDEY0266F51H/);
    await press(page, 'Connect a panel');
    expect(await page.locator('.diagram :is(.cs, .dc) .pad').allTextContents()).toEqual([
      'GP8',
      'GP9',
    ]);
  });

  it('goes from a sample to the glass by keyboard alone', async () => {
    const page = await visit();
    const { keyboard } = page;
    const focused = () =>
      page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    const tabTo = async (name) => {
      for (let presses = 0; !(await focused()).includes(name); presses++) {
        expect(presses, name).toBeLessThan(20);
        await keyboard.press('Tab');
      }
    };
    await keyboard.press('Tab');
    await tabTo('Marbles');
    await afterPreview(page, () => keyboard.press('Enter'));
    await tabTo('Change');
    await keyboard.press('Enter');
    await keyboard.press('Escape');
    await keyboard.press('Enter');
    await keyboard.type('m0266t90');
    await afterPreview(page, () => keyboard.press('Enter'));
    expect(await focused()).toContain('GDEM0266T90');
    await tabTo('Send to');
    await keyboard.press('Enter');
    await outcome(page);
    expect(await focused()).toContain('Send to');
    expect(await glass(page)).toBe(await preview(page));
  });

  it.each([
    ['light', 1280],
    ['dark', 320],
  ])('has no axe-core violation and no overflow in %s at %i pixels', async (colorScheme, width) => {
    const page = await visit({ colorScheme, viewport: { width, height: 800 } });
    const check = async (state) => {
      const overflowing = await page.evaluate(() =>
        [...document.querySelectorAll('html, .steps, dialog > *')]
          .filter((box) => box.scrollWidth > box.clientWidth)
          .map((box) => box.outerHTML.slice(0, 60)),
      );
      expect([...overflowing, ...(await axeViolations(page))], state).toEqual([]);
    };
    await afterPreview(page, () => dropAnyFile(page, 'empty.png', ''));
    for (const summary of await page.locator('summary').all()) await summary.click();
    await check('the steps');
    await dropFiles(page, { 'one.png': RAMP, 'two.png': RAMP, 'three.txt': 'three' });
    await page.getByText('three.txt').waitFor();
    await check('an album');
    await page.getByRole('radio', { name: 'URL' }).check();
    await check('an address');

    await press(page, /Change panel/);
    await page.getByRole('searchbox').fill('photopainter');
    await check('the picker');
    await press(page, 'Find my panel');
    await choose(page, 'Size', '5.83″');
    await choose(page, 'Colours', 'black, white');
    await check('the finder');
    await press(page, 'Close');
    await press(page, 'Diagnose');
    await check('the diagnosis');
    await press(page, 'The picture arrives, but looks wrong');
    await page.getByRole('radio', { name: 'Nothing changed' }).check();
    await check('the report');
    await press(page, 'Close');
    for (const name of ['Connect a panel', 'Care', 'Embed']) {
      await press(page, name);
      await check(name);
      await press(page, 'Close');
    }
  });
});
