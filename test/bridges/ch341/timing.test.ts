// Healthy hardware gets no false alarm, whatever the browser does to the page's time.
import { describe, expect, it } from 'vitest';
import { openCh341 } from '../../../src/bridges/ch341/bridge.js';
import { command, delay, waitForRefresh } from '../../../src/core/program.js';
import { Display, getPanel, testCard } from '../../../src/index.js';
import { hex } from '../../common.js';
import { ch341WithPanel } from '../../rigs/ch341/index.js';
import { ch341With } from '../../rigs/ch341/model.js';
import { REFRESH, WAKE, WHOLE_REFRESH } from '../programs.js';
import { onModel } from './setup.js';

/** Raises BUSY from `fromMs` to `toMs` after a command's last bit, or after its select ends. */
function pulsing(trigger: 'last bit' | 'deselect', fromMs: number, toMs: number) {
  return (now: () => number) => {
    let [bits, start, clock, isSelected] = [0, Infinity, 0, false];
    const clockIn = (count: number) => {
      bits += count;
      if (trigger === 'last bit' && bits === 8) start = now();
    };
    const pins = {
      shift: (bytes) => clockIn(8 * bytes.length),
      set(pin, level) {
        if (pin === 'sck' && level > clock && isSelected) clockIn(1);
        if (pin === 'sck') clock = level;
        if (pin === 'cs') isSelected = level === 0;
        if (bits >= 8 && !isSelected) start = Math.min(start, now());
      },
      busy: () => (now() >= start + fromMs && now() < start + toMs ? 1 : 0),
      sda: () => undefined,
    };
    return { pins };
  };
}

/** The page stands still for `ms` whenever `when` holds as a reply is about to reach it. */
function freezeTab({ device, clock }, ms: number, when = () => true) {
  const transferIn = device.transferIn.bind(device);
  device.transferIn = async (...parameters) => {
    const result = await transferIn(...parameters);
    if (when()) clock.advance(ms);
    return result;
  };
}

describe('BUSY', () => {
  it.each(['last bit', 'deselect'] as const)(
    'sees a refresh that starts at the %s and is over before the page wakes',
    async (trigger) => {
      const model = ch341With(pulsing(trigger, 1, 300));
      const bridge = await openCh341(model.device, { clock: model.clock });
      freezeTab(model, 60_000, () => model.endpoints.pendingReads === 0);
      await bridge.run([command(0x20), waitForRefresh(1, 300)]);
      expect(model.violations).toEqual([]);
    },
  );

  it.each([
    [0, 0.5],
    [2, 4],
    [500, 503],
  ])('sees a pulse from %d to %d ms after the command', async (from, to) => {
    const { device, clock } = ch341With(pulsing('last bit', from, to));
    const bridge = await openCh341(device, { clock });
    const start = clock.now();
    await bridge.run([command(0x20), waitForRefresh(1, 300)]);
    expect(clock.now() - start).toBeLessThan(to + 20);
  });

  it('reads BUSY again when it wakes past the deadline with an old sample', async () => {
    const model = await onModel();
    await model.bridge.run(WHOLE_REFRESH.slice(0, -REFRESH.length));
    const start = model.clock.now();
    let freezes = 0;
    freezeTab(model, 60_000, () => model.clock.now() > start + 50 && freezes++ === 0);
    await model.bridge.run(REFRESH);
    expect(model.clock.now() - start).toBeGreaterThan(60_000);
    expect([model.panel.refreshes, model.complaints()]).toEqual([1, []]);
  });

  it('polls a long refresh gently', async () => {
    const panel = getPanel('gdey0266f51h');
    const { bridge, endpoints, clock } = await onModel({ panel });
    let polls = 0;
    endpoints.onWrite = (bytes) => hex(bytes).endsWith('ab0020') && polls++;
    await new Display(bridge, panel).show(testCard(panel));
    expect(clock.now()).toBeGreaterThan(20_000);
    expect(polls).toBeLessThan(clock.now() / 12);
  });

  it.each([
    ['gdem0266t90', { noPanel: true }],
    ['gdew0154t8', { noPanel: true }],
    ['gdem0266t90', { busyStuckHigh: true }],
    ['gdew0154t8', { busyStuckLow: true }],
  ])('reports %s with %o within 10 s', async (id, faults) => {
    const panel = getPanel(id);
    const { bridge, clock } = await onModel({ panel, faults });
    await expect(new Display(bridge, panel).show(testCard(panel))).rejects.toMatchObject({
      code: expect.stringMatching(/^(no-panel|wrong-panel|no-response)$/),
    });
    expect(clock.now()).toBeLessThan(10_000);
  });
});

describe('timers', () => {
  it('refreshes as quickly with timers stretched to a minute', async () => {
    const panel = getPanel('gdem0266t90');
    const durations = [];
    for (const shortestSleepMs of [0, 60_000]) {
      const { device, clock } = ch341WithPanel(panel);
      const sleep = (ms) => clock.sleep(Math.max(ms, shortestSleepMs));
      const bridge = await openCh341(device, { clock: { now: clock.now, sleep } });
      const start = clock.now();
      await new Display(bridge, panel).show(testCard(panel));
      durations.push(clock.now() - start);
    }
    expect(durations[1]).toBeCloseTo(durations[0]);
  });

  it('keeps the reset pulse at 2 ms while the page stalls on every reply', async () => {
    const model = await onModel();
    freezeTab(model, 1000, () => model.endpoints.pendingReads === 0);
    await model.bridge.run(WAKE);
    expect(model.wire.resetPulsesMs).toEqual([expect.closeTo(2, 1)]);
  });

  it('times a pulse to a fraction of a millisecond', async () => {
    const { bridge, wire } = await onModel();
    await bridge.run([0.2, 17.5].map((lowMs) => ({ op: 'reset', lowMs })));
    expect(wire.resetPulsesMs).toEqual([expect.closeTo(0.2, 1), expect.closeTo(17.5, 1)]);
  });

  it('makes up a delay on a chip whose pauses run short', async () => {
    const { bridge, chip, wire } = await onModel();
    chip.pauseScale = 0.1;
    await bridge.run([command(0x7f), delay(100), command(0x7f)]);
    expect(wire.commands[1].at - wire.commands[0].at).toBeGreaterThanOrEqual(100);
  });
});
