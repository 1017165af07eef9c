import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chooseInChooser } from '../page/chooser.js';
import { exported, digest, glass, preview, RAMP } from '../page/pictures.js';
import {
  advanceSimulator,
  afterPreview,
  alertText,
  choose,
  connect,
  dropAnyFile,
  dropFile,
  glassInks,
  loadEditedPanel,
  loadPanelWithLongRest,
  openPage,
  outcome,
  pickPanel,
  pickProduct,
  PICO,
  press,
  send,
  simulateWith,
  type,
} from '../page/user.js';
import { saved, visitor } from '../page/visit.js';
import { BootRom } from '../rigs/picoboot/boot-rom.js';
import { FLASH_BYTES, flashWith } from '../rigs/rp2040/flash.js';
import { picoWithPanel, release1Uf2 } from '../rigs/rp2040/index.js';
import { BrowserUsbDevice } from '../rigs/rp2040/usb-device.js';

const visit = visitor();

const shipped = (name) => readFileSync(new URL(`../../firmware-bridge/${name}`, import.meta.url));
const HOSTILE = `"'><img src=x onerror=alert(1)>*/</script>`;

/** Lets a part of the rest pass, and waits for the page to show less of it. */
async function countDown(page) {
  const timer = page.getByRole('timer');
  const shown = await timer.innerText();
  await advanceSimulator(page, 60_000);
  await timer.filter({ hasNotText: shown }).waitFor();
  expect((await timer.innerText()) < shown).toBe(true);
}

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
    const source = await exported(page, 'C header');
    expect(source.name).toMatch(/^\w+\.h$/);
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

  it('keeps the SPI clock within the limit of a custom panel', async () => {
    const page = await visit();
    await loadEditedPanel(page, 'gdem0266t90', { maxSpiHz: 1_500_000 });
    await send(page);
    const log = await page.locator('epaper-panel').evaluate(({ display }) => display.wireLog());
    expect(log).toContain('"hz":1500000');
  });

  it('marks the modes that deserve less trust', async () => {
    const page = await visit();
    for (const [id, tag, warning] of [
      ['gdew0154i9fc', '(borrowed)', 'comes from GDEW0154T8'],
      ['waveshare-2in9', '(experimental)', 'No datasheet or vendor driver'],
    ]) {
      await pickPanel(page, id);
      const modes = page.getByRole('combobox', { name: 'Refresh' });
      await modes.selectOption(await modes.getByText(tag).first().innerText());
      expect(await page.locator('#step-2').innerText()).toContain(warning);
    }
  });

  it('counts down its rest, which Send anyway overrules', async () => {
    const page = await visit();
    await loadPanelWithLongRest(page);
    await page.getByRole('combobox', { name: 'Refresh' }).selectOption('Four greys');
    expect(await send(page)).toMatch(/four-grey/);
    const first = await glass(page);
    expect(new Set((await glassInks(page)).inks).size).toBe(4);

    await afterPreview(page, () => press(page, 'Sample: Tiles'));
    await expect(send(page)).rejects.toThrow('Not sent.');
    expect(await glass(page)).toBe(first);
    await countDown(page);
    await press(page, 'Send anyway');
    await outcome(page);
    expect(await glass(page)).toBe(await preview(page));
    expect(await page.locator('.target').innerText()).toMatch(/\d+ °C/);
  });

  it('brings each piece of news into view once on a phone, and then lets the user scroll', async () => {
    const page = await visit({ viewport: { width: 375, height: 740 } });
    const inView = (locator) =>
      locator.evaluate((element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
      });
    await loadPanelWithLongRest(page);
    await send(page);
    await afterPreview(page, () => press(page, 'Sample: Tiles'));
    await expect(send(page)).rejects.toThrow('Not sent.');
    expect(await inView(page.getByRole('button', { name: 'Send anyway' }))).toBe(true);

    await dropAnyFile(page, 'report.pdf', '%PDF-1.4');
    const problem = page.locator('#step-1 [role=alert]');
    await problem.waitFor();
    // The countdown redraws the page, which must not scroll back to it.
    await countDown(page);
    expect(await inView(problem)).toBe(true);
  });

  it('can be tested, cleaned, cleared and diagnosed', async () => {
    const page = await visit({ panel: 'gdem0266t90' });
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
    await page.waitForFunction(() => document.querySelector('epaper-panel').display.dailyRefresh);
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

  it('sends without checks after a refusal, and remembers that for the one panel', async () => {
    const page = await visit({ panel: 'gdem0266t90' });
    const checks = () => page.locator('epaper-panel').evaluate((e) => e.displayOptions.checks);
    await simulateWith(page, { temperature: 60 });
    await expect(send(page)).rejects.toThrow(/60 °C/);
    await press(page, 'Send without checks');
    await outcome(page);
    expect(await glass(page)).toBe(await preview(page));

    await openPage(page, page.url());
    expect(await checks()).toBe(false);
    await pickPanel(page, 'gdew0154t8');
    expect(await checks()).toBe(undefined);
    await pickPanel(page, 'gdem0266t90');
    await press(page, 'Turn them on');
    expect(await checks()).toBe(undefined);
  });

  it('reports a refresh that is far too slow, and offers the look-alikes', async () => {
    const page = await visit({ panel: 'waveshare-2in13-v4' });
    await simulateWith(page, { speed: 1000, variations: { refreshTimeFactor: 6 } });
    await send(page);
    expect(await page.locator('#step-3').innerText()).toMatch(/far more than/);
    await page.getByRole('button', { name: /^Use / }).first().click();
    expect(await page.locator('.chosen-panel').textContent()).toMatch(/250 × 122.*, (red|yellow)/s);
  });

  it('redraws all on request, and brings a full refresh after five partial ones', async () => {
    const page = await visit();
    await loadEditedPanel(page, 'gdem0266t90', { minIntervalMs: 0 });
    await simulateWith(page, { speed: 1e6 });
    await send(page);
    expect(await send(page)).toMatch(/already shows/);
    await press(page, 'Redraw all');
    expect(await outcome(page)).toMatch(/a full refresh/);
    await afterPreview(page, () => choose(page, 'Refresh', 'Partial, without flashing'));
    const modes = [];
    for (const caption of 'abcdefg') {
      await type(page, 'Caption', caption);
      modes.push(/a (\w+) refresh/.exec(await send(page))[1]);
    }
    expect(modes.join(' ')).toBe('partial partial partial partial partial full partial');
  });

  it('says that an ESP32 product cannot be a bridge, and offers the exports', async () => {
    const page = await visit();
    await pickProduct(page, 'lilygo 2.13', /^LilyGo.*cannot be a bridge/);
    expect(await page.locator('#step-2').innerText()).toMatch(/ESP32\S* cannot be a bridge/);
    await press(page, 'Export the picture');
    expect(await page.locator('dialog#export').isVisible()).toBe(true);
  });
});

describe('connecting', () => {
  it('warns of 5 V before the wiring of a CH341A, and draws the pins that were chosen', async () => {
    const page = await visit();
    await press(page, 'Connect a panel');
    await choose(page, 'Board', 'CH341A');
    const top = async (selector) => (await page.locator(selector).boundingBox()).y;
    expect(await top('#five-volts')).toBeLessThan(await top('.wiring'));
    // No common board has a header pin for D4.
    expect(await page.locator('.diagram .pwr').count()).toBe(0);
    expect(await page.getByLabel('Pin for PWR').inputValue()).toBe('Tied to 3V3');
    await page.getByLabel('Pin for DC').selectOption('TXD');
    expect(await page.locator('.diagram .dc .pad').textContent()).toBe('TXD');
    await page.getByLabel('Pin for RST').selectOption('TXD');
    expect(await alertText(page)).toBe('DC and RST share a pin. Give each its own.');
    await choose(page, 'Board', PICO);
    expect(await page.locator('.diagram .dc .pad').textContent()).toBe('GP8');

    await page.getByLabel('Pin for DC').selectOption('GP20');
    await press(page, 'Close');
    await press(page, 'Embed');
    expect(await page.locator('#snippet').innerText()).toMatch(/bridge-kind="rp2040"\s+pins=/);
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

    const rom = new BootRom(new Uint8Array(FLASH_BYTES).fill(0xff));
    await chooseInChooser(page, new BrowserUsbDevice(rom));
    await press(page, 'Install firmware');
    await page.getByText('Installed and verified').waitFor();
    expect(Buffer.from(rom.flash).equals(flashWith(uf2, 'rp2040'))).toBe(true);
    expect([rom.violations, rom.rebooting]).toEqual([[], true]);
  });

  it('offers the update when a board needs newer firmware than it has', async () => {
    const { pico } = await picoWithPanel('gdem0266t90', { uf2: release1Uf2() });
    onTestFinished(() => pico.unplug());
    const page = await visit({ userAgent: 'Mozilla/5.0 (X11; Linux x86_64)' });
    // The panel's own card, which stands beside the board's.
    await pickPanel(page, 'pimoroni-badger-2040');
    await chooseInChooser(page, pico.usbDevice());
    await expect(connect(page)).rejects.toThrow(/firmware/);
    expect(await page.locator('.wiring').count()).toBe(0);
    expect(await page.locator('#connect').innerText()).toMatch(/To get MicroPython back/);
    const rom = new BootRom(new Uint8Array(FLASH_BYTES).fill(0xff));
    await chooseInChooser(page, new BrowserUsbDevice(rom));
    await press(page, 'Update the firmware');
    await page.getByText('Installed and verified').waitFor();
  });

  it('shows the rest that is left from before a reload as soon as it connects', async () => {
    const { pico } = await picoWithPanel('gdew0154t8');
    onTestFinished(() => pico.unplug());
    const page = await visit();
    await page.clock.setFixedTime('2026-03-14T09:00:00Z');
    await loadPanelWithLongRest(page);
    await chooseInChooser(page, pico.usbDevice());
    await connect(page);
    await send(page);
    await press(page, 'Disconnect');
    await page.locator('[data-connection=simulated]').waitFor();
    await page.clock.setFixedTime('2026-03-14T09:10:00Z');
    await openPage(page, page.url());
    await chooseInChooser(page, pico.usbDevice());
    await connect(page);
    expect(await page.getByRole('timer').innerText()).toBe('50:00');
  });

  it('uses the moved pins, asks once how the glass looks, and reports an unplug', async () => {
    const { pico, panel } = await picoWithPanel('gdem0266t90', { wiring: { dc: 20 } });
    onTestFinished(() => pico.unplug());
    const page = await visit({
      permissions: ['clipboard-read', 'clipboard-write'],
      panel: 'gdem0266t90',
    });
    await dropFile(page, 'private-name.png', RAMP);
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

    await press(page, 'No');
    await page.getByRole('radio', { name: 'It is pale or uneven' }).check();
    expect(await page.locator('.cure').innerText()).toMatch(/booster switch/);
    await press(page, 'Copy the report');
    await page.getByText('Copied').waitFor();
    const report = await page.evaluate(() => navigator.clipboard.readText());
    for (const fact of [
      /^Glass: looks wrong\. It is pale/m,
      /^Panel: .*gdem0266t90/m,
      /^Board: .*"dc":20/m,
      /^Firmware: \d/m,
      /^Browser: .*Chrome/m,
      /^Timings: full in \d+ ms/m,
      /^Findings: (?!not diagnosed)/m,
      /wire log[^]*command 24 … \(5624 bytes\)/,
    ]) {
      expect(report).toMatch(fact);
    }
    expect(report).not.toContain('private-name');
    await press(page, 'Close');
    await send(page);
    expect(await page.getByText('Does the glass look right?').count()).toBe(0);

    pico.unplug();
    await page.locator('[data-connection=lost]').waitFor();
    await expect(send(page)).rejects.toThrow(/unplugged/);
    await press(page, 'Use the simulator');
    expect(await send(page)).toMatch(/simulated glass/);
  });
});
