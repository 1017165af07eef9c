// The panel is safe whatever becomes of the host, or of the firmware itself.
import { describe, expect, it } from 'vitest';
import { openRp2040Serial } from '../../../src/bridges/rp2040/bridge.js';
import { requests } from '../../rigs/rp2040/index.js';
import { ALIVE, CLOSE, INPUT, PING, PROGRESS, REBOOT, SILENCE_MS, STEPS } from './raw-host.js';
import {
  begin,
  bench,
  drivenLevel,
  frame,
  PINS,
  program,
  RawHost,
  session,
  step,
} from './raw-host.js';
import { expectSafeAfterSilence } from './silence.js';

const SLEEP = step.command(0x10, 1);
const ARM = step.arm(SLEEP, step.power(0));

it('leaves a panel safe when the host falls silent around the refresh command', () =>
  expectSafeAfterSilence('gdew0154i9fc', { frames: 7 }));

describe('the armed power-down', () => {
  it('waits while pings are answered, and runs once when they are not', async () => {
    const { pico, host, wire } = await session();
    expect(await host.run(program(1, ARM))).toBe('ok');
    for (const start = pico.now(); pico.now() - start < 3 * SILENCE_MS;) {
      await host.next(PING);
      await host.send(frame(ALIVE));
    }
    const silentSince = pico.now();
    await pico.advance(10 * SILENCE_MS);
    expect(wire.lines()).toEqual(['10 01']);
    expect(wire.commands[0].at - silentSince).toBeGreaterThan(SILENCE_MS - 5);
    expect(wire.commands[0].at - silentSince).toBeLessThan(SILENCE_MS + 300);
    expect(wire.levels.pwr).toBe(0);
  });

  it('takes no garbage for a sign of life', async () => {
    const { pico, host, wire } = await session('serial');
    await host.run(program(1, ARM));
    for (let sent = 0; sent < 16; sent++) {
      await host.send(Buffer.from('AT\r\0'));
      await pico.advance(SILENCE_MS / 10);
    }
    expect(wire.lines()).toEqual(['10 01']);
  });

  it('fails the open program, and then commands until a reset', async () => {
    const { pico, host, wire } = await session();
    const frames = program(1, step.arm(SLEEP), step.command(0x24, 1, 2), step.command(0x20));
    await host.send(...frames.slice(0, 3));
    await pico.advance(2 * SILENCE_MS);
    expect(await host.run(frames.slice(3))).toBe('interrupted');
    expect(await host.run(program(2, step.command(0x20)))).toBe('interrupted');
    expect(await host.run(program(3, step.read(1, 0x2f)))).toBe('interrupted');
    expect(await host.run(program(4, step.reset(2000), step.command(0x12)))).toBe('ok');
    expect(wire.lines()).toEqual(['24 01 02', '10 01', '12']);
  });

  it('runs for a host that has stopped reading', async () => {
    const { pico, host, wire } = await session();
    await host.send(...program(1, ARM, step.read(60_000, 0x27), step.command(0x20)));
    await pico.advance(1.5 * SILENCE_MS);
    expect(wire.lines()).toEqual(['27', '10 01']);
    expect(await host.outcome()).toBe('interrupted');
  });

  const ENDINGS = {
    'a close': ({ host }) => host.send(frame(CLOSE, 2)),
    'a new host': ({ host }) => host.greet(),
    'a reboot': ({ host }) => host.send(frame(REBOOT, 2)),
    'a bus reset': ({ pico }) => pico.usb.enumerate(),
    'a new configuration': ({ pico }) => pico.usb.control(requests.setConfiguration(1)),
  };

  it.each(Object.keys(ENDINGS))('runs on %s, as soon as the refresh has ended', async (ending) => {
    const { pico, panel, host, wire } = await session();
    const fill = [step.command(0x46, 0xf7), step.wait(1, 5000, 1e6)];
    const more = [step.command(0x47, 0xf7), step.wait(1, 5000, 1e6), step.command(0x22, 0xf7)];
    const refresh = [...step.command(0x20), ...step.wait(3, 1e6, 4e6)];
    await host.send(begin(1), frame(STEPS, 1, 1, [ARM, ...fill, ...more].flat()));
    await host.send(frame(STEPS, 1, 2, refresh));
    while (wire.lines().at(-1) !== '20') await pico.advance(5);
    await ENDINGS[ending]({ pico, host });
    expect(panel.refreshes).toBe(0);
    await pico.advance(SILENCE_MS / 4);
    expect(wire.lines().slice(-2)).toEqual(['20', '10 01']);
    expect([panel.refreshes, panel.violations]).toEqual([1, []]);
  });

  it('runs at once when a tab with the serial port closes', async () => {
    const { pico, wire } = await bench();
    const bridge = await openRp2040Serial(pico.serialPort(), { pins: PINS });
    await bridge.run([{ op: 'arm', powerDown: [{ op: 'reset', lowMs: 1 }] }]);
    wire.resetPulsesMs.length = 0;
    await pico.serialPort().closeTab();
    await pico.advance(10);
    expect(wire.resetPulsesMs).toHaveLength(1);
  });

  it('ends in a reset pulse and PWR low when its own wait fails', async () => {
    const { pico, panel, host, wire } = await session();
    await host.run(program(1, step.arm(step.wait(1, 0, 50_000), SLEEP)));
    panel.setFaults({ busyStuckHigh: true });
    await pico.advance(2 * SILENCE_MS);
    expect(wire.resetPulsesMs).toEqual([expect.closeTo(2, 0)]);
    expect([wire.lines(), wire.levels.pwr]).toEqual([[], 0]);
  });
});

describe('BUSY', () => {
  it.each([0, 1])('is not taken for idle when its wire is loose (active %i)', async (level) => {
    const { host } = await session('vendor', { faults: { busyFloating: true } });
    const pullToIdle = step.sample(1 - level);
    const frames = program(1, pullToIdle, step.wait(level, 0, 20_000));
    expect(await host.run(frames)).toBe('busy timeout');
  });

  it('follows a pull-down after a pull-up when its wire is loose', async () => {
    const { host } = await session('vendor', { faults: { busyFloating: true } });
    await host.send(...program(1, step.sample(1), step.sample(0)));
    const samples = [await host.next(INPUT), await host.next(INPUT)];
    expect(samples.map(({ payload }) => payload[0])).toEqual([1, 0]);
  });

  it('is not taken for idle on a spike', async () => {
    const { panel, host } = await session();
    let looks = 0;
    panel.pins.busy = () => (++looks % 5 === 0 ? 0 : 1);
    expect(await host.run(program(1, step.wait(3, 1000, 20_000)))).toBe('busy timeout');
  });
});

describe('the watchdog', () => {
  /** Sends the core into a loop with interrupts off: CPSID I, WFE, and back. */
  function hang({ chip }) {
    const spareRam = 0x20030000;
    [0xb672, 0xbf20, 0xe7fd].forEach((code, index) => chip.writeUint16(spareRam + 2 * index, code));
    chip.jumpTo(spareRam);
  }

  async function restart(pico) {
    const [back, start] = [new Promise((resolve) => pico.once('connect', resolve)), pico.now()];
    hang(pico);
    await pico.advance(2100);
    await back;
    expect(pico.now() - start).toBeLessThan(2500);
  }

  it('restarts a hung firmware, which cuts off the live panel and works again', async () => {
    const { pico, panel, host, wire } = await session();
    const voltageOn = [step.command(0x22, 0xc0), step.command(0x20), step.wait(1, 5000, 1e6)];
    expect(await host.run(program(1, ARM, voltageOn.flat()))).toBe('ok');
    expect(panel.highVoltage).toBe(true);
    await restart(pico);
    expect(wire.resetPulsesMs.at(-1)).toBeCloseTo(2, 0);
    expect([panel.highVoltage, wire.levels.pwr]).toEqual([false, 0]);
    expect((await new RawHost(pico).greet()).status).toBe('ok');
  });

  it('keeps the held pins, the second select and an active-low PWR through a restart', async () => {
    const wiring = { ...PINS, cs2: 15, pwrActiveLow: true };
    const { pico, host, wire } = await session('vendor', { wiring }, { ...wiring, holdHigh: [22] });
    await host.run(program(1, ARM));
    expect(wire.levels.pwr).toBe(1);
    await restart(pico);
    expect(wire.levels.pwr).toBe(0);
    expect([14, 15, 22].map((gp) => drivenLevel(pico, gp))).toEqual([1, 1, 1]);
  });

  it('drives no pin after a restart with nothing armed', async () => {
    const { pico, host } = await session();
    await host.run(program(1, ARM, step.disarm()));
    await restart(pico);
    expect(pico.chip.gpio.filter((pin) => pin.outputEnable)).toHaveLength(0);
  });

  it('is fed through the longest delay, and the host hears of it', async () => {
    const { pico, host } = await session();
    await host.send(...program(1, step.delay(600e6)));
    await host.next(PROGRESS);
    await pico.advance(600_000);
    expect(await host.outcome()).toBe('ok');
  });
});
