// A clock over a photograph, shown once a minute.
import { expect } from 'vitest';
import { WHITE, paint, scenery } from '../../picture/paint.js';
import { onSimulator } from '../setup.js';

const SIDE = 152;
const around = (margin) => (x, y) =>
  x >= 40 - margin && x < 106 + margin && y >= 50 - margin && y < 70 + margin;
const placeOf = (at) => [at % SIDE, Math.floor(at / SIDE)];

/** Each bar is one bit of the minute. */
function clockAt(minute) {
  const isLit = (x, y) => around(0)(x, y) && x % 6 < 3 && (minute >> ((x - 40) / 6)) & 1;
  return paint(SIDE, SIDE, (x, y) => (isLit(x, y) ? WHITE : scenery(x, y).map((part) => part / 2)));
}

/** The photograph stands still throughout, and has its tone again where the clock was. */
export async function expectSteadyPhotograph(minutes) {
  const { display, sim } = onSimulator('gdew0154t8');
  const show = async (minute) => {
    await sim.advance(60_000);
    await display.show(clockAt(minute));
    return sim.glass().inks.slice();
  };
  const first = await show(0);
  for (let minute = 1; minute <= minutes; minute++) {
    const moved = [...(await show(minute)).entries()].filter(([at, ink]) => ink !== first[at]);
    expect(moved.length).toBeGreaterThan(0);
    expect(moved.filter(([at]) => !around(16)(...placeOf(at)))).toEqual([]);
  }
  const whiteOf = (inks) => {
    const near = inks.filter((_, at) => around(8)(...placeOf(at)));
    return near.reduce((sum, ink) => sum + ink) / near.length;
  };
  expect(Math.abs(whiteOf(await show(0)) - whiteOf(first))).toBeLessThan(0.01);
}
