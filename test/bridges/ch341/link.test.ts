import { afterEach, describe, expect, it, vi } from 'vitest';
import { openCh341 } from '../../../src/bridges/ch341/bridge.js';
import { command } from '../../../src/core/program.js';
import { ch341WithPanel } from '../../rigs/ch341/index.js';
import { PANEL, pattern, PLANE_BYTES, planeOf, WAKE, WHOLE_REFRESH } from '../programs.js';
import { onModel } from './setup.js';

afterEach(() => vi.useRealTimers());

/** Runs `action` just before the chip takes its nth packet from now. */
function atPacket({ endpoints }, nth: number, action: () => void) {
  let count = 0;
  endpoints.onPacket = () => ++count === nth && action();
}

/** The code that `promise` rejects with, while fake timers run. */
async function codeOf(promise: Promise<unknown>) {
  const code = promise.then(
    () => 'none',
    (error) => error.code,
  );
  await vi.advanceTimersByTimeAsync(10_000);
  return Promise.race([code, 'still pending after 10 s']);
}

async function expectNextPictureWorks({ bridge, panel, endpoints }) {
  await bridge.run(WHOLE_REFRESH);
  expect(planeOf(panel.glass())).toEqual(pattern(PLANE_BYTES));
  expect(endpoints.pendingReads).toBe(0);
}

describe('a fault on the bus', () => {
  it.each([
    ['a stalled read', ({ endpoints }) => endpoints.halt('in')],
    ['a stalled write', ({ endpoints }) => endpoints.halt('out')],
    [
      'a stall on Windows',
      ({ endpoints, device }) => [(device.rejectsStalls = true), endpoints.halt('in')],
    ],
    ['a short reply', ({ endpoints }) => endpoints.spoilNextReply('short')],
    ['a lost reply', ({ endpoints }) => endpoints.spoilNextReply('lost')],
    ['a transfer error', ({ endpoints }) => endpoints.endPending('error')],
  ])('stops at %s, refreshes nothing, and recovers', async (_, spoil) => {
    vi.useFakeTimers();
    const model = await onModel();
    atPacket(model, 100, () => spoil(model));
    expect(await codeOf(model.bridge.run(WHOLE_REFRESH))).toBe('link-error');
    expect(model.wire.commands.at(-1).code).toBe(0x24);
    expect(model.wire.levels.cs).toBe(1);
    await expectNextPictureWorks(model);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('asks for a replug when the chip hangs, and frees the device', async () => {
    vi.useFakeTimers();
    const model = await onModel();
    atPacket(model, 100, () => (model.endpoints.isHung = true));
    const running = model.bridge.run(WHOLE_REFRESH);
    expect(await codeOf(running)).toBe('disconnected');
    await expect(running).rejects.toThrow(/stopped answering\. Unplug it/);
    await model.bridge.closed;
    expect(model.device.opened).toBe(false);
    expect(await codeOf(openCh341(model.device))).toBe('disconnected');
    expect(model.device.opened).toBe(false);
  });

  it('powers the panel down after a fault, although the close is slow to free the claim', async () => {
    vi.useFakeTimers();
    const model = await onModel();
    model.device.discardMs = 400;
    atPacket(model, 100, () => model.endpoints.halt('in'));
    const powerDown = [command(0x10, [0x01])];
    const running = model.bridge.run([{ op: 'arm', powerDown }, ...WHOLE_REFRESH]);
    expect(await codeOf(running)).toBe('link-error');
    await model.bridge.close();
    expect(model.wire.lines().at(-1)).toBe('10 01');
  });

  it('does not call a claim that stays refused an unplug', async () => {
    vi.useFakeTimers();
    const model = await onModel();
    model.device.discardMs = 60_000;
    atPacket(model, 100, () => model.endpoints.halt('in'));
    const running = model.bridge.run(WHOLE_REFRESH);
    expect(await codeOf(running)).toBe('disconnected');
    await expect(running).rejects.toThrow(/stopped answering\. Unplug it/);
  });

  it('does not take one late timer for silence', async () => {
    vi.useFakeTimers();
    const model = await onModel();
    model.endpoints.isHung = true;
    const running = model.bridge.run([command(0x7f)]);
    await vi.advanceTimersByTimeAsync(0);
    model.clock.advance(60_000);
    await vi.advanceTimersToNextTimerAsync();
    model.endpoints.resume();
    expect(await codeOf(running)).toBe('none');
  });
});

it.each(['split', 'joined'])('draws and reads with replies that come %s', async (replies) => {
  const model = ch341WithPanel(PANEL);
  model.endpoints.replies = replies;
  const bridge = await openCh341(model.device, { clock: model.clock });
  await expectNextPictureWorks({ ...model, bridge });
  const { reads } = await bridge.run([
    ...WAKE,
    ...[0x4e, 0x4f].map((code) => command(code, code === 0x4e ? [0] : [0, 0])),
    command(0x24, pattern(19)),
    ...[0x4e, 0x4f].map((code) => command(code, code === 0x4e ? [0] : [0, 0])),
    { op: 'read', code: 0x27, length: 20 },
  ]);
  // The first byte that the SSD1680 gives from its RAM is a dummy.
  expect(reads[0].subarray(1)).toEqual(pattern(19));
  expect([model.endpoints.pendingReads, model.violations]).toEqual([0, []]);
});

describe('an unplug', () => {
  it.each(['event-first', 'transfer-first'] as const)(
    'is named at any packet, %s',
    async (order) => {
      for (const nth of [1, 2, 3, 5, 8, 13, 40, 100, 230, 250, 270]) {
        const model = await onModel();
        atPacket(model, nth, () => model.device.unplug(order));
        await expect(model.bridge.run(WHOLE_REFRESH)).rejects.toMatchObject({
          code: 'disconnected',
          message: expect.stringMatching(/CH341A was unplugged/),
        });
        await model.bridge.closed;
      }
    },
  );
});

describe('opening', () => {
  it.each([1, 5, 8, 31])('skips a reply of %i bytes that a closed tab left', async (length) => {
    const model = ch341WithPanel(PANEL);
    await model.endpoints.write(Uint8Array.of(0xab, 0x94, 0x7f, 0x20));
    await model.endpoints.write(Uint8Array.of(0xa8, ...Array(length).fill(0xfe)));
    const bridge = await openCh341(model.device, { clock: model.clock });
    await expectNextPictureWorks({ ...model, bridge });
  });

  it.each([1, 8])('gets past a leftover reply of %i bytes that comes late', async (length) => {
    const model = ch341WithPanel(PANEL);
    await model.endpoints.write(Uint8Array.of(0xab, ...Array(length).fill(0), 0x20));
    let sleeps = 0;
    const sleep = (ms) => (sleeps++ === 0 ? Promise.resolve() : model.clock.sleep(ms));
    const bridge = await openCh341(model.device, { clock: { now: model.clock.now, sleep } });
    await expectNextPictureWorks({ ...model, bridge });
  });

  it('survives 20 cycles, and an old bridge leaves the new one alone', async () => {
    const model = await onModel();
    let { bridge } = model;
    for (let cycle = 0; cycle < 20; cycle++) {
      await bridge.close();
      bridge = await openCh341(model.device, { clock: model.clock });
    }
    await model.bridge.close();
    await expectNextPictureWorks({ ...model, bridge });
    expect(model.violations).toEqual([]);
  });

  it('runs two bridges side by side', async () => {
    await Promise.all([await onModel(), await onModel()].map(expectNextPictureWorks));
  });
});
