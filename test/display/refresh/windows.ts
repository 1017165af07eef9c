// What standby.test.ts runs on a sample of the panels, and standby.long.ts on them all.
import { expect } from 'vitest';
import { panels, paletteFor } from '../../../src/index.js';
import { countDifferent, speckles } from '../../common.js';
import { onSimulator } from '../setup.js';

export const WITH_PARTIAL = panels.filter((panel) => panel.modes.includes('partial'));

/** The same picture with black and white exchanged in the squares at these corners. */
export function withSquares(image, ...corners) {
  const inks = image.inks.slice();
  for (const [left, top, size = 40] of corners) {
    for (let y = top; y < top + size; y++) {
      for (let x = left; x < left + size; x++) inks[y * image.width + x] ^= 1;
    }
  }
  return { ...image, inks };
}

/** A display that stays awake. `show` checks the glass, and tells what went over the wire. */
export function keptAwake(panel, options = {}) {
  const setup = onSimulator(panel, { keepAwakeMs: 60_000, fullRefreshAfter: 99, ...options });
  const { display, sim, programs } = setup;
  async function show(image, showOptions = {}) {
    programs.length = 0;
    const drivenBefore = sim.panel.drivenPixels;
    const result = await display.show(image, { force: true, ...showOptions });
    expect(countDifferent(sim.glass().inks, image.inks), 'wrong pixels').toBe(0);
    expect(sim.panel.highVoltage).toBe(false);
    const steps = programs.flat();
    const size = ({ op, data, length }) =>
      ({ command: 1 + data?.length, read: 1 + length })[op] ?? 0;
    return {
      ...result,
      bytes: steps.reduce((sum, step) => sum + size(step), 0),
      wasReset: steps.some(({ op }) => op === 'reset'),
      driven: sim.panel.drivenPixels - drivenBefore,
    };
  }
  return {
    ...setup,
    show,
    base: { ...speckles(display.panel, 'partial'), palette: paletteFor(display.panel) },
  };
}

export async function sendsOnlyTheChange(panel, simulator = {}) {
  const { show, sim, base, display } = keptAwake(panel, { simulator });
  const { width, height, recipes } = panel;
  await show(base);
  const [middle, end] = [
    [(width >> 1) - 21, (height >> 1) - 19],
    [width - 40, height - 40],
  ];
  let image = base;
  // The third change undoes the first, which a stale old picture would get wrong.
  for (const corner of [middle, end, middle, [0, 0]]) {
    image = withSquares(image, corner);
    const { bytes, driven, ...sent } = await show(image, { mode: 'partial' });
    expect(sent).toMatchObject({ mode: 'partial', wasReset: false });
    expect(bytes).toBeLessThanOrEqual(1500);
    if (recipes.partial.planes.some((plane) => plane.previous)) expect(driven).toBe(40 * 40);
    expect(sim.panel.asleep).toBe(false);
  }
  await show(withSquares(image, [1, 1, 9], [width - 10, height - 10, 9]), { mode: 'partial' });
  await display.close({ keepBridge: true });
  expect(sim.panel).toMatchObject({ asleep: true, violations: [] });
}
