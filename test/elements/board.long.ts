// The `board` attribute in real Chromium, against the emulated firmware.
import { describe, expect, it, onTestFinished } from 'vitest';
import { getBoard } from '../../src/index.js';
import { siteWith } from '../package/browser.js';
import { HANG_MS } from '../page/user.js';
import { launchWithDevices, RIG_RUNS_HERE } from '../rigs/chromium/index.js';
import { picoWithPanel, release1Uf2 } from '../rigs/rp2040/index.js';
import { useBundle } from './site.js';

const board = 'badger-2040';
const folders = { '/bundle/': useBundle() };
const PAGE = `<!doctype html><script type="module" src="/bundle/epaper-panel.js"></script>
  <epaper-panel board="${board}" src="badge.png" auto-connect></epaper-panel>`;

async function openOnBadger(options) {
  const site = await siteWith({ folders, files: { '/index.html': PAGE } });
  const { pico, panel } = await picoWithPanel(getBoard(board).panel, {
    board,
    speed: 1,
    ...options,
  });
  const rig = await launchWithDevices(site.url, [pico.usb]);
  onTestFinished(() => rig.close().then(() => pico.unplug()));
  await rig.plug(pico.usb);
  const page = await rig.context.newPage();
  page.setDefaultTimeout(HANG_MS);
  await page.goto(site.url);
  return { panel, element: page.locator('epaper-panel') };
}

describe.skipIf(!RIG_RUNS_HERE)('<epaper-panel board="badger-2040">', () => {
  it("draws on the board's own panel, through its own pins", async () => {
    const { panel, element } = await openOnBadger();
    const inks = await element.evaluate(
      async (host) => (await host.send(), host.image.inks.join('')),
    );
    expect(inks).toMatch(/01/);
    expect([panel.glass().inks.join('') === inks, panel.violations]).toEqual([true, []]);
  });

  it('says that the first firmware is too old for it', async () => {
    const { element } = await openOnBadger({ uf2: release1Uf2() });
    await element.getByRole('alert').filter({ hasText: 'firmware' }).waitFor();
    const codeAfterNewPicture = await element.evaluate(async (host) => {
      host.invert = true;
      await new Promise((resolve) => host.addEventListener('epaper-preview', resolve));
      return host.error?.code;
    });
    expect(codeAfterNewPicture).toBe('firmware-version');
  });
});
