import { expect, it } from 'vitest';
import { onSimulator } from '../setup.js';

it.each([
  ['gdem0266t90', 'waveshare-2in66b', 'late'],
  ['waveshare-2in13-v4', 'waveshare-2in13b-v4', 'late'],
  ['waveshare-2in66b', 'gdem0266t90', 'early'],
  ['waveshare-7in5b-v2', 'waveshare-7in5-v2', 'early'],
  ['waveshare-7in5', 'waveshare-7in5-v2', 'chip'],
  ['gdew075z09', 'waveshare-7in5b-v2', 'chip'],
])('%s, chosen for a %s, is left to finish and reported as %s', async (chosen, panel, reason) => {
  const { display, sim } = onSimulator(chosen, { simulator: { panel } });
  const { mismatch } = await display.showTestCard();
  expect(mismatch).toMatchObject({ reason, panels: expect.arrayContaining([panel]) });
  expect(sim.panel.refreshes).toBe(1);
  expect(sim.violations.map(({ kind }) => kind)).not.toContain('interrupted');
  const finding = { code: 'look-alike', certain: reason === 'chip', panels: mismatch.panels };
  expect(await display.diagnose()).toMatchObject({ healthy: false, findings: [finding] });
});

it('the diagnosis knows a 7.5-inch V2 from a V1 before any refresh', async () => {
  const { display } = onSimulator('waveshare-7in5', { simulator: { panel: 'waveshare-7in5-v2' } });
  const [finding] = (await display.diagnose()).findings;
  expect(finding.message).toContain('UC8179');
  expect(finding.panels).toContain('waveshare-7in5-v2');
});

it('a fixed wait is not taken for the time of the refresh', async () => {
  const { display } = onSimulator('gdem0266t90', { busyWired: false });
  expect(await display.clear()).not.toHaveProperty('mismatch');
});
