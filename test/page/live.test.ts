import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { LiveUpdates } from '../../demo/hardware/live.js';
import { Store } from '../../demo/store.js';

const MINUTE = 60_000;

beforeEach(() => vi.useFakeTimers({ now: new Date(2026, 2, 14, 9, 0, 20) }));
afterEach(() => vi.useRealTimers());

/** Live updates on a panel that rests for `restMs` after each send, and refuses one until then. */
async function start(settings, { restMs = 0, press = true } = {}) {
  const began = Date.now();
  const state = { slide: 0, restEnds: 0, plugged: true, failWith: undefined, sent: [] };
  const element = Object.assign(new EventTarget(), { bridge: {}, connection: 'connected' });
  Object.defineProperty(element, 'restMs', { get: () => Math.max(0, state.restEnds - Date.now()) });
  async function send() {
    const code = state.failWith ?? (element.restMs > 0 ? 'too-soon' : undefined);
    if (code) return { code };
    state.sent.push([Math.round((Date.now() - began) / 1000), state.slide]);
    state.restEnds = Date.now() + restMs;
  }
  const store = new Store(() => live.followSettings());
  const live = new LiveUpdates({
    store,
    element,
    album: { isLoaded: true, pictures: [1, 2, 3] },
    editor: { advance: () => state.slide++ },
    connection: { via: 'usb', reconnect: async () => (element.bridge = state.plugged && {}) },
    jobs: { send, update: send },
  });
  store.set(settings);
  store.flush();
  if (press) await live.send();
  const seconds = () => state.sent.map(([at]) => at);
  return { live, state, store, element, seconds };
}

it('sends a clock on the minute', async () => {
  const { seconds } = await start({ kind: 'clock' });
  await vi.advanceTimersByTimeAsync(3 * MINUTE);
  expect(seconds()).toEqual([0, 40, 100, 160]);
});

it('holds a slide until the panel has rested, and skips none', async () => {
  const { state } = await start({ slideshowMinutes: 1 }, { restMs: 3 * MINUTE });
  await vi.advanceTimersByTimeAsync(7 * MINUTE);
  expect(state.sent).toEqual([
    [0, 0],
    [180, 1],
    [360, 2],
  ]);
});

it('sends a clock that was refused as soon as the rest ends', async () => {
  const { seconds } = await start({ kind: 'clock' }, { restMs: 90_000 });
  await vi.advanceTimersByTimeAsync(2 * MINUTE);
  expect(seconds()).toEqual([0, 90]);
});

it('tries a failed address again within a minute', async () => {
  const { state, seconds } = await start({ kind: 'url', url: 'a.png', urlMinutes: 60 });
  state.failWith = 'picture-unreachable';
  await vi.advanceTimersByTimeAsync(60.5 * MINUTE);
  state.failWith = undefined;
  await vi.advanceTimersByTimeAsync(MINUTE);
  expect(seconds()).toEqual([0, 3660]);
});

it('waits for an unplugged board, and goes on with no click', async () => {
  const { live, state, element } = await start({ slideshowMinutes: 1 });
  element.bridge = state.plugged = false;
  await vi.advanceTimersByTimeAsync(10 * MINUTE);
  expect([live.isWaitingForBridge, state.sent.length]).toEqual([true, 1]);
  state.plugged = true;
  await vi.advanceTimersByTimeAsync(5000);
  expect(state.sent.map(([, slide]) => slide)).toEqual([0, 1]);
});

it('goes on after a reload', async () => {
  const { seconds } = await start({ kind: 'clock', liveTarget: 'usb' }, { press: false });
  await vi.advanceTimersByTimeAsync(MINUTE);
  expect(seconds()).toEqual([0, 40]);
});

it.each([
  ['a wiring fault', ({ state }) => (state.failWith = 'no-panel')],
  ['another panel', ({ store }) => store.set({ panel: 'other' })],
  ['another source', ({ store }) => store.set({ kind: 'photo', slideshowMinutes: 1 })],
  ['an interval of Off', ({ store }) => store.set({ clockMinutes: 0 })],
])('stops at %s', async (_, change) => {
  const started = await start({ kind: 'clock' });
  change(started);
  await vi.advanceTimersByTimeAsync(5 * MINUTE);
  expect([started.live.isRunning, started.seconds()]).toEqual([false, [0]]);
});

it('does not move from the simulator to real glass unasked', async () => {
  const { live, element } = await start(
    { kind: 'clock', liveTarget: 'simulator' },
    { press: false },
  );
  element.dispatchEvent(new Event('epaper-connection'));
  expect(live.isRunning).toBe(false);
});
