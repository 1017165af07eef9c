import { it } from 'vitest';
import { panels } from '../../../src/index.js';
import { expectDrawn, expectFaultsNamed } from './variations.js';

it.each(panels.map((panel, at) => [panel.id, panel, 1000 + at]))(
  '%s is drawn on chips that differ at random, and faults are named',
  async (_, panel, seed) => {
    await expectDrawn(panel, { seed, numRuns: 12 });
    await expectFaultsNamed(panel, { seed, numRuns: 24 });
  },
);
