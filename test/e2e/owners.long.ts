// From a fresh page to a picture, as three owners: the page installs the firmware in a blank board,
// which then boots it in the emulator and is reached through Chromium's own USB stack.
// With SCREENSHOTS set to a folder, each screen is saved there.
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { VirtualPanel } from '../../src/simulator/index.js';
import { chooseInChooser } from '../page/chooser.js';
import { digest, preview, RAMP } from '../page/pictures.js';
import { serveSite } from '../page/site.js';
import {
  afterPreview,
  choose,
  connect,
  dropFile,
  HANG_MS,
  loadEditedPanel,
  openPage,
  pickKind,
  press,
  send,
} from '../page/user.js';
import { launchWithDevices, RIG_RUNS_HERE } from '../rigs/chromium/index.js';
import { BootRom } from '../rigs/picoboot/boot-rom.js';
import { Pico, plugPico } from '../rigs/rp2040/index.js';
import { BrowserUsbDevice } from '../rigs/rp2040/usb-device.js';

const OWNERS = [
  {
    name: 'badger-2040',
    search: 'badger',
    card: /^Pimoroni Badger 2040 2\.9/,
    glass: 'pimoroni-badger-2040',
    hardware: { board: 'badger-2040' },
    wires: [],
  },
  {
    name: 'pico-2-and-weact',
    search: 'weact 2.9',
    card: /^WeAct Studio 2\.9inch e-paper module/,
    glass: 'depg0290bs',
    hardware: { chip: 'rp2350' },
    wires: ['DC', 'CS', 'CLK', 'DIN', 'RST', 'BUSY', 'GND', 'VCC'],
  },
  {
    name: 'spectra-13in3',
    search: '13.3 spectra 6',
    card: /^Waveshare 13\.3/,
    glass: 'waveshare-13in3e',
    hardware: { wiring: { cs2: 14 } },
    wires: ['DC', 'CS', 'CLK', 'DIN', 'RST', 'BUSY', 'CS2', 'GND', 'VCC'],
  },
];

describe.skipIf(!RIG_RUNS_HERE)('an owner', () => {
  let site;
  beforeAll(async () => (site = await serveSite()));
  afterAll(() => site?.close());

  async function begin({ name, glass, hardware }) {
    const sample = await plugPico(hardware);
    const rig = await launchWithDevices(site.origin, [sample.usb], {
      viewport: { width: 1280, height: 800 },
    });
    sample.unplug();
    rig.context.setDefaultTimeout(10 * HANG_MS);
    const pico = new Pico({ ...hardware, speed: 1 });
    const panel = new VirtualPanel(glass, { now: pico.now });
    pico.wire(panel.pins);
    onTestFinished(async () => {
      await rig.close();
      pico.unplug();
      expect([...pico.violations, ...panel.violations]).toEqual([]);
    });
    const page = await rig.context.newPage();
    await openPage(page, site.url);
    let count = 0;
    const look = async (screen: string) => {
      const folder = process.env.SCREENSHOTS;
      if (folder) await page.screenshot({ path: join(folder, `${name}-${++count}-${screen}.png`) });
    };
    const plugIn = async () => {
      await pico.plug();
      const port = await rig.plug(pico.usb);
      await expect
        .poll(() => page.evaluate(async () => (await navigator.usb.getDevices()).length), {
          timeout: HANG_MS,
        })
        .toBe(1);
      return () => [port.cut(), port.remove(), pico.unplug()];
    };
    return { page, pico, panel, look, plugIn };
  }

  it.each(OWNERS)('of $name chooses, installs and sends', async (owner) => {
    const { page, pico, panel, look, plugIn } = await begin(owner);
    await dropFile(page, 'picture.png', RAMP);
    await press(page, /Change panel/);
    await page.getByRole('searchbox').fill(owner.search);
    await look('search');
    await page.locator('#panels').getByRole('button', { name: owner.card }).first().click();

    await press(page, 'Connect a panel');
    expect(await page.locator('.diagram .line').allTextContents()).toEqual(owner.wires);
    pico.flash.fill(0xff);
    const productId = owner.hardware.chip === 'rp2350' ? 0x000f : 0x0003;
    const rom = new BootRom(pico.flash, { productId });
    await chooseInChooser(page, new BrowserUsbDevice(rom));
    await press(page, 'Install firmware');
    await page.getByText('Installed and verified').waitFor();
    expect(rom.violations).toEqual([]);
    await look('installed');

    await plugIn();
    await connect(page);
    expect(await send(page)).toMatch(/^Sent: a full refresh/);
    await look('sent');
    expect(digest(panel.glass())).toBe(await preview(page));
    expect(new Set(panel.glass().inks).size).toBeGreaterThan(1);
    expect([panel.refreshes, panel.highVoltage, panel.asleep]).toEqual([1, false, true]);
    await press(page, 'Yes');
    await page.getByRole('button', { name: 'Copy the report' }).waitFor();
    await look('report');
    expect(await page.locator('#report-text').textContent()).toContain(owner.glass);
  });

  it('of a clock finds it going on after a replug and a reload, with no click', async () => {
    const owner = { name: 'clock', glass: 'gdem0266t90', hardware: {} };
    const { page, panel, look, plugIn } = await begin(owner);
    const unplug = await plugIn();
    await loadEditedPanel(page, owner.glass, { minIntervalMs: 0 });
    await page.clock.setFixedTime('2026-03-14T09:00:58Z');
    await pickKind(page, 'Clock');
    await connect(page);
    await send(page);
    const expectTime = async (time: string) => {
      await afterPreview(page, () => page.clock.setFixedTime(`2026-03-14T${time}:58Z`));
      const shown = await preview(page);
      await expect.poll(() => digest(panel.glass()), { timeout: HANG_MS }).toBe(shown);
      await page.locator('.outcome').waitFor();
    };
    await expectTime('09:01');

    unplug();
    await page.getByText('Updates go on as soon as').waitFor();
    await look('unplugged');
    await plugIn();
    await expectTime('09:02');
    await openPage(page, site.url);
    await expectTime('09:03');
    expect(panel.highVoltage).toBe(false);
  });

  it('who does not know the panel finds it by its test card', async () => {
    const owner = { name: 'unknown', glass: 'gdew0583z21', hardware: {} };
    const { page, panel, look, plugIn } = await begin(owner);
    await plugIn();
    await press(page, /Change panel/);
    await press(page, 'Find my panel');
    await choose(page, 'Size', '5.83″');
    await choose(page, 'Colours', 'black, white, red');
    await look('clues');
    await press(page, 'Connect to try them');
    await connect(page);
    await press(page, 'Try the test card');
    const [yes, next] = [/^Yes/, /^Try it/].map((name) => page.getByRole('button', { name }));
    for (;;) {
      await yes.or(next).waitFor();
      await look('step');
      if (await next.isVisible()) {
        await next.click();
        continue;
      }
      const expected = await page.locator('#finder .expected').evaluate(({ image }) => image);
      if (digest(panel.glass()) === digest(expected)) break;
      await press(page, 'Nothing changed');
    }
    await yes.click();
    await look('found');
    await press(page, 'Done');
    expect(await page.locator('.chosen-panel').innerText()).toContain('600 × 448');
    // The wrong candidates break this chip's rules, but none may program it.
    expect(panel.violations.splice(0).map(({ kind }) => kind)).not.toContain('irreversible');
  });
});
