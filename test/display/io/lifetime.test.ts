// Calls that are cut short at any moment, and what is left running behind them.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Display, EpaperError } from '../../../src/index.js';
import { failure } from '../../common.js';
import { drained, onSimulator, stripes, wrongPixels } from '../setup.js';

const id = 'gdew0154t8';
const HOUR_MS = 3_600_000;
const lost = () => new EpaperError('link-error', 'A frame was lost.');

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

it('aborts a waiting call without waiting for the one ahead of it', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const { display, sim } = onSimulator(id, { before: () => held });
  const stop = new AbortController();
  const first = display.show(stripes(id));
  const second = display.clear({ signal: stop.signal, force: true });
  stop.abort();
  expect(await failure(second)).toMatchObject({ code: 'aborted', glass: 'unchanged' });
  release();
  await first;
  await display.close();
  expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
});

it('closes while a picture never arrives', async () => {
  const fetching = new Promise((resolve) => {
    vi.stubGlobal('fetch', () => new Promise(() => resolve(undefined)));
  });
  vi.stubGlobal('createImageBitmap', () => undefined);
  vi.stubGlobal('OffscreenCanvas', class {});
  const { display } = onSimulator(id);
  const shown = failure(display.show('data:,'));
  await fetching;
  await display.close();
  expect((await shown).code).toBe('aborted');
});

it.each([0, 1, 2, 3, 4, 5, 6, 7, 8])(
  'leaves high voltage off when program %d of a diagnosis is lost',
  async (at) => {
    const before = (_, index) => index === at && Promise.reject(lost());
    const simulator = { faults: { readsBlocked: true } };
    const { display, sim } = onSimulator(id, { before, simulator });
    expect((await failure(display.diagnose())).code).toBe('link-error');
    expect(sim.panel.highVoltage).toBe(false);
  },
);

it('powers down after a raw program whose deep sleep the chip ignores', async () => {
  const { display, sim } = onSimulator(id);
  const { chip } = display;
  await chip.run([chip.command('powerOn'), chip.wait(), chip.command('deepSleep', 0)]);
  expect([sim.panel.highVoltage, sim.panel.asleep]).toEqual([false, true]);
});

describe('a refresh that BUSY does not show', () => {
  async function unseen() {
    const before = (_, index) => index === 3 && bench.sim.setFaults({ busyStuckHigh: true });
    const bench = onSimulator(id, { before });
    expect((await failure(bench.display.show(stripes(id)))).code).toBe('no-response');
    return bench;
  }

  it('loses its high voltage when the bridge is closed by itself', async () => {
    const { sim } = await unseen();
    sim.advance(16_000);
    await sim.bridge.close();
    expect([sim.panel.highVoltage, sim.panel.refreshes]).toEqual([false, 1]);
  });

  it('is left to end once the wire is mended', async () => {
    const { display, sim } = await unseen();
    sim.setFaults({});
    await display.show(stripes(id, 1));
    expect(sim.panel.refreshes).toBe(2);
  });

  it('does not delay the report of a missing panel', async () => {
    const { display, sim } = await unseen();
    sim.setFaults({ noPanel: true });
    const started = sim.bridge.now();
    expect((await failure(display.show(stripes(id)))).code).toBe('no-panel');
    expect(sim.bridge.now() - started).toBeLessThan(10_000);
  });
});

it("allows a dead page's refresh twice the longest time, as its own", async () => {
  const before = async (program, index) => {
    if (index !== 3) return;
    await sim.bridge.run(program.slice(0, 1));
    throw new EpaperError('disconnected', 'The page is gone.');
  };
  const simulator = { faults: { refreshHangs: true } };
  const { display, sim, tap } = onSimulator(id, { before, simulator });
  await failure(display.show(stripes(id)));
  const started = sim.bridge.now();
  await new Display(tap, id).readTemperature();
  expect(sim.bridge.now() - started).toBeGreaterThanOrEqual(2 * display.panel.refreshMs.full);
});

describe('the daily refresh', () => {
  async function shown(options = {}) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const bench = onSimulator(id, { dailyRefresh: true, ...options });
    await bench.display.show(stripes(id));
    const refreshesAfter = async (hours, display = bench.display) => {
      bench.sim.advance(hours * HOUR_MS);
      await display.readTemperature();
      return bench.sim.panel.refreshes;
    };
    return { ...bench, refreshesAfter };
  }

  it('is tried again after a failure that left the glass uncertain', async () => {
    const onDailyRefreshError = vi.fn();
    const { display, sim, refreshesAfter } = await shown({ onDailyRefreshError });
    sim.setFaults({ refreshHangs: true });
    expect([await refreshesAfter(24), display.image]).toEqual([1, undefined]);
    expect(onDailyRefreshError).toHaveBeenCalledOnce();
    sim.setFaults({});
    expect(await refreshesAfter(1)).toBe(2);
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
  });

  it('passes to a new display, even before the old one has closed', async () => {
    const { display, tap, refreshesAfter } = await shown();
    void display.close({ keepBridge: true });
    expect(await refreshesAfter(24, new Display(tap, id, { dailyRefresh: true }))).toBe(2);
  });

  it('is not turned off by another display on the bridge', async () => {
    const { tap, refreshesAfter } = await shown();
    expect(await refreshesAfter(24, new Display(tap, id))).toBe(2);
  });

  it('ends with an unplug in its course', async () => {
    const onDailyRefreshError = vi.fn();
    const before = (_, index) => index === 5 && sim.unplug();
    const { sim, tap } = await shown({ before, onDailyRefreshError });
    await vi.advanceTimersByTimeAsync(24 * HOUR_MS);
    await drained(tap);
    expect(onDailyRefreshError).toHaveBeenCalledOnce();
    expect(vi.getTimerCount()).toBe(0);
  });
});

it('does not let auto pick borrowed greys for a region over greys', async () => {
  const { display } = onSimulator('gdem0266t90');
  await display.show(stripes('gdem0266t90', 0, 'grey4'), { mode: 'grey4' });
  const region = { x: 0, y: 0, width: 4, height: 2 };
  const black = { width: 4, height: 2, inks: new Uint8Array(8) };
  expect((await failure(display.show(black, { region }))).code).toBe('unsupported');
  expect((await display.show(black, { region, mode: 'grey4' })).mode).toBe('grey4');
});

it('turns the high voltage off after an abort during a power-on that BUSY does not show', async () => {
  const simulator = { faults: { busyStuckHigh: true } };
  const { display, sim } = onSimulator('gdew0154i9fc', { simulator });
  const stop = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && stop.abort();
  expect((await failure(display.clear({ signal: stop.signal, onProgress }))).code).toBe('aborted');
  sim.advance(1000);
  expect(sim.panel.highVoltage).toBe(false);
});

it.each([
  [
    'an abort',
    (display) => {
      const stop = new AbortController();
      const onProgress = ({ stage }) => stage === 'waking' && stop.abort();
      return display.clear({ signal: stop.signal, onProgress });
    },
  ],
  ['a read', (display) => display.readTemperature()],
  ['a raw program', (display) => display.chip.run([])],
])('sends no power-down that DC stuck low would turn into a refresh, after %s', async (_, call) => {
  const { display, sim } = onSimulator('waveshare-2in9', {
    simulator: { faults: { dcStuckLow: true } },
  });
  expect((await failure(call(display))).code).toBe('miswired');
  sim.advance(10_000);
  expect(sim.panel.refreshes).toBe(0);
});
