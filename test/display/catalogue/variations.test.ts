import { expect, it } from 'vitest';
import { panels } from '../../../src/index.js';
import { ONE_OF_EACH_CHIP } from '../../panels/samples.js';
import { onSimulator, stripes, wrongPixels } from '../setup.js';
import { expectDrawn, expectFaultsNamed } from './variations.js';

it.each(panels.map((panel, seed) => [panel.id, panel, seed]))(
  '%s is drawn on a chip that differs at random',
  (_, panel, seed) => expectDrawn(panel, { seed, numRuns: 1 }),
);

it.each(ONE_OF_EACH_CHIP.map((panel, seed) => [panel.id, panel, seed]))(
  'a fault of %s is named on such a chip',
  (_, panel, seed) => expectFaultsNamed(panel, { seed, numRuns: 2 }),
);

it.each([
  ['gdew0154t8', 8],
  ['gdew075z09', 8],
  ['gdey0266f51h', 12.5],
])('%s is given the time that %d Hz takes', async (id, frameRateHz) => {
  const { display, sim } = onSimulator(id, { settings: { frameRateHz } });
  const { durationMs } = await display.show(stripes(id));
  expect(durationMs).toBeGreaterThan(3 * display.panel.refreshMs.full);
  expect([wrongPixels(sim.glass(), stripes(id)), sim.violations]).toEqual([0, []]);
});

it('a sensor that hangs is unknown, and costs its wait only once', async () => {
  const { display } = onSimulator('gdem0266t90', {
    simulator: { variations: { readsHang: true } },
  });
  const [first, second] = [await display.clear(), await display.clear()];
  expect(first.durationMs - second.durationMs).toBeGreaterThan(4000);
  expect([first.temperature, await display.readTemperature()]).toEqual([undefined, undefined]);
});
