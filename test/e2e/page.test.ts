import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import jsQR from 'jsqr';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chooseInChooser } from '../page/chooser.js';
import {
  afterPreview,
  connect,
  dropAnyFile,
  dropFile,
  glassInks,
  openPage,
  outcome,
  pickPanel,
  press,
  previewInks,
  send,
} from '../page/user.js';
import { axeViolations, saved, visitor } from '../page/visit.js';
import { BootRom } from '../rigs/picoboot/boot-rom.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';
import { BrowserUsbDevice } from '../rigs/rp2040/usb-device.js';

const visit = visitor();

const COFFEE = new URL('../../../shared/pictures/coffee.png', import.meta.url);
const shipped = (name) => readFileSync(new URL(`../../firmware-bridge/${name}`, import.meta.url));

const HOSTILE = `"'><img src=x onerror=alert(1)>*/</script>`;

function png(width, height, colorAt) {
  const image = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) {
    image.data.set([...colorAt(at % width, Math.floor(at / width)), 255], at * 4);
  }
  return PNG.sync.write(image);
}
const RAMP = png(300, 300, (x, y) => [(x * 255) / 300, (y * 255) / 300, 90]);

/** Compares by digest, since a failing comparison of two whole pictures takes minutes to print. */
const digest = ({ width, height, inks }) =>
  `${width}x${height} ${createHash('sha1').update(inks).digest('hex')}`;
const preview = async (page) => digest(await previewInks(page));
const glass = async (page) => digest(await glassInks(page));

const type = (page, label, text) =>
  afterPreview(page, () => page.getByLabel(label, { exact: true }).fill(text));
const pickKind = (page, name) =>
  afterPreview(page, () => page.getByRole('radio', { name }).check());
const alertText = (page, within = 'body') => page.locator(`${within} p[role=alert]`).innerText();
const exportedPng = async (page) => PNG.sync.read((await saved(page, 'PNG')).bytes);

describe('the picture', () => {
  it.skipIf(!existsSync(COFFEE))('takes a photograph to the simulated glass', async () => {
    const page = await visit();
    await dropFile(page, 'coffee.png', readFileSync(COFFEE));
    await pickPanel(page, 'gdem0266t90');
    expect(await send(page)).toMatch(/simulated glass: a full refresh/);
    expect(await glass(page)).toBe(await preview(page));
    expect(new Set((await glassInks(page)).inks).size).toBe(2);
    expect(
      await page.locator('epaper-panel').evaluate((stage) => stage.simulation.violations),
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
    const choose = (name, label) => () =>
      page.getByRole('combobox', { name, exact: true }).selectOption({ label });
    const slide = (name) => () => page.getByRole('slider', { name }).fill('40');
    const seen = new Set([await preview(page)]);
    const changes = [
      async () => {
        await page.mouse.move(440, 400);
        await page.mouse.down();
        await page.mouse.move(840, 400);
        await page.mouse.up();
      },
      choose('Fit', 'Pixel for pixel'),
      choose('Rotation', '180°'),
      ...['Brightness', 'Contrast', 'Saturation', 'Sharpen'].map(slide),
      choose('Dithering', 'Atkinson'),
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
      const { inks, palette } = await page
        .locator('epaper-panel')
        .evaluate((stage) => ({ inks: stage.image.inks, palette: stage.resolvedPanel.palette }));
      const [band, rest] = [new Set(), new Set()];
      inks.forEach((ink, at) =>
        (isInBand(at % 184, Math.floor(at / 184)) ? band : rest).add(palette[ink].name),
      );
      expect([band, rest], label).toEqual([new Set(['black', 'white']), new Set(['red'])]);
    }
  });
});

describe('the panel', () => {
  it('exports a definition, loads it back edited, and keeps hostile names as text', async () => {
    const page = await visit();
    await page.getByText('Inks and definition').click();
    const definition = JSON.parse(String((await saved(page, 'Export definition')).bytes));
    await dropAnyFile(page, 'mine.json', JSON.stringify({ ...definition, width: -1 }));
    expect(await alertText(page)).toMatch(/^mine\.json: .*width/);

    const edited = { ...definition, id: 'mine', name: HOSTILE, markings: [HOSTILE] };
    await dropFile(page, 'MINE.JSON', Buffer.from(`\ufeff${JSON.stringify(edited)}`, 'utf16le'));
    await openPage(page, page.url());
    expect(await page.locator('.chosen-panel strong').innerText()).toBe(HOSTILE);

    await dropFile(page, `${HOSTILE}.png`, RAMP);
    await type(page, 'Caption', HOSTILE);
    const source = await saved(page, 'C array');
    expect(source.name).toMatch(/^[a-z\d-]+\.h$/);
    expect(String(source.bytes)).not.toMatch(/onerror=|<\/script/);
    await press(page, /Change panel/);
    await page.getByRole('searchbox').fill(`${HOSTILE} zzz`);
    expect(await page.locator('.nothing').innerText()).toContain(HOSTILE);
    await press(page, 'Close');
    await press(page, 'Embed');
    const tags = await page.locator('#snippet').evaluate(({ textContent }) => {
      const parsed = new DOMParser().parseFromString(`<body>${textContent}`, 'text/html');
      return [...parsed.body.querySelectorAll('*')].map((tag) => [
        tag.localName,
        ...tag.getAttributeNames(),
      ]);
    });
    expect(tags).toEqual([
      ['script', 'type', 'src'],
      ['epaper-panel', 'definition', 'src', 'fit'],
    ]);
    expect(await page.locator('img').count()).toBe(1);
  });

  it('counts down its rest, which Send anyway overrules', async () => {
    const page = await visit();
    await pickPanel(page, 'gdew0154t8');
    await page.getByRole('combobox', { name: 'Refresh' }).selectOption('Four greys');
    expect(await send(page)).toMatch(/four-grey/);
    const first = await glass(page);
    expect(new Set((await glassInks(page)).inks).size).toBe(4);

    await afterPreview(page, () => press(page, 'Sample: Tiles'));
    await expect(send(page)).rejects.toThrow('Not sent.');
    expect(await glass(page)).toBe(first);
    const timer = page.getByRole('timer');
    const shown = await timer.innerText();
    await expect
      .poll(async () => (await timer.innerText()) < shown, { timeout: 10_000 })
      .toBe(true);
    await press(page, 'Send anyway');
    await outcome(page);
    expect(await glass(page)).toBe(await preview(page));
    expect(await page.locator('.target').innerText()).toMatch(/\d+ °C/);
  });

  it('can be tested, cleaned, cleared and diagnosed', async () => {
    const page = await visit();
    await pickPanel(page, 'gdem0266t90');
    const inksAfter = async (...buttons) => {
      for (const name of buttons) await press(page, name);
      await outcome(page);
      return [...new Set((await glassInks(page)).inks)].sort();
    };
    for (const task of ['Cleaning cycle', 'Clear for storage']) {
      expect(await inksAfter('Test card')).toEqual([0, 1]);
      expect(await inksAfter('Care', task)).toEqual([1]);
    }
    await press(page, 'Care');
    await page.getByLabel('Refresh every 24 h').check();
    await expect
      .poll(() => page.locator('epaper-panel').evaluate((stage) => stage.display.dailyRefresh))
      .toBe(true);
    await press(page, 'Close');

    await press(page, 'Diagnose');
    await page.getByText('The panel answers as it should').waitFor();
    expect(String((await saved(page, 'Save the wire log')).bytes)).toMatch(/reset/i);
    await page.getByRole('combobox', { name: 'Try a fault' }).selectOption('BUSY not wired');
    await page.getByText('The BUSY line is not connected').waitFor();
    await press(page, 'Close');
    await expect(send(page)).rejects.toThrow(/BUSY/);
    expect(await page.getByRole('button', { name: 'Find the fault' }).isVisible()).toBe(true);
  });
});

describe('connecting', () => {
  it('warns of 5 V before the wiring of a CH341A, and draws the pins that were chosen', async () => {
    const page = await visit();
    await press(page, 'Connect a panel');
    await page.getByRole('radio', { name: 'CH341A' }).check();
    const top = async (selector) => (await page.locator(selector).boundingBox()).y;
    expect(await top('#five-volts')).toBeLessThan(await top('.wiring'));
    await page.getByLabel('Pin for DC').selectOption('TXD');
    expect(await page.locator('.diagram .dc .pad').textContent()).toBe('TXD');
    await page.getByLabel('Pin for RST').selectOption('TXD');
    expect(await alertText(page)).toBe('DC and RST share a pin. Give each its own.');
    await page.getByRole('radio', { name: 'Pico' }).check();
    expect(await page.locator('.diagram .dc .pad').textContent()).toBe('GP8');
  });

  it('installs the firmware, and offers it and the udev rules as files', async () => {
    const page = await visit({ userAgent: 'Mozilla/5.0 (X11; Linux x86_64)' });
    await press(page, 'Connect a panel');
    const link = (name) => saved(page, () => page.getByRole('link', { name }).click());
    const uf2 = shipped('firmware.uf2');
    expect((await link('the UF2 file')).bytes.equals(uf2)).toBe(true);
    expect(await link('the udev rules')).toEqual({
      name: '70-epaper-panel.rules',
      bytes: shipped('70-epaper-panel.rules'),
    });

    await chooseInChooser(page);
    await press(page, 'Install firmware');
    expect(await alertText(page)).toMatch(/BOOTSEL/);

    const rom = new BootRom(new Uint8Array(256 * 1024));
    await chooseInChooser(page, new BrowserUsbDevice(rom));
    await press(page, 'Install firmware');
    await page.getByText('Installed and verified').waitFor();
    const payloads = Array.from({ length: uf2.length / 512 }, (_, block) =>
      uf2.subarray(block * 512 + 32, block * 512 + 288),
    );
    expect(Buffer.concat(payloads).equals(rom.flash.subarray(0, uf2.length / 2))).toBe(true);
    expect([rom.violations, rom.rebooting]).toEqual([[], true]);
  });

  it('uses the moved pins, and reports a refusal and an unplug', async () => {
    const { pico, panel } = await picoWithPanel('gdem0266t90', { wiring: { dc: 20 } });
    onTestFinished(() => pico.unplug());
    const page = await visit();
    await pickPanel(page, 'gdem0266t90');
    await press(page, 'Connect a panel');
    await page.getByLabel('Pin for DC').selectOption('GP20');
    const device = pico.usbDevice();
    await chooseInChooser(page, device);
    device.accessDenied = true;
    await expect(connect(page)).rejects.toThrow(/denied access/);
    device.accessDenied = false;
    await connect(page);
    expect(await send(page)).toMatch(/^Sent: a full refresh in/);
    expect(digest(panel.glass())).toBe(await preview(page));

    pico.unplug();
    await page.locator('[data-connection=lost]').waitFor();
    await expect(send(page)).rejects.toThrow(/unplugged/);
    await press(page, 'Use the simulator');
    expect(await send(page)).toMatch(/simulated glass/);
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
    await openPage(page, `${page.url()}?from=bookmark`);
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
    const { bytes } = await saved(page, 'Raw planes');
    expect([bytes.length, bytes[0], bytes[16 * 250]]).toEqual([2 * 16 * 250, 0xff, 0x00]);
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
    await keyboard.type('0266t90');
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
    for (const name of [/Change panel/, 'Connect a panel', 'Diagnose', 'Care', 'Embed']) {
      await press(page, name);
      if (name instanceof RegExp) await page.getByRole('searchbox').fill('2.13 v4');
      await check(String(name));
      await press(page, 'Close');
    }
  });
});
