import { describe, expect, it, vi } from 'vitest';
import { Display, getPanel } from '../../../src/index.js';
import { failure } from '../../common.js';
import { onSimulator, SIX, stripes, wrongPixels } from '../setup.js';

describe.each(SIX)('%s', (id) => {
  it.each([false, true])(
    'draws a picture and ends asleep (reads blocked: %s)',
    async (readsBlocked) => {
      const { display, sim, programs } = onSimulator(id, {
        simulator: { faults: { readsBlocked } },
      });
      const result = await display.show(stripes(id));
      expect(result).toMatchObject({ mode: 'full', temperature: readsBlocked ? undefined : 23 });
      expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
      expect(sim.violations).toEqual([]);
      expect([sim.panel.asleep, sim.panel.highVoltage]).toEqual([true, false]);

      const steps = programs.flat();
      expect(programs.length).toBeLessThanOrEqual(4);
      const { highMs, lowMs, pulses } = getPanel(id).reset;
      const resets = steps.filter(({ op }) => op === 'reset');
      expect(resets).toEqual(Array(pulses).fill({ op: 'reset', lowMs }));
      // The only fixed waits are the panel's reset, and a second look at BUSY.
      const fixedMs = steps.reduce((sum, step) => sum + (step.ms ?? step.lowMs ?? 0), 0);
      expect(fixedMs - highMs - pulses * (lowMs + highMs)).toBeLessThanOrEqual(25);
    },
  );

  it('runs on fixed waits where BUSY is not wired', async () => {
    const simulator = { faults: { busyFloating: true } };
    const { display, sim, programs } = onSimulator(id, { simulator, busyWired: false });
    await display.show(stripes(id));
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
    expect(sim.violations).toEqual([]);
    expect(JSON.stringify(programs.flat().filter(({ op }) => op !== 'command'))).not.toContain(
      '"wait"',
    );
  });

  it('works over three wires', async () => {
    const { display, sim } = onSimulator(id, { simulator: { threeWire: true }, threeWire: true });
    expect((await display.show(stripes(id))).temperature).toBe(23);
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
    expect(sim.violations).toEqual([]);
  });
});

describe('show()', () => {
  const id = 'gdem0266t90';

  it('prepares plain pixels', async () => {
    const { display, sim } = onSimulator(id);
    const data = new Uint8ClampedArray(152 * 296 * 4).map((_, at) => (at % 4 === 3 ? 255 : 0));
    await display.show({ data, width: 152, height: 296 });
    const glass = sim.glass();
    expect(new Set(Array.from(glass.inks, (ink) => glass.palette[ink].name))).toEqual(
      new Set(['black']),
    );
  });

  it('queues calls, also from two displays on one bridge, and copies the picture', async () => {
    const { display, tap, sim } = onSimulator(id);
    const last = stripes(id, 1);
    const order = [];
    const calls = [display.show(stripes(id)), display.clear(), new Display(tap, id).show(last)];
    last.inks.fill(0);
    await Promise.all(calls.map((call, index) => call.then(() => order.push(index))));
    expect(order).toEqual([0, 1, 2]);
    expect(wrongPixels(sim.glass(), stripes(id, 1))).toBe(0);
    expect(sim.violations).toEqual([]);
    expect(display.image).toBeUndefined();
  });

  it('reports its stages in order, and survives a listener that throws', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    const stages = new Set();
    const onProgress = ({ stage }) => {
      stages.add(stage);
      throw new Error('listener');
    };
    await onSimulator(id).display.show(stripes(id), { onProgress });
    expect([...stages]).toEqual(['preparing', 'waking', 'sending', 'refreshing', 'done']);
    expect(logged).toHaveBeenCalled();
    logged.mockRestore();
  });

  it.each([
    ['another size', { ...stripes(id), width: 100 }, {}, 'bad-argument'],
    [
      'an ink that the panel lacks',
      { width: 152, height: 296, inks: new Uint8Array(44992).fill(3) },
      {},
      'bad-argument',
    ],
    [
      'a region off the glass',
      stripes(id),
      { region: { x: 150, y: 0, width: 3, height: 3 } },
      'bad-argument',
    ],
    ['an unknown mode', stripes(id), { mode: 'quick' }, 'unsupported'],
  ])('refuses %s before touching the wire', async (_, image, options, code) => {
    const { display, programs } = onSimulator(id);
    expect((await failure(display.show(image, options))).code).toBe(code);
    expect(programs).toEqual([]);
  });

  it('refuses a clock above the datasheet, and a bridge that was not awaited', () => {
    const spiHz = getPanel(id).limits.maxSpiHz + 1;
    expect(() => onSimulator(id, { spiHz })).toThrow(/20000000/);
    expect(() => new Display(Promise.resolve(), id)).toThrow(/await requestBridge/);
  });

  it('keeps a wire log with the commands and the failure, but not the picture', async () => {
    const { display } = onSimulator(id, { simulator: { faults: { refreshHangs: true } } });
    await failure(display.show(stripes(id)));
    const log = display.wireLog();
    expect(log).toContain('command 01 27 01 00');
    expect(log).toContain('(5624 bytes)');
    expect(log).toMatch(/failed at step \d+: busy-timeout/);
    expect(log.length).toBeLessThan(5000);
  });
});
