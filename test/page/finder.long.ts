import { expect, it } from 'vitest';
import { panels } from '../../src/index.js';
import { findPanel } from './finding.js';

it.each(panels.map((panel) => [panel.id, panel]))(
  'finds %s, and harms no chip',
  async (_, real) => {
    const { finder, harm } = await findPanel(real);
    expect([finder.step, harm], finder.history.join('\n')).toEqual(['found', []]);
  },
);
