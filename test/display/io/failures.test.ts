import { afterEach, describe, expect, it, vi } from 'vitest';
import { Display, EpaperError, getPanel } from '../../../src/index.js';
import { failure } from '../../common.js';
import { drained, onSimulator, SIX, stripes, wrongPixels } from '../setup.js';

afterEach(() => vi.useRealTimers());

async function expectNextShowWorks(display, sim, id) {
  sim.setFaults({});
  sim.violations.length = 0;
  await display.show(stripes(id, 1), { force: true });
  expect(wrongPixels(sim.glass(), stripes(id, 1))).toBe(0);
  expect(sim.violations).toEqual([]);
}

describe.each(SIX)('%s', (id) => {
  const { busyLevel, refreshMs } = getPanel(id);
  const stuckBusy = busyLevel ? 'busyStuckHigh' : 'busyStuckLow';
  const stuckIdle = busyLevel ? 'busyStuckLow' : 'busyStuckHigh';

  it.each([
    ['noPanel', 'no-panel', 'unchanged'],
    ['busyFloating', 'no-panel', 'unchanged'],
    [stuckBusy, 'wrong-panel', 'unchanged'],
    [stuckIdle, 'no-response', 'uncertain'],
    ['csNotWired', 'no-response', 'uncertain'],
    ['dcStuckLow', 'miswired', 'unchanged'],
  ])('names %s as %s within 10 s', async (fault, code, glass) => {
    const { display, sim } = onSimulator(id, { simulator: { faults: { [fault]: true } } });
    const started = sim.bridge.now();
    const error = await failure(display.show(stripes(id)));
    expect(error).toBeInstanceOf(EpaperError);
    expect(error).toMatchObject({ code, glass, fromCheck: code !== 'no-response' });
    expect(sim.bridge.now() - started).toBeLessThan(10_000);
    expect(display.restMs()).toBe(0);
    sim.advance(2 * refreshMs.full);
    await expectNextShowWorks(display, sim, id);
  });

  it('fails without harm when the switch is at 3-wire', async () => {
    const simulator = { faults: { wrongInterfaceSwitch: true } };
    const { display, sim } = onSimulator(id, { simulator });
    // The UC8159 gets its picture ahead of any BUSY pulse, so only its refresh tells.
    const code = getPanel(id).chip === 'UC8159' ? 'no-response' : 'miswired';
    expect((await failure(display.show(stripes(id)))).code).toBe(code);
    expect(sim.violations.map(({ kind }) => kind)).not.toContain('irreversible');
    // A garbled command is only judged when the next one, or a reset, ends it.
    await sim.bridge.run([{ op: 'reset', lowMs: 2 }]);
    await expectNextShowWorks(display, sim, id);
  });

  it('raises no false alarm when it misses a short BUSY pulse', async () => {
    const before = async (program) => {
      if (!program.at(-1).mustStart) return;
      await sim.bridge.run(program);
      throw new EpaperError('no-response', 'Missed.', { step: program.length - 1 });
    };
    const { display, sim } = onSimulator(id, {
      before,
      simulator: { faults: { readsBlocked: true } },
    });
    await display.show(stripes(id));
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
    expect(sim.violations).toEqual([]);
  });

  it('gives a hung refresh its time, or that of its twin, then cuts the high voltage', async () => {
    const { display, sim } = onSimulator(id, { simulator: { faults: { refreshHangs: true } } });
    const started = sim.bridge.now();
    const error = await failure(display.show(stripes(id)));
    expect(error).toMatchObject({ code: 'busy-timeout', glass: 'uncertain', fromCheck: false });
    const twins = (error.panels ?? []).map(getPanel);
    const isMono = getPanel(id).palette.length === 2;
    expect(twins.map(({ palette }) => palette.length)).toEqual(isMono ? [3] : []);
    for (const { name } of twins) expect(error.message).toContain(name);
    const allowedMs = isMono ? 1.5 * twins[0].refreshMs.full : 2 * refreshMs.full;
    expect(Math.floor((sim.bridge.now() - started - allowedMs) / 1000)).toBe(0);
    expect(sim.panel.highVoltage).toBe(false);
    await expectNextShowWorks(display, sim, id);
  });

  it('stops before any command on a panel of the other polarity', async () => {
    const panel = busyLevel ? 'gdey0266f51h' : 'gdem0266t90';
    const { display, sim, sent } = onSimulator(id, { simulator: { panel } });
    const started = sim.bridge.now();
    expect((await failure(display.show(stripes(id)))).code).toBe('wrong-panel');
    expect(sim.bridge.now() - started).toBeLessThan(10_000);
    expect(sent()).toEqual([]);
    expect(sim.violations).toEqual([]);
  });

  it.each(['preparing', 'waking', 'sending'])(
    'powers down after an abort while %s',
    async (when) => {
      const { display, sim } = onSimulator(id);
      const stop = new AbortController();
      const onProgress = ({ stage, fraction }) => stage === when && fraction !== 0 && stop.abort();
      const error = await failure(display.show(stripes(id), { signal: stop.signal, onProgress }));
      expect(error).toMatchObject({ code: 'aborted', glass: 'unchanged' });
      expect([sim.panel.refreshes, sim.panel.highVoltage, sim.violations]).toEqual([0, false, []]);
      await expectNextShowWorks(display, sim, id);
    },
  );

  it('finishes a refresh that is under way, whether aborted or closed', async () => {
    const { display, sim } = onSimulator(id);
    const stop = new AbortController();
    const onProgress = ({ stage }) => {
      if (stage !== 'refreshing') return;
      stop.abort();
      void display.close();
    };
    const first = display.show(stripes(id), { signal: stop.signal, onProgress });
    const waiting = failure(display.clear({ force: true }));
    expect((await first).mode).toBe('full');
    expect((await waiting).code).toBe('aborted');
    await sim.bridge.closed;
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
    expect([sim.panel.asleep, sim.violations]).toEqual([true, []]);
    expect((await failure(display.clear())).code).toBe('disconnected');
  });
});

it('never sends the refresh after a picture that did not arrive', async () => {
  const id = 'gdew0154t8';
  const before = (_, index) => {
    if (index === 2) throw new EpaperError('link-error', 'A frame was damaged.');
  };
  const { display, sim, sent } = onSimulator(id, { before });
  expect(await failure(display.show(stripes(id)))).toMatchObject({
    code: 'link-error',
    glass: 'unchanged',
  });
  expect(sent()).not.toContain('12');
  await expectNextShowWorks(display, sim, id);
});

it('names an unplug in mid-transfer', async () => {
  const id = 'gdew0583z21';
  const { display, sim } = onSimulator(id);
  const onProgress = ({ fraction }) => fraction > 0 && sim.unplug();
  expect(await failure(display.show(stripes(id), { onProgress }))).toMatchObject({
    code: 'disconnected',
    glass: 'unchanged',
  });
});

describe('when only BUSY was broken, the high voltage is turned off later', () => {
  async function unseen() {
    const before = (_, index) => index === 3 && bench.sim.setFaults({ busyStuckHigh: true });
    const bench = onSimulator('gdew0583z21', { before });
    await failure(bench.display.show(stripes('gdew0583z21')));
    return bench;
  }

  it("by the simulator's clock", async () => {
    const { sim, tap } = await unseen();
    const isOnAfter = async (ms) => (sim.advance(ms), await drained(tap), sim.panel.highVoltage);
    expect([await isOnAfter(50_000), await isOnAfter(14_000)]).toEqual([true, false]);
  });

  it("by the host's, which keeps Node running until then", async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const timeouts = vi.spyOn(globalThis, 'setTimeout');
    const { sim, tap } = await unseen();
    expect(timeouts.mock.results.map(({ value }) => value.hasRef())).toEqual([true]);
    timeouts.mockRestore();
    expect(sim.panel.highVoltage).toBe(true);
    await vi.advanceTimersByTimeAsync(64_000);
    await drained(tap);
    expect(sim.panel.highVoltage).toBe(false);
  });
});

it('keeps the step that failed', async () => {
  const id = 'gdew0154t8';
  const { display } = onSimulator(id, { simulator: { faults: { refreshHangs: true } } });
  const { chip } = display;
  const raw = [chip.command('powerOn'), chip.wait(), chip.command('refresh', 0), chip.wait()];
  expect(await failure(chip.run(raw))).toMatchObject({ code: 'busy-timeout', step: 3 });
  const { step } = await failure(display.show(stripes(id)));
  expect(
    display
      .wireLog()
      .match(/failed at step \d+/g)
      .at(-1),
  ).toBe(`failed at step ${step}`);
});

describe('a TypeError is not blamed on the bridge', () => {
  const id = 'gdew0154t8';
  const bug = new TypeError('undefined is not a function');
  const raise = () => {
    throw bug;
  };

  it("when it is the caller's", async () => {
    const picture = Object.defineProperty({ ...stripes(id) }, 'width', { get: raise });
    expect(await failure(onSimulator(id).display.show(picture))).toBe(bug);
  });

  it('when it strikes in mid-refresh, after which the panel is powered down', async () => {
    const { display, sim } = onSimulator(id, { before: (_, index) => index === 3 && raise() });
    expect(await failure(display.show(stripes(id)))).toBe(bug);
    expect([sim.panel.highVoltage, sim.panel.asleep]).toEqual([false, true]);
  });

  it("unlike a bridge's own failure", async () => {
    const before = () => Promise.reject(new DOMException('Stalled.', 'NetworkError'));
    expect((await failure(onSimulator(id, { before }).display.clear())).code).toBe('link-error');
  });
});

it('lets the refresh of a page that died end before it resets the chip', async () => {
  const id = 'gdew0583z21';
  const before = async (program, index) => {
    if (index !== 3) return;
    await sim.bridge.run(program.slice(0, 1));
    throw new EpaperError('disconnected', 'The page is gone.');
  };
  const { display, sim, tap } = onSimulator(id, { before });
  await failure(display.show(stripes(id)));
  await new Display(tap, id).show(stripes(id, 1), { force: true });
  expect(sim.panel.refreshes).toBe(2);
  expect(sim.violations).toEqual([]);
});
