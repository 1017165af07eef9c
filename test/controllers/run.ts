import { planRefresh } from '../../src/controllers/index.js';
import { delay, waitForIdle } from '../../src/core/program.js';
import { paletteFor } from '../../src/core/panel.js';

export const WAKE = [{ op: 'power', on: true }, delay(20), { op: 'reset', lowMs: 2 }, delay(20)];

/** Runs one refresh on a simulation, from a cold chip whose RAM holds noise. */
export async function refreshFromCold(simulation, panel, request) {
  const { load, refresh, powerDown } = planRefresh(panel, request);
  const spi = { hz: 4_000_000, threeWire: false, selectPerByte: !!panel.limits.selectPerByte };
  await simulation.bridge.run(
    [
      ...WAKE,
      waitForIdle(panel.busyLevel, 20),
      ...load,
      ...refresh,
      ...powerDown,
      { op: 'power', on: false },
      delay(1000),
    ],
    { spi },
  );
}

/** Every ink everywhere, with no symmetry and no repetition, so that any slip shows. */
export function speckles(panel, mode = 'full', seed = 1) {
  const { width, height } = panel;
  const count = paletteFor(panel, mode).length;
  const inks = new Uint8Array(width * height);
  for (let at = 0, state = seed; at < inks.length; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    inks[at] = (state >>> 16) % count;
  }
  return { width, height, inks };
}

export function countDifferent(a: Uint8Array, b: Uint8Array): number {
  let count = Math.abs(a.length - b.length);
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) count++;
  return count;
}
