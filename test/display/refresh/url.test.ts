import { expect, it, onTestFinished } from 'vitest';
import { startChromium } from '../../picture/in-chromium.js';

const bar = (width) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="152" height="296"><rect width="${width}" height="10"/></svg>`;

it('show(url) sees past the HTTP cache, sends nothing unchanged, and survives a failed fetch', async () => {
  const rig = await startChromium();
  onTestFinished(() => rig.close());
  const page = await rig.open();
  await page.evaluate(() => {
    globalThis.sim = simulate('gdem0266t90');
    globalThis.display = new Display(sim.bridge, 'gdem0266t90');
  });
  const showWhenServed = (file) => {
    rig.files.set('/bar.svg', file);
    return page.evaluate(async () => {
      const result = await display
        .show('/bar.svg?cache-control=max-age=3600')
        .catch((error) => error);
      const black = sim.glass().inks.filter((ink) => ink === 0).length;
      return [result.mode ?? result.code, sim.panel.refreshes, black];
    });
  };
  expect(await showWhenServed(bar(20))).toEqual(['full', 1, 200]);
  expect(await showWhenServed(bar(20))).toEqual(['unchanged', 1, 200]);
  expect(await showWhenServed(bar(30))).toEqual(['partial', 2, 300]);
  expect(await showWhenServed(undefined)).toEqual(['picture-unreachable', 2, 300]);
  expect(await showWhenServed(bar(40))).toEqual(['partial', 3, 400]);
});
