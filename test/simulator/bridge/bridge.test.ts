import { afterEach, describe, expect, test, vi } from 'vitest';
import { nextTurn } from '../../../src/core/tasks.js';
import { waitForIdle, waitForRefresh } from '../../../src/core/program.js';
import { simulate } from '../../../src/simulator/index.js';
import { JD, JD_WAKE, program, TO_BLACK, UC8159, workbench } from '../workbench.js';

const steps = (text) => program(JD, text);
const [START, FINISH] = TO_BLACK[JD];
const ARM = { op: 'arm', powerDown: steps(FINISH) };

afterEach(() => vi.useRealTimers());

describe('waits', () => {
  test('end with BUSY, in virtual time and with no timers', async () => {
    vi.useFakeTimers();
    const { bridge, run } = workbench(JD);
    expect(bridge.now()).toBe(Date.now());
    await run(START);
    const began = bridge.now();
    await bridge.run([waitForRefresh(0, 26_000)]);
    expect(bridge.now() - began).toBeCloseTo(0.9 * 26_000, 1);
  });

  test('name a refresh that never starts, and run nothing after it', async () => {
    const { bridge, panel } = simulate(JD);
    const failing = [...steps('reset, wait'), waitForRefresh(0, 1000), ...steps('04')];
    await expect(bridge.run(failing)).rejects.toMatchObject({ code: 'no-response', step: 2 });
    expect(panel.highVoltage).toBe(false);
  });

  test('name BUSY that stays, at the deadline, and leave the bridge usable', async () => {
    const { bridge, run, read } = workbench(JD, { faults: { refreshHangs: true } });
    await run(START);
    const began = bridge.now();
    await expect(bridge.run([waitForIdle(0, 5000)])).rejects.toMatchObject({
      code: 'busy-timeout',
      step: 0,
    });
    expect(bridge.now() - began).toBeCloseTo(10_000, 1);
    expect(await read('reset, wait, read 1 9e')).toEqual(['01']);
  });
});

test('a delay that is no number is refused', async () => {
  await expect(workbench(JD).run('delay NaN')).rejects.toMatchObject({ code: 'bad-argument' });
});

test('calls queue', async () => {
  const { run, panel, violations } = workbench(JD);
  await Promise.all([run(START, FINISH), run(START, FINISH)]);
  expect([panel.refreshes, violations]).toEqual([2, []]);
});

test('progress rises to 1, and an abort stops within long data', async () => {
  const { bridge, panel } = simulate(UC8159);
  const refresh = program(UC8159, TO_BLACK[UC8159].join(', '));
  const seen = [];
  await bridge.run(refresh, { onProgress: (fraction) => seen.push(fraction) });
  expect([seen, seen.at(-1)]).toEqual([seen.toSorted((a, b) => a - b), 1]);

  const controller = new AbortController();
  const onProgress = (fraction) => seen.push(fraction) && fraction > 0.5 && controller.abort();
  const aborted = bridge.run(refresh, { signal: controller.signal, onProgress });
  await expect(aborted).rejects.toMatchObject({ code: 'aborted' });
  expect([seen.at(-1) < 0.55, panel.refreshes]).toEqual([true, 1]);
});

describe('close', () => {
  test('lets the refresh end, runs the armed power-down, and refuses more', async () => {
    const { bridge, panel, violations } = simulate(JD);
    await Promise.all([
      bridge.run([ARM, ...steps(START)]),
      bridge.close(),
      bridge.close(),
      bridge.closed,
    ]);
    expect([panel.refreshes, panel.asleep, violations]).toEqual([1, true, []]);
    await expect(bridge.run([])).rejects.toMatchObject({ code: 'disconnected' });
  });

  test('runs nothing once disarmed', async () => {
    const { bridge, kinds } = workbench(JD);
    await bridge.run([ARM, ...steps(JD_WAKE), { op: 'disarm' }]);
    await bridge.close();
    expect(kinds()).toEqual(['high-voltage']);
  });

  test('resets and cuts the power when the power-down cannot wait any longer', async () => {
    const { bridge, panel, kinds } = workbench(JD, { faults: { refreshHangs: true } });
    await bridge.run([ARM, ...steps(START)]);
    await bridge.close();
    expect([panel.highVoltage, panel.pins.busy(), kinds()]).toEqual([false, 0, ['interrupted']]);
  });
});

test('an unplug fails the running program and cuts the power', async () => {
  const { bridge, unplug, panel } = simulate(JD);
  const running = bridge.run(steps(START), {
    onProgress: (fraction) => fraction > 0.3 && unplug(),
  });
  await expect(running).rejects.toMatchObject({ code: 'disconnected' });
  await bridge.closed;
  expect(panel.highVoltage).toBe(false);
});

test.each([
  [1, false],
  [25, true],
])('after holding the thread for %d ms, a run lets other tasks in: %s', async (ms, expected) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const { run } = workbench(JD);
  let hadTurn = false;
  void nextTurn().then(() => (hadTurn = true));
  vi.advanceTimersByTime(ms);
  await run(START, FINISH);
  expect(hadTurn).toBe(expected);
});

describe('against real time', () => {
  test('a refresh takes its time divided by the speed, and idle time counts too', async () => {
    vi.useFakeTimers();
    const { run, panel, bridge } = workbench(JD, { speed: 10 });
    const running = run(START, FINISH);
    await vi.advanceTimersByTimeAsync(2300);
    expect(panel.refreshes).toBe(0);
    await vi.advanceTimersByTimeAsync(100);
    await running;
    const ended = bridge.now();
    vi.advanceTimersByTime(1000);
    expect(bridge.now() - ended).toBeCloseTo(10_000, 1);
  });

  test('a stalled thread does not hide a refresh from its wait', async () => {
    vi.useFakeTimers();
    const { bridge, panel } = simulate(JD, { speed: 1e6 });
    const onProgress = () => vi.advanceTimersByTime(1);
    await bridge.run([...steps(START), waitForRefresh(0, 26_000)], { onProgress });
    expect(panel.refreshes).toBe(1);
  });

  test('an unplug ends a wait', async () => {
    vi.useFakeTimers();
    const { run, unplug } = workbench(JD, { speed: 1 });
    const running = expect(run(START, FINISH)).rejects.toMatchObject({ code: 'disconnected' });
    await vi.advanceTimersByTimeAsync(1000);
    unplug();
    await vi.advanceTimersByTimeAsync(50);
    await running;
  });
});

test.each([
  ['unknown-panel', /nope/, () => simulate('nope')],
  ['bad-argument', /speed is 0/, () => simulate(JD, { speed: 0 })],
  ['bad-argument', /temperature is NaN/, () => simulate(JD, { temperature: NaN })],
  [
    'bad-argument',
    /no fault "busyStuck".*busyStuckHigh/,
    () => simulate(JD, { faults: { busyStuck: true } }),
  ],
  ['bad-argument', /advance is -1/, () => simulate(JD).advance(-1)],
])('%s: %s', (code, message, call) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});
