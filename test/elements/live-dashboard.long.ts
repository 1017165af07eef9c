// examples/live-dashboard, as it is, for a simulated day on the simulator and an hour on the Pico.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { siteWith, useBrowser } from '../package/browser.js';
import { launchWithDevices, RIG_RUNS_HERE } from '../rigs/chromium/index.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';
import { fakeTimers } from './fake-timers.js';
import { useBundle } from './site.js';

const PANEL = 'gdem0266t90';
const MINUTE = 60_000;
const MIDNIGHT = Date.UTC(2026, 0, 1);
/** A real photograph for the hour, where there is one, since the example's own is rendered. */
const PHOTOGRAPH = new URL('../../../shared/pictures/coffee.png', import.meta.url);
const folders = {
  '/node_modules/epaper-panel/dist/bundle/': useBundle(),
  '/': 'examples/live-dashboard',
};
const files = existsSync(PHOTOGRAPH) ? { '/photo.jpg': readFileSync(PHOTOGRAPH) } : {};
const visit = useBrowser();

/** Runs in the page, before its own scripts. */
function instrument(fakeTimers, midnight) {
  window.advance = fakeTimers((object, name, value) => (object[name] = value));
  window.Date = class extends Date {
    static now = () => midnight + performance.now();
    constructor(time = midnight + performance.now()) {
      super(time);
    }
  };
  window.log = [];
  for (const type of ['epaper-done', 'epaper-error', 'epaper-warning']) {
    addEventListener(type, ({ detail }) => log.push(detail.mode ?? detail.error?.code ?? type));
  }
  window.next = (...types) =>
    new Promise((resolve) => {
      const listening = new AbortController();
      const hear = () => resolve(listening.abort());
      for (const type of types) addEventListener(type, hear, { signal: listening.signal });
    });
  /** The preview, and where the clock's characters lie in the upright picture. */
  window.readPreview = () => {
    const box = document.querySelector('[slot=picture]').getBoundingClientRect();
    const clock = document.querySelector('time');
    const { x, y, width, height } = clock.getBoundingClientRect();
    const { image } = document.querySelector('epaper-panel');
    return { inks: image.inks.join(''), clock: { x: x - box.x, y: y - box.y, width, height } };
  };
}

async function openDashboard(page, url) {
  await page.addInitScript(`(${instrument})(${fakeTimers}, ${MIDNIGHT})`);
  await page.goto(url);
}

/** Judges each minute's glass by what it shows, knowing nothing of fonts or dithering. */
function glassChecker() {
  const digits = new Map();
  let photograph;
  return function check(minute, inks, { clock, inks: preview }) {
    const time = new Date(minute * MINUTE).toISOString().slice(11, 16);
    expect(inks === preview, `at ${time} the glass equals the preview`).toBe(true);
    // The upright picture lies turned clockwise on the 152 × 296 panel.
    const columns = (from, to, top = 0, bottom = 152) =>
      Array.from({ length: Math.round(to) - Math.round(from) }, (_, at) => {
        const row = (Math.round(from) + at) * 152;
        return inks.slice(row + 152 - bottom, row + 152 - top);
      }).join('');

    const cell = (clock.width - 16) / 5;
    [...time].forEach((digit, at) => {
      const left = clock.x + 8 + at * cell;
      const shape = `${at} ${columns(left + 1, left + cell - 1, Math.ceil(clock.y) + 1)}`;
      // One shape for each digit in each place, and one digit for each shape.
      for (const [key, value] of [
        [`${at}=${digit}`, shape],
        [shape, digit],
      ]) {
        if (!digits.has(key)) digits.set(key, value);
        expect(digits.get(key) === value, `at ${time} place ${at} shows ${digit}`).toBe(true);
      }
    });

    const around = columns(0, clock.x - 16) + columns(0, 296, 0, Math.floor(clock.y) - 16);
    photograph ??= around;
    expect(around === photograph, `at ${time} the photograph has not changed`).toBe(true);
    expect(around.match(/01/g).length, 'the photograph is dithered').toBeGreaterThan(2000);
  };
}

async function memoryOf(page) {
  const devTools = await page.context().newCDPSession(page);
  for (let round = 0; round < 3; round++) await devTools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize, embedderHeapUsedSize } =
    await devTools.send('Runtime.getHeapUsage');
  const counters = await devTools.send('Memory.getDOMCounters');
  await devTools.detach();
  return { bytes: usedSize + backingStorageSize + embedderHeapUsedSize, ...counters };
}

/**
 * One leaked frame a minute would add 45 kB a minute. What does grow, by under 1 kB a minute, is
 * compiled code and the record of requests that DevTools keeps for Playwright.
 */
function expectFlat(before, after, mostBytes) {
  console.log('Memory', before, after);
  expect(after.bytes - before.bytes).toBeLessThan(mostBytes);
  for (const count of ['documents', 'nodes', 'jsEventListeners']) {
    expect(after[count], count).toBeLessThanOrEqual(before[count] * 1.1 + 2);
  }
}

describe('a clock over a photograph', () => {
  it('is right after every minute of a day on the simulator', async () => {
    const site = await siteWith({ folders });
    const { page, problems } = await visit('about:blank', { timezoneId: 'UTC' });
    // In step with the page's clock, so that the panel's rest and sleep take their real time.
    await page.addInitScript(() =>
      document.addEventListener('readystatechange', () => {
        const element = document.querySelector('epaper-panel');
        if (element) element.simulatorOptions = { speed: 1 };
      }),
    );
    await openDashboard(page, site.url);
    const check = glassChecker();
    const modes = [];
    let early;
    for (let minute = 0; minute < 24 * 60; minute++) {
      const seen = await page.evaluate(async (minute) => {
        const element = document.querySelector('epaper-panel');
        const previewed =
          minute || !element.image ? next('epaper-preview', 'epaper-error') : undefined;
        if (minute) advance(minute * 60_000 - performance.now());
        await previewed;
        const { port1, port2 } = new MessageChannel();
        while (element.busy) {
          if (element.simulation) advance(50);
          await new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(0)));
        }
        port1.close();
        const { glass, simulation } = element;
        const { highVoltage, violations } = simulation.panel;
        if (minute === 12 * 60) simulation.unplug();
        return {
          ...readPreview(),
          glass: glass.image.inks.join(''),
          highVoltage,
          violations,
          log: log.splice(0),
        };
      }, minute);
      check(minute, seen.glass, seen);
      expect([minute, seen.highVoltage, seen.violations]).toEqual([minute, false, []]);
      modes.push(...seen.log);
      if (minute === 120) early = await memoryOf(page);
    }
    expectFlat(early, await memoryOf(page), 2_000_000);
    // A full refresh in every six, counted afresh after the unplug.
    const expected = modes.map((_, minute) =>
      (minute > 720 ? minute - 721 : minute) % 6 ? 'partial' : 'full',
    );
    expect([modes.length, modes, problems]).toEqual([24 * 60, expected, []]);
  });

  it.skipIf(!RIG_RUNS_HERE)(
    'is right after every minute of an hour on the emulated Pico',
    async () => {
      const site = await siteWith({ folders, files });
      const { pico, panel } = await picoWithPanel(PANEL, { speed: 1 });
      const rig = await launchWithDevices(site.url, [pico.usb], { timezoneId: 'UTC' });
      onTestFinished(() => rig.close().then(() => pico.unplug()));
      let cable = await rig.plug(pico.usb);
      const page = await rig.context.newPage();
      await openDashboard(page, site.url);

      /** Waits for the one send that is due, and returns its mode or its error's code. */
      const outcome = () =>
        page.evaluate(async () => {
          if (!log.length) await next('epaper-done', 'epaper-error');
          return log.shift();
        });
      const check = glassChecker();
      const modes = [];
      let early;
      for (let minute = 0; minute < 60; minute++) {
        // In steps, so that the page's pings reach the firmware in time.
        for (let second = 0; minute && second < 60; second++) {
          await pico.advance(1000);
          expect(panel.highVoltage).toBe(false);
          await page.evaluate(() => advance(1000));
        }
        if (minute === 31) {
          expect(await outcome()).toBe('disconnected');
          await pico.plug();
          cable = await rig.plug(pico.usb);
        }
        modes.push(await outcome());
        check(minute, panel.glass().inks.join(''), await page.evaluate(() => readPreview()));
        if (minute === 15) early = await memoryOf(page);
        if (minute === 30) {
          cable.cut();
          cable.remove();
          pico.unplug();
        }
      }
      expectFlat(early, await memoryOf(page), 1_000_000);
      const expected = modes.map((_, minute) =>
        (minute > 30 ? minute - 31 : minute) % 6 ? 'partial' : 'full',
      );
      expect([modes, panel.violations, pico.violations]).toEqual([expected, [], []]);
    },
  );
});
