import { expect, it } from 'vitest';
import { DEFAULTS } from '../../demo/settings.js';
import { getPanel, isSafeToTry } from '../../src/index.js';
import { findPanel } from './finding.js';

it.each(['depg0290bs', 'waveshare-2in9d'])(
  'finds %s among its look-alikes, and tries none of the other BUSY level',
  async (id) => {
    const real = getPanel(id);
    const { finder, tried, harm } = await findPanel(real);
    expect([finder.step, harm]).toEqual(['found', []]);
    expect(new Set(tried.map(({ busyLevel }) => busyLevel))).toEqual(new Set([real.busyLevel]));
  },
);

it('goes by the marking, and ignores one that is not listed', async () => {
  const real = getPanel('depg0290bs');
  const { tried } = await findPanel(real, { clues: { marking: 'DEPG0290BS' } });
  expect(tried).toEqual([real]);
  const { finder } = await findPanel(real, { clues: { marking: 'QQQ-123' } });
  expect([finder.candidates.isMarkingUnknown, finder.step]).toEqual([true, 'found']);
});

it('draws nothing on a panel that does not answer, and returns to the earlier choice', async () => {
  const faults = { noPanel: true };
  const { finder, tried, library } = await findPanel(getPanel('depg0290bs'), { faults });
  expect([finder.step, tried]).toEqual(['none', []]);
  expect(finder.fault.findings.map(({ code }) => code)).toContain('no-panel');
  finder.reset();
  expect(library.panel.id).toBe(DEFAULTS.panel);
});

it('ends with a history for the report when no candidate fits', async () => {
  const clues = { inches: 1.02 };
  const { finder, tried } = await findPanel(getPanel('gdew0154t8'), { clues });
  expect(finder.step).toBe('none');
  expect(finder.history.join()).toContain(tried[0].id);
});

it('takes a panel for unsafe if its commands would program a chip that may be there', () => {
  const [uc8151, jd79667, ssd1680] = ['gdew0154t8', 'gdey0266f51h', 'gdem0266t90'].map(getPanel);
  // Opcode 91 opens a window on a UC8151, and programs a JD79667.
  const { full } = uc8151.recipes;
  const windowed = { ...uc8151, recipes: { full: { ...full, init: ['partialIn', ...full.init] } } };
  expect(isSafeToTry(windowed, [uc8151])).toBe(true);
  expect(isSafeToTry(uc8151, [uc8151, jd79667])).toBe(true);
  expect(isSafeToTry(windowed, [uc8151, jd79667])).toBe(false);
  expect(isSafeToTry(uc8151, [ssd1680])).toBe(false);
});
