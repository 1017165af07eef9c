import { describe, expect, it } from 'vitest';
import { getPanel, panels } from '../../src/index.js';
import { resetOf, traces } from '../traces/index.js';

/**
 * These GxEPD2 classes wake a sleeping chip with a reset of their own, as their sources show. The
 * traces start from power-on, and so have only the library's general one.
 */
const AFTER_SLEEP = {
  gdeh0576t81: { lowMs: 10 },
  gdem075f52: { highMs: 20 },
  gdep073e01: { highMs: 50, lowMs: 20 },
  gdey029f51h: { highMs: 20 },
  gdey0420f51: { highMs: 20 },
  gdey0579f51: { highMs: 20 },
  gdey073d46: { highMs: 50, lowMs: 20 },
  gdey116f51: { highMs: 20 },
};

const duration = ({ highMs, lowMs }) => highMs + lowMs;

/** The quickest timing of the drivers written for this very panel, with its maker's pulses. */
function provenReset(panel) {
  const own = traces.filter((trace) => getPanel(trace.panel) === panel && !trace.borrowedFrom);
  const [quickest] = own.map(resetOf).sort((a, b) => duration(a) - duration(b));
  const makers = own.filter((trace) => !trace.source.includes('GxEPD2'));
  const pulses = Math.max(1, ...makers.map((trace) => resetOf(trace).pulses));
  return { ...quickest, pulses, ...AFTER_SLEEP[panel.id] };
}

describe('the reset', () => {
  it('of each panel is that of its traces', () => {
    const byId = (reset) => Object.fromEntries(panels.map((panel) => [panel.id, reset(panel)]));
    expect(byId((panel) => panel.reset)).toEqual(byId(provenReset));
  });

  it.each([
    ['gdew0154i9fc', 10, 10, 3],
    ['waveshare-2in9d', 20, 5, 3],
    ['waveshare-4in2', 10, 2, 3],
    ['waveshare-5in79', 200, 1, 1],
    ['gdew075z09', 10, 2, 1],
  ])('of %s is %i ms high and %i ms low, %i times', (id, highMs, lowMs, pulses) => {
    expect(getPanel(id).reset).toEqual({ highMs, lowMs, pulses });
  });
});
