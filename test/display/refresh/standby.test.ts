import { describe, expect, it } from 'vitest';
import { Display, EpaperError, getPanel, parsePanel } from '../../../src/index.js';
import { failure, speckles } from '../../common.js';
import { drained, onSimulator } from '../setup.js';
import { keptAwake, sendsOnlyTheChange, withSquares } from './windows.js';

const [SSD1680, UC8151, IL3820] = ['gdem0266t90', 'gdew0154t8', 'waveshare-2in9'];
const WHOLE_PLANE = { [SSD1680]: 5624, [UC8151]: 2888, [IL3820]: 4736 };
const SPOT = [50, 60];

it.each([
  ...[SSD1680, UC8151, IL3820, 'waveshare-2in13-v4', 'waveshare-4in2-v2', 'waveshare-4in26'],
  ...['waveshare-7in5-v2', 'waveshare-3in7', 'waveshare-5in79', 'waveshare-2in13'],
  ...['waveshare-1in02', 'waveshare-2in9b-v4', 'pimoroni-badger-2040', 'gdem1085t51'],
])('%s gets only the change', (id) => sendsOnlyTheChange(getPanel(id)));

describe('a chip that cannot be read', () => {
  it('is reset and only then sent to sleep after forget(), since it may be another by now', async () => {
    const { show, base, sim, sent, programs, display } = keptAwake(IL3820);
    await show(base);
    display.forget();
    programs.length = 0;
    await display.close({ keepBridge: true });
    expect([sent(), sim.panel.asleep, sim.violations]).toEqual([['10 01'], true, []]);
  });

  it('leaves the glass uncertain if the pass that restores the old picture hangs', async () => {
    const { show, base, sim } = keptAwake(IL3820, { keepAwakeMs: 0 });
    await show(base);
    sim.setFaults({ refreshHangs: true });
    const error = await failure(show(withSquares(base, SPOT), { mode: 'partial' }));
    expect(error).toMatchObject({ code: 'busy-timeout', glass: 'uncertain' });
  });
});

describe.each([SSD1680, UC8151])('%s', (id) => {
  it.each([
    { variations: { swapsPlanes: true, resetLosesRam: true } },
    { variations: { swapsPlanes: false, readsHang: true } },
    { variations: { readsNonsense: true, busyNeedsPullUp: true } },
    { faults: { readsBlocked: true } },
  ])('gets only the change with %j', (simulator) => sendsOnlyTheChange(getPanel(id), simulator));

  it('gets two windows for two changes far apart', async () => {
    const { show, base } = keptAwake(id);
    await show(base);
    const { bytes } = await show(withSquares(base, [0, 0, 16], [130, 130, 16]));
    expect(bytes).toBeLessThan(700);
  });

  it('sleeps when the time is up, counted from the last refresh', async () => {
    const { show, base, sim, tap } = keptAwake(id);
    const asleepAfter = async (ms) => {
      sim.advance(ms);
      await drained(tap);
      return sim.panel.asleep;
    };
    await show(base);
    expect(await asleepAfter(59_000)).toBe(false);
    await show(withSquares(base, SPOT));
    expect([await asleepAfter(59_000), await asleepAfter(1000)]).toEqual([false, true]);

    expect(await show(base)).toMatchObject({ mode: 'partial', wasReset: true });
    expect(await show(withSquares(base, SPOT))).toMatchObject({ wasReset: false, driven: 1600 });
    expect(sim.violations).toEqual([]);
  });

  it('is cut off, and sent no command, if it has changed by the time that it should sleep', async () => {
    const { show, base, sim, sent, programs, display } = keptAwake(id);
    await show(base);
    sim.setFaults({ noPanel: true });
    programs.length = 0;
    await display.close({ keepBridge: true });
    expect(sent().filter((line) => /^(10|07) /.test(line))).toEqual([]);
    expect(programs.at(-1)).toContainEqual({ op: 'power', on: false });
  });

  it('is not given a full refresh on top of its partial settings if RST has come loose', async () => {
    const { show, base, sim } = keptAwake(id);
    await show(base);
    await show(withSquares(base, SPOT));
    sim.setFaults({ resetNotWired: true });
    expect(await failure(show(base, { mode: 'full' }))).toBeInstanceOf(EpaperError);
  });

  it('sleeps when its bridge is closed behind its back', async () => {
    const { show, base, sim } = keptAwake(id);
    await show(base);
    await sim.bridge.close();
    expect(sim.panel).toMatchObject({ asleep: true, violations: [] });
  });

  it.each([
    ['a loss of power', ({ sim }) => [{ powerLow: true }, {}].forEach(sim.setFaults)],
    ['a read', ({ display }) => display.readTemperature()],
    ['a diagnosis', ({ display }) => display.diagnose()],
    ['a read by another display', ({ tap }) => new Display(tap, id).readTemperature()],
    ['forget()', ({ display }) => display.forget()],
    [
      'a stop half-way',
      ({ display, base }) => {
        const stop = new AbortController();
        const onProgress = ({ fraction }) => fraction > 0.5 && stop.abort();
        return failure(
          display.show(withSquares(base, [0, 0]), { signal: stop.signal, onProgress }),
        );
      },
    ],
  ])('gets the whole picture after %s, and then windows again', async (_, disturb) => {
    const setup = keptAwake(id);
    const { show, base, sim } = setup;
    await show(base);
    await disturb(setup);
    expect((await show(withSquares(base, SPOT))).bytes).toBeGreaterThan(2 * WHOLE_PLANE[id]);
    expect((await show(base)).bytes).toBeLessThan(1500);
    expect(sim.violations).toEqual([]);
  });

  it('reads the temperature ahead of each refresh', async () => {
    const { show, base } = keptAwake(id, { simulator: { temperature: 60 } });
    await show(base);
    const refusal = await failure(show(withSquares(base, SPOT), { force: false }));
    expect(refusal).toMatchObject({ code: 'temperature', glass: 'unchanged' });
  });

  it('sends no read and no sample without checks', async () => {
    const { show, base, programs } = keptAwake(id, { checks: false });
    await show(base);
    expect(await show(withSquares(base, SPOT))).toMatchObject({ wasReset: false });
    expect(programs.flat().filter(({ op }) => op === 'read' || op === 'sample')).toEqual([]);
  });

  it.each([
    [{ busyWired: false }],
    [{ threeWire: true, simulator: { threeWire: true } }],
    [{ settings: { vcom: -1.2, partialWindow: true } }],
  ])('gets windows with %j', async (options) => {
    const { show, base, sim } = keptAwake(id, options);
    await show(base);
    for (const image of [withSquares(base, SPOT), base]) {
      expect(await show(image)).toMatchObject({ wasReset: false, driven: 1600 });
    }
    expect(sim.violations).toEqual([]);
  });

  it('reports the picture as drawn although it could not stay awake', async () => {
    let hasRefreshed = false;
    const before = (program) => {
      const wasLast = hasRefreshed;
      hasRefreshed = program.at(-1).mustStart === true;
      if (wasLast) throw new EpaperError('link-error', 'A frame was lost.');
    };
    const { show, base, sim } = keptAwake(id, { before });
    expect(await show(base)).toMatchObject({ mode: 'full' });
    expect(sim.panel).toMatchObject({ asleep: true, violations: [] });
  });
});

it("auto gives an IL3820 its vendor's partial refresh, but only while it is awake", async () => {
  const { show, base, sim, tap } = keptAwake(IL3820);
  await show(base);
  expect(await show(withSquares(base, SPOT))).toMatchObject({ mode: 'partial', wasReset: false });
  expect(sim.panel.refreshes).toBe(2);
  sim.advance(60_000);
  await drained(tap);
  expect(await show(base)).toMatchObject({ mode: 'full' });
});

it('never sends a second window to a four-ink panel that was chosen by mistake', async () => {
  const panel = { ...getPanel('gdey0266f51h'), width: 152, height: 152 };
  const { display, sent } = onSimulator(UC8151, { simulator: { panel }, keepAwakeMs: 60_000 });
  // That chip refreshes only if the command has an argument.
  const { recipes } = display.panel;
  const chosen = {
    ...display.panel,
    recipes: { ...recipes, full: { ...recipes.full, refresh: 'refresh 00' } },
  };
  const result = await new Display(display.bridge, chosen, { keepAwakeMs: 60_000 }).clear();
  expect(result.mismatch).toMatchObject({ reason: 'late' });
  expect(sent().filter((line) => /^9[01]/.test(line))).toEqual([]);
});

it.each([
  ['by default', SSD1680, 'full', undefined],
  ['after four greys', SSD1680, 'grey4', 60_000],
  ['without a partial mode', 'gdey0266f51h', 'full', 60_000],
  ['with red on the glass', 'waveshare-2in9b-v4', 'full', 60_000],
])('sleeps at once %s', async (_, id, mode, keepAwakeMs) => {
  const { display, sim } = onSimulator(id, { keepAwakeMs });
  await display.show(speckles(display.panel, mode), { mode });
  expect(sim.panel.asleep).toBe(true);
});

it('sleeps at once if only deep sleep would end the high voltage', async () => {
  const partial = { set: ['updateSequence fc'] };
  const panel = parsePanel({ version: 1, extends: 'waveshare-2in13-v4', recipes: { partial } });
  const { display, sim } = onSimulator(panel, { keepAwakeMs: 60_000 });
  await display.clear();
  expect(sim.panel.asleep).toBe(true);
});

it.each([-1, NaN, '5000'])('refuses keepAwakeMs: %s', (keepAwakeMs) => {
  expect(() => onSimulator(SSD1680, { keepAwakeMs })).toThrow(/keepAwakeMs/);
});
