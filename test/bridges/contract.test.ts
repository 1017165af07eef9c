// What src/core/bridge.ts promises, checked at the panel's pins on every bridge.
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEFAULT_SPI } from '../../src/core/bridge.js';
import { EpaperError } from '../../src/core/errors.js';
import { command, delay, waitForRefresh } from '../../src/core/program.js';
import { BENCHES } from './benches.js';
import { IDLE, PANEL, PLANE_BYTES, REFRESH, SET_UP, SLEEP, WAKE } from './programs.js';
import { pattern, planeOf, WHOLE_REFRESH } from './programs.js';
import { tap } from './tap.js';

const BORDER = command(0x3c, [0x05]);
const STATUS = { op: 'read', code: 0x2f, length: 1 };
const OFF = { op: 'power', on: false };

const FORMATS = [
  ['four wires', {}],
  ['three wires', { threeWire: true }],
  ['a select for each byte', { selectPerByte: true }],
  ['three wires and a select for each word', { threeWire: true, selectPerByte: true }],
] as const;

async function failure(promise: Promise<unknown>) {
  const error = await promise.then(
    () => 'no failure',
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(EpaperError);
  return error as EpaperError;
}

function onBusyRead({ pins }, listener) {
  const busy = pins.busy.bind(pins);
  pins.busy = () => {
    const level = busy();
    listener(level);
    return level;
  };
}

describe.each(Object.entries(BENCHES))('%s', (_, plug) => {
  /** An awake panel, with an analyser on its pins. */
  async function awake(options = {}, panel = PANEL) {
    const bench = await plug(panel, options);
    onTestFinished(async () => {
      bench.unplug();
      await bench.bridge.close();
    });
    const wire = tap(bench.panel.pins, bench.now, options);
    const spi = { ...DEFAULT_SPI, ...options };
    const run = (program, more = {}) => bench.bridge.run(program, { spi, ...more });
    await run(WAKE);
    return { ...bench, wire, run };
  }

  describe('writing', () => {
    it('puts a picture on the glass', async () => {
      const { bridge, panel, violations } = await awake();
      await bridge.run(WHOLE_REFRESH);
      expect(planeOf(panel.glass())).toEqual(pattern(PLANE_BYTES));
      expect(violations()).toEqual([]);
    });

    it.each(FORMATS)('sends every length exactly, with %s', async (_, format) => {
      const { run, wire, violations } = await awake(format);
      const lengths = [1, 2, 7, 8, 9, 16, 30, 31, 32, 33, 62, 63, 64, 65, 129, 257];
      const writes = lengths.map((length) => command(0x24, pattern(length)));
      await run([...SET_UP, ...writes]);
      expect(wire.commands.slice(SET_UP.length).map(({ code, data }) => [code, data])).toEqual(
        lengths.map((length) => [0x24, [...pattern(length)]]),
      );
      expect(wire.strayBits).toBe(0);
      expect(Math.max(...wire.selects) === 1).toBe('selectPerByte' in format);
      expect(wire.levels.cs).toBe(1);
      expect(violations()).toEqual([]);
    });

    it('sends a whole picture over three wires', async () => {
      const { run, panel, violations } = await awake({ threeWire: true });
      await run(WHOLE_REFRESH);
      expect(planeOf(panel.glass())).toEqual(pattern(PLANE_BYTES));
      expect(violations()).toEqual([]);
    });

    it('sends only its part of a larger buffer', async () => {
      const { run, wire } = await awake();
      await run([command(0x4f, Uint8Array.of(9, 9, 0x27, 0x01, 9).subarray(2, 4))]);
      expect(wire.lines()).toEqual(['4f 27 01']);
    });

    it.each([100_000, 1_000_000])('keeps the clock at or under %i Hz', async (hz) => {
      const slowPanel = { ...PANEL, limits: { ...PANEL.limits, maxSpiHz: hz } };
      const { run, wire, violations } = await awake({ hz }, slowPanel);
      await run([...SET_UP, command(0x24, pattern(40))]);
      expect(wire.commands.at(-1).data).toEqual([...pattern(40)]);
      expect(violations()).toEqual([]);
    });

    it('reports progress that rises to 1', async () => {
      const { run } = await awake();
      const fractions = [];
      await run(WHOLE_REFRESH, { onProgress: (fraction) => fractions.push(fraction) });
      expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
      expect(fractions.some((fraction) => fraction > 0 && fraction < 1)).toBe(true);
      expect(fractions.at(-1)).toBe(1);
    });
  });

  describe('reading', () => {
    it.each(FORMATS)('reads back what it wrote, with %s', async (_, format) => {
      const { run, violations } = await awake(format);
      const rewind = SET_UP.slice(-2);
      const ram = { op: 'read', code: 0x27, length: 301 };
      const { reads } = await run([...SET_UP, command(0x24, pattern(300)), ...rewind, ram, STATUS]);
      // RAM comes after a dummy byte, and the status after a reset is 01.
      expect(reads[0].subarray(1)).toEqual(pattern(300));
      expect(reads[1]).toEqual(Uint8Array.of(0x01));
      expect(violations()).toEqual([]);
    });

    it.each(FORMATS)('reads the answer to an earlier command, with %s', async (_, format) => {
      const { run, violations } = await awake(format);
      const { reads } = await run([command(0x2f), delay(1), { op: 'read', length: 1 }]);
      expect(reads).toEqual([Uint8Array.of(0x01)]);
      expect(violations()).toEqual([]);
    });

    it('reads ones where nothing answers, and drives the line again', async () => {
      const { run, wire } = await awake({ faults: { readsBlocked: true } });
      const { reads } = await run([{ ...STATUS, length: 2 }, BORDER]);
      expect(reads).toEqual([Uint8Array.of(0xff, 0xff)]);
      expect(wire.lines()).toEqual(['2f', '3c 05']);
    });

    it('samples BUSY, and shows a floating line if it can pull', async () => {
      const { bridge, run, panel } = await awake();
      const both = ['up', 'down'].map((pull) => ({ op: 'sample', pull }));
      expect((await run([...both, SLEEP, delay(2), ...both])).samples).toEqual([0, 0, 1, 1]);
      panel.setFaults({ busyFloating: true });
      expect((await run(both)).samples).toEqual([1, bridge.info.canPull ? 0 : 1]);
    });
  });

  describe('timing', () => {
    it('gives one reset pulse of about 2 ms', async () => {
      const { wire } = await awake();
      expect(wire.resetPulsesMs).toHaveLength(1);
      expect(wire.resetPulsesMs[0]).toBeGreaterThan(1.99);
      expect(wire.resetPulsesMs[0]).toBeLessThan(3.1);
    });

    it.each([1, 20, 300])('delays for %i ms, and not much more', async (ms) => {
      const { run, wire } = await awake();
      await run([BORDER, delay(ms), BORDER]);
      const gap = wire.commands[1].at - wire.commands[0].at;
      expect(gap).toBeGreaterThan(ms - 0.001);
      expect(gap).toBeLessThan(ms + 10);
    });

    it('switches PWR', async () => {
      const { bridge, run, wire } = await awake();
      expect([bridge.info.hasPower, wire.levels.pwr]).toEqual([true, 1]);
      await run([OFF]);
      expect(wire.levels.pwr).toBe(0);
    });

    it('goes on soon after BUSY ends', async () => {
      const { run, wire, panel, violations } = await awake();
      let busyUntil;
      onBusyRead(panel, (level) => level === 1 && !panel.asleep && (busyUntil = panel.nextEventAt));
      await run([...WHOLE_REFRESH, SLEEP]);
      expect(wire.commands.at(-1).at - busyUntil).toBeGreaterThan(-0.001);
      expect(wire.commands.at(-1).at - busyUntil).toBeLessThan(20);
      expect([panel.refreshes, violations()]).toEqual([1, []]);
    });

    it('passes a wait whose pulse it never sees, unless that must start', async () => {
      const { run, wire, now } = await awake();
      await run([BORDER, IDLE]);
      const start = now();
      const error = await failure(run([BORDER, { ...waitForRefresh(1, 100), graceMs: 50 }, SLEEP]));
      expect([error.code, error.step]).toEqual(['no-response', 1]);
      expect(now() - start).toBeGreaterThan(49.99);
      await run([BORDER]);
      expect(wire.lines()).toEqual(['3c 05', '3c 05', '3c 05']);
    });

    it('names a stuck BUSY at its deadline, stops there, and stays usable', async () => {
      const { run, wire, panel, now } = await awake();
      panel.setFaults({ busyStuckHigh: true });
      const start = now();
      const error = await failure(run([BORDER, delay(1), { ...IDLE, timeoutMs: 200 }, SLEEP]));
      expect([error.code, error.step]).toEqual(['busy-timeout', 2]);
      expect(now() - start).toBeGreaterThan(199.99);
      expect(now() - start).toBeLessThan(400);
      panel.setFaults({});
      await run([IDLE, BORDER]);
      expect(wire.lines()).toEqual(['3c 05', '3c 05']);
    });

    it('waits on either polarity', async () => {
      const { run } = await awake();
      const error = await failure(run([{ ...IDLE, busyLevel: 0, timeoutMs: 30 }]));
      expect([error.code, error.step]).toEqual(['busy-timeout', 0]);
    });
  });

  describe('order and failure', () => {
    it('runs calls in turn, also after one fails', async () => {
      const { run, wire } = await awake();
      const results = await Promise.allSettled([
        run([command(0x4e, [1]), delay(20), command(0x4e, [2])]),
        run([{ ...waitForRefresh(1, 100), graceMs: 10 }, command(0x4e, [9])]),
        run([]),
        run([command(0x4e, [3])]),
      ]);
      const statuses = results.map(({ status }) => status);
      expect(statuses).toEqual(['fulfilled', 'rejected', 'fulfilled', 'fulfilled']);
      expect(wire.lines()).toEqual(['4e 01', '4e 02', '4e 03']);
    });

    it('sends nothing of a program that was aborted beforehand', async () => {
      const { run, wire } = await awake();
      expect((await failure(run([BORDER], { signal: AbortSignal.abort() }))).code).toBe('aborted');
      expect(wire.commands).toEqual([]);
    });

    it('aborts within long data, and then shows the next picture', async () => {
      const { run, wire, panel } = await awake();
      const controller = new AbortController();
      const program = [command(0x24, pattern(200_000)), ...REFRESH];
      const options = { signal: controller.signal, onProgress: () => controller.abort() };
      expect((await failure(run(program, options))).code).toBe('aborted');
      await run([]);
      expect(wire.commands.map(({ code }) => code)).toEqual([0x24]);
      expect(wire.commands[0].data.length).toBeLessThan(100_000);
      expect(wire.levels.cs).toBe(1);
      await run(WHOLE_REFRESH);
      expect(planeOf(panel.glass())).toEqual(pattern(PLANE_BYTES));
    });

    it('never aborts within a wait', async () => {
      const { run, panel, wire } = await awake();
      await run(WHOLE_REFRESH.slice(0, -2));
      const controller = new AbortController();
      onBusyRead(panel, (level) => level === 1 && wire.levels.cs === 1 && controller.abort());
      await run(REFRESH.slice(-2), { signal: controller.signal }).catch(() => undefined);
      expect([controller.signal.aborted, panel.refreshes]).toEqual([true, 1]);
    });

    it.each([
      ['an opcode past ff', command(0x124)],
      ['a delay that is no number', delay(NaN)],
      ['an endless reset', { op: 'reset', lowMs: Infinity }],
      ['a wait with no deadline', { ...IDLE, timeoutMs: Infinity }],
      ['a negative read', { ...STATUS, length: -1 }],
      ['an unknown step', { op: 'blink' }],
      ['a bad step in a power-down', { op: 'arm', powerDown: [delay(-1)] }],
    ])('refuses %s before it sends anything', async (_, step) => {
      const { run, wire } = await awake();
      expect((await failure(run([BORDER, step]))).code).toBe('bad-argument');
      expect(wire.commands).toEqual([]);
    });

    it('reports an unplug in mid-transfer, to queued calls too', async () => {
      const { bridge, run, unplug } = await awake();
      const cut = failure(run([command(0x24, pattern(200_000))], { onProgress: unplug }));
      const queued = failure(run([BORDER]));
      expect([(await cut).code, (await queued).code]).toEqual(['disconnected', 'disconnected']);
      await bridge.closed;
      await expect(bridge.close()).resolves.toBeUndefined();
    });
  });

  describe('closing', () => {
    const arm = (...powerDown) => ({ op: 'arm', powerDown });

    it('lets the running program end, and refuses later ones', async () => {
      const { bridge, run, panel } = await awake();
      let closing;
      await run(WHOLE_REFRESH, { onProgress: () => (closing ??= bridge.close()) });
      await Promise.all([closing, bridge.close(), bridge.closed]);
      expect(panel.refreshes).toBe(1);
      expect((await failure(run([BORDER]))).code).toBe('disconnected');
    });

    it.each(FORMATS.slice(0, 2))('runs the armed power-down, with %s', async (_, format) => {
      const { bridge, run, wire } = await awake(format);
      await run([arm(BORDER), arm(IDLE, SLEEP, OFF)]);
      await run([command(0x4e, [1])]);
      expect(wire.levels.pwr).toBe(1);
      await bridge.close();
      expect([wire.lines(), wire.levels.pwr]).toEqual([['4e 01', '10 01'], 0]);
    });

    it('runs nothing once disarmed', async () => {
      const { bridge, run, wire } = await awake();
      await run([arm(SLEEP), { op: 'disarm' }]);
      await bridge.close();
      expect([wire.commands, wire.resetPulsesMs.length]).toEqual([[], 1]);
    });

    it('pulses RST and drops PWR when a wait in the power-down fails', async () => {
      const { bridge, run, wire, panel } = await awake();
      await run([arm({ ...IDLE, timeoutMs: 50 }, SLEEP)]);
      panel.setFaults({ busyStuckHigh: true });
      await bridge.close();
      expect([wire.commands, wire.resetPulsesMs.length, wire.levels.pwr]).toEqual([[], 2, 0]);
    });
  });
});
