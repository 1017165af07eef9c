import { afterEach, describe, expect, it, vi } from 'vitest';
import { Display } from '../../../src/index.js';
import { failure } from '../../common.js';
import {
  memoryStorage,
  onSimulator,
  SIX,
  stripes,
  tapped,
  touchedUp,
  wrongPixels,
} from '../setup.js';

const id = 'gdew0154t8';
const DAY_MS = 86_400_000;

afterEach(() => vi.useRealTimers());

describe('the rest between full refreshes', () => {
  it('refuses with the time left, lets partial ones through, and gives way to force', async () => {
    const { display, sim, programs } = onSimulator(id);
    await display.show(stripes(id));
    sim.advance(60_000);
    programs.length = 0;
    const error = await failure(display.show(stripes(id, 1)));
    expect(error).toMatchObject({ code: 'too-soon', glass: 'unchanged', retryInMs: 120_000 });
    expect(error.message).toContain('120 s');
    expect(programs).toEqual([]);
    expect((await display.show(touchedUp(stripes(id)))).mode).toBe('partial');
    expect((await display.show(stripes(id, 1), { force: true })).mode).toBe('full');
    sim.advance(180_000);
    expect((await display.clear()).mode).toBe('full');
  });

  it('holds after a reload', async () => {
    const storage = memoryStorage();
    const { display, sim } = onSimulator(id, { storage });
    await display.show(stripes(id));
    const reloaded = new Display(tapped(sim.bridge).tap, id, { storage });
    expect((await failure(reloaded.clear())).code).toBe('too-soon');
  });

  it('reads version 1 of its record, and is not locked by a clock that was set back', () => {
    const { sim } = onSimulator(id);
    const restAfter = (fullAt) => {
      const record = `{"version":1,"fullAt":${fullAt},"busyUntil":0}`;
      const storage = memoryStorage({ 'epaper-panel:care:gdew0154t8:simulator': record });
      return new Display(tapped(sim.bridge).tap, id, { storage });
    };
    expect(restAfter(sim.bridge.now() - 30_000).restMs()).toBe(150_000);
    const early = restAfter(sim.bridge.now() + DAY_MS);
    expect(early.restMs()).toBe(180_000);
    sim.advance(180_000);
    expect(early.restMs()).toBe(0);
  });

  const blocked = () => {
    throw new Error('blocked');
  };
  it.each([
    ['damaged', { getItem: () => '{"version":1,"fu', setItem: () => undefined }],
    ['blocked', { getItem: blocked, setItem: blocked }],
    ['full', { getItem: () => null, setItem: blocked }],
  ])('holds when storage is %s', async (_, storage) => {
    const { display } = onSimulator(id, { storage });
    await display.show(stripes(id));
    expect((await failure(display.clear())).code).toBe('too-soon');
  });
});

describe.each(SIX)('%s', (panel) => {
  it.each([-5, 55])('refuses to refresh at %d °C unless forced', async (temperature) => {
    const { display, sim } = onSimulator(panel, { simulator: { temperature } });
    const error = await failure(display.show(stripes(panel)));
    expect(error).toMatchObject({ code: 'temperature', glass: 'unchanged' });
    expect(error.message).toContain(`${temperature} °C`);
    expect([sim.panel.refreshes, sim.panel.asleep, sim.violations]).toEqual([0, true, []]);
    expect((await display.show(stripes(panel), { force: true })).temperature).toBe(temperature);
  });
});

it('cleans with black, a rest and white', async () => {
  const { display, sim } = onSimulator(id);
  const seen = [];
  const onProgress = ({ stage }) => stage === 'resting' && seen.push(new Set(sim.glass().inks));
  const { durationMs } = await display.clean({ onProgress });
  expect(seen).toEqual([new Set([0])]);
  expect(durationMs).toBeGreaterThan(180_000);
  expect([new Set(sim.glass().inks), sim.panel.refreshes, sim.violations]).toEqual([
    new Set([1]),
    2,
    [],
  ]);
});

it.each([false, true])(
  'draws the picture again after 24 h only when asked (%s)',
  async (dailyRefresh) => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const { display, sim } = onSimulator(id, { dailyRefresh });
    await display.show(stripes(id));
    const refreshesAfter = async (ms) => {
      await vi.advanceTimersByTimeAsync(ms);
      await display.readTemperature();
      return sim.panel.refreshes;
    };
    expect(await refreshesAfter(DAY_MS - 60_000)).toBe(1);
    expect(await refreshesAfter(60_000)).toBe(dailyRefresh ? 2 : 1);
    expect(await refreshesAfter(DAY_MS)).toBe(dailyRefresh ? 3 : 1);
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
    await display.close();
    expect(vi.getTimerCount()).toBe(0);
  },
);

describe('a run of partial refreshes', () => {
  async function modesOf(pictures, options = {}, showOptions = {}) {
    const { display, sim } = onSimulator(id, { fullRefreshAfter: 2, ...options });
    const modes = [];
    for (const picture of pictures) {
      modes.push((await display.show(picture, showOptions)).mode[0]);
      expect(wrongPixels(sim.glass(), picture)).toBe(0);
      sim.advance(40_000);
    }
    return modes.join('');
  }
  const small = (count) =>
    Array.from({ length: count }, (_, at) => touchedUp(stripes(id), 50 * at));

  it('goes on in auto until the panel has rested for the full one', async () => {
    expect(await modesOf(small(7))).toBe('fppppfp');
  });

  it('takes in a large change during the rest, and makes up for it afterwards', async () => {
    const large = [0, 50, 100, 150].map((at) => touchedUp(stripes(id, 1), at));
    expect(await modesOf([...small(2), ...large], { fullRefreshAfter: 100 })).toBe('fppppf');
  });

  it('that is asked for has a full one now and then only with limitPartials', async () => {
    const pictures = [0, 1, 0, 1, 0, 1, 1].map((variant) => stripes(id, variant));
    expect(await modesOf(pictures, {}, { mode: 'partial' })).toBe('fpppppp');
    expect(await modesOf(pictures, { limitPartials: true }, { mode: 'partial' })).toBe('fppppfu');
  });
});

it.each([
  [0, {}, '30 3c'],
  [15, {}, '30 3c'],
  [16, {}, '30 3a'],
  [5, { frameRateHz: 100 }, '30 3a'],
])("a UC8159 at %d °C with %j gets its vendor's %s", async (temperature, settings, line) => {
  const { display, sent } = onSimulator('gdew075z09', { simulator: { temperature }, settings });
  expect(await display.clear()).not.toHaveProperty('mismatch');
  expect(sent().filter((each) => each.startsWith('30'))).toEqual([line]);
});
