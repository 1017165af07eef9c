// The built page in real Chromium, through the browser's own navigator.usb and navigator.serial.
import { existsSync, readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { connect, dropFile, HANG_MS, openPage, press, previewInks, send } from '../page/user.js';
import { serveSite } from '../page/site.js';
import { connectionTo } from '../rigs/ch341/connection.js';
import { ch341WithPanel } from '../rigs/ch341/index.js';
import { launchWithDevices, RIG_RUNS_HERE } from '../rigs/chromium/index.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';

const PANEL = 'gdem0266t90';
/** Longer than the firmware waits for a silent host. */
const SILENCE_MS = 6000;
const REFRESH_MS = 8000;
/** UC8151 commands. */
const [DISPLAY_REFRESH, DATA_START_2] = [0x12, 0x13];
const PHOTOGRAPH = new URL('../../../shared/pictures/astronaut.png', import.meta.url);

function ripples() {
  const png = new PNG({ width: 300, height: 400 });
  png.data = png.data.map((_, at) => {
    const [x, y] = [(at >> 2) % 300, Math.floor((at >> 2) / 300)];
    return at % 4 === 3 ? 255 : 128 + 110 * Math.sin(Math.hypot(x - 60, y - 90) / 25);
  });
  return PNG.sync.write(png);
}

const hasPhotograph = existsSync(PHOTOGRAPH);
const picture = hasPhotograph ? readFileSync(PHOTOGRAPH) : ripples();

const BOARDS = {
  async ch341(id = PANEL) {
    const { endpoints, panel, violations } = ch341WithPanel(id, { realTime: true });
    return { usb: connectionTo(endpoints), panel, violations, stop: () => endpoints.unplug() };
  },
  async rp2040(id = PANEL) {
    const { pico, panel } = await picoWithPanel(id, { speed: 1 });
    return {
      usb: pico.usb,
      panel,
      violations: pico.violations,
      stop: () => pico.unplug(),
      advance: (ms) => pico.advance(ms),
    };
  },
};

const ROUTES = [
  { name: 'a CH341A over WebUSB', board: 'ch341', via: 'usb' },
  { name: 'the shipped firmware over WebUSB', board: 'rp2040', via: 'usb' },
  { name: 'the shipped firmware over Web Serial', board: 'rp2040', via: 'serial' },
];

const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: HANG_MS });

describe.skipIf(!RIG_RUNS_HERE)('the page in Chromium', () => {
  let site, rig;

  beforeAll(async () => {
    site = await serveSite();
    const samples = [await BOARDS.ch341(), await BOARDS.rp2040()];
    const granted = samples.map(({ usb }) => usb);
    for (const { stop } of samples) stop();
    rig = await launchWithDevices(site.origin, granted);
    rig.context.setDefaultTimeout(HANG_MS);
  });

  afterAll(async () => {
    await rig?.close();
    await site?.close();
  });

  async function visit(id = PANEL) {
    const page: Page = await rig.context.newPage();
    const uncaught = [];
    page.on('pageerror', (error) => uncaught.push(error));
    onTestFinished(async () => {
      await page.close();
      expect(uncaught).toEqual([]);
    });
    await page.addInitScript((panel) => {
      localStorage.clear();
      localStorage['epaper-panel:page'] = JSON.stringify({ version: 2, panel });
    }, id);
    await openPage(page, site.url);
    await dropFile(page, 'picture.png', picture);
    return page;
  }

  const listed = (page: Page, via: string) =>
    page.evaluate(async (via) => {
      const granted = via === 'usb' ? navigator.usb.getDevices() : navigator.serial.getPorts();
      return (await granted).length;
    }, via);

  /** Resolves once the browser has noticed the device. */
  async function plug(page: Page, { board, via }, id = PANEL) {
    await until(async () => (await listed(page, via)) === 0);
    const hardware = await BOARDS[board](id);
    const port = await rig.plug(hardware.usb);
    onTestFinished(() => [port.cut(), port.remove(), hardware.stop()]);
    await until(() => listed(page, via));
    return { ...hardware, ...port };
  }

  async function expectPictureOn({ panel, violations }, page: Page) {
    const [glass, preview] = [panel.glass(), await previewInks(page)];
    expect([glass.width, glass.height]).toEqual([preview.width, preview.height]);
    expect(glass.inks.filter((ink, at) => ink !== preview.inks[at]).length).toBe(0);
    // Both inks are there in force, so neither side is blank.
    const share = glass.inks.filter(Boolean).length / glass.inks.length;
    expect(Math.min(share, 1 - share)).toBeGreaterThan(0.15);
    expect([...violations, ...panel.violations]).toEqual([]);
    expect([panel.refreshes, panel.highVoltage, panel.asleep]).toEqual([1, false, true]);
  }

  /** Runs `action` when `at` bytes of the picture have reached the panel. */
  function duringPicture({ panel: { pins } }, action: () => void, at = 1000) {
    const shift = pins.shift.bind(pins);
    let count = 0;
    pins.shift = (bytes, hz) => {
      if (count < at && count + bytes.length >= at) action();
      count += bytes.length;
      shift(bytes, hz);
    };
  }

  function onCommand({ pins }, opcode: number, action: () => void) {
    const [set, shift] = [pins.set.bind(pins), pins.shift.bind(pins)];
    let isCommand = false;
    pins.set = (pin, level) => {
      if (pin === 'dc') isCommand = level === 0;
      set(pin, level);
    };
    pins.shift = (bytes, hz) => {
      shift(bytes, hz);
      if (isCommand && bytes[0] === opcode) action();
    };
  }

  describe.each(ROUTES)('with $name', (route) => {
    const subject = hasPhotograph ? 'a photograph' : 'a generated picture';

    it(`names each obstacle and each order of unplug, then puts ${subject} on the glass`, async () => {
      const page = await visit();
      let hardware = await plug(page, route);
      hardware.obstacles.accessDenied = true;
      const remedy = route.via === 'usb' ? /udev\/rules\.d/ : /dialout/;
      await expect(connect(page, route)).rejects.toThrow(remedy);
      Object.assign(hardware.obstacles, { accessDenied: false, heldElsewhere: true });
      await expect(connect(page, route)).rejects.toThrow(/other tab or program/);
      hardware.obstacles.heldElsewhere = false;

      for (const [first, second] of [
        ['cut', 'remove'],
        ['remove', 'cut'],
      ]) {
        await connect(page, route);
        const unplugged = hardware;
        duringPicture(unplugged, unplugged[first]);
        duringPicture(unplugged, unplugged[second], 5500);
        await expect(send(page)).rejects.toThrow(/unplugged/);
        unplugged[second]();
        unplugged.stop();
        hardware = await plug(page, route);
      }
      await connect(page, route);

      const stillConnects = await page.locator('epaper-panel').evaluate(async (element, via) => {
        element.via = via;
        for (let cycle = 0; cycle < 5; cycle++) {
          await element.disconnect();
          if (!(await element.reconnect())) return false;
        }
        return true;
      }, route.via);
      expect(stillConnects).toBe(true);
      await send(page);
      await expectPictureOn(hardware, page);
    });
  });

  describe.each(ROUTES.slice(1))('with $name, a closed tab', (route) => {
    /** Closes the tab in mid-send. The Pico hears nothing more once the panel has `opcode`. */
    async function closeTabAt(opcode: number) {
      // This chip's high voltage is on from before the picture.
      const page = await visit('gdew0154t8');
      const { panel, usb, violations, advance } = await plug(page, route, 'gdew0154t8');
      await connect(page, route);
      const reached = new Promise((resolve) =>
        onCommand(panel, opcode, () => {
          usb.write = async () => ({ status: 'ok' });
          resolve(panel.highVoltage);
        }),
      );
      await press(page, 'Send to the panel');
      expect(await reached).toBe(true);
      await page.close();
      await advance(SILENCE_MS + REFRESH_MS);
      expect([panel.highVoltage, panel.asleep]).toEqual([false, true]);
      expect([...violations, ...panel.violations]).toEqual([]);
      return panel;
    }

    it('leaves the glass alone and no high voltage, if the picture was on its way', async () => {
      expect((await closeTabAt(DATA_START_2)).refreshes).toBe(0);
    });

    it('lets a refresh end, and leaves no high voltage', async () => {
      expect((await closeTabAt(DISPLAY_REFRESH)).refreshes).toBe(1);
    });
  });
});
