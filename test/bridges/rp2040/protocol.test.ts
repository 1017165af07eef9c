// The shipped firmware against firmware-bridge/PROTOCOL.md.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { pattern } from '../programs.js';
import { ABORT, CLOSE, END, HELLO, INPUT, PROGRESS, REBOOT, RESULT, STEPS } from './raw-host.js';
import { begin, bench, frame, framesIn, hello, program, RawHost, rawStep } from './raw-host.js';
import { drivenLevel, PINS, session, step } from './raw-host.js';

const text = (line: string) => Buffer.from(line);
const PICTURE = step.command(0x24, ...pattern(300));
const REFRESH = step.command(0x20);

describe('the handshake', () => {
  it('gives the version, the limits, the real clock and the serial number', async () => {
    const { pico } = await bench(undefined, { flashId: '0123456789abcdef' });
    const { welcome } = await new RawHost(pico).greet({ hz: 10e6 });
    expect({
      statusAndVersions: [...welcome.subarray(4, 7)],
      maxPayload: welcome.readUInt16LE(11),
      maxTimeUs: welcome.readUInt32LE(13),
      pins: welcome.readUInt32LE(17).toString(2),
      minHz: welcome.readUInt32LE(21),
      realHz: welcome.readUInt32LE(25),
      serialNumber: welcome.subarray(29, 37).toString('hex'),
      release: welcome.readUInt16LE(7),
      features: welcome.readUInt16LE(9),
      chip: `rp${welcome.readUInt16LE(37)}`,
      reservedPins: welcome.readUInt32LE(39).toString(2),
    }).toEqual({
      statusAndVersions: [0, 1, 1],
      maxPayload: 1024,
      maxTimeUs: 600e6,
      pins: `111000${'1'.repeat(23)}`,
      minHz: 10_000,
      realHz: Math.floor(125e6 / 14),
      serialNumber: '0123456789abcdef',
      release: 2,
      features: 0b111111,
      chip: pico.chip.model,
      reservedPins: `1000111${'0'.repeat(23)}`,
    });
  });

  it('refuses bad pins, versions and numbers without driving a pin', async () => {
    const { pico } = await bench();
    const host = new RawHost(pico);
    const badPins = [{ cs: 23 }, { rst: 25 }, { pwr: 29 }, { dc: 30 }, { dc: 40 }, { busy: 255 }];
    const clashes = [{ dc: 9 }, { pwr: 13 }, { sck: 11, din: 10 }, { sck: 2 }, { din: 5 }];
    for (const pins of [...badPins, ...clashes]) {
      expect((await host.greet({ pins })).status, JSON.stringify(pins)).toBe('bad pins');
    }
    const badExtensions = [
      ...[{ cs2: 9 }, { cs2: 25 }, { busyLatch: 13 }, { busyLatch: 40 }, { holdHigh: [8] }],
      ...[{ holdLow: [23] }, { holdHigh: [2], holdLow: [2] }, { cs2: 30, useReservedPins: true }],
    ];
    for (const extension of badExtensions) {
      expect((await host.greet({ extension })).status, JSON.stringify(extension)).toBe('bad pins');
    }
    expect((await host.greet({ extension: { flags: 4 } })).status).toBe('unsupported');
    expect((await host.greet({ version: 2 })).status).toBe('wrong version');
    expect((await host.greet({ silenceMs: 999 })).status).toBe('bad argument');
    expect((await host.greet({ hz: 0 })).status).toBe('bad argument');
    expect((await host.greet({}, hello({ nonce: 77 }).slice(0, -1))).status).toBe('bad argument');
    expect(await host.run(program(1, REFRESH))).toBe('no session');
    expect(pico.chip.gpio.filter((pin) => pin.outputEnable)).toHaveLength(0);
  });

  it('moves to other pins and the other SPI block, and lets go of the old ones', async () => {
    const pins = { cs: 17, dc: 16, rst: 20, busy: 21, sck: 18, din: 19, pwr: 28 };
    const { pico, wire } = await bench(undefined, { wiring: pins });
    const host = new RawHost(pico);
    await host.greet();
    await host.greet({ pins });
    expect(await host.run(program(1, step.command(0x11, 3)))).toBe('ok');
    expect(wire.lines()).toEqual(['11 03']);
    expect(pico.chip.gpio.slice(0, 16).filter((pin) => pin.outputEnable)).toHaveLength(0);
  });

  it('holds pins at their levels, with no break while the other pins change', async () => {
    const { pico } = await bench();
    const host = new RawHost(pico);
    await host.greet({ extension: { holdHigh: [2, 3, 29], holdLow: [4], useReservedPins: true } });
    await host.run(program(1));
    expect([2, 3, 29, 4].map((gp) => drivenLevel(pico, gp))).toEqual([1, 1, 1, 0]);
    const changes = [];
    pico.chip.gpio[2].addListener((state) => changes.push(state));
    await host.greet({ extension: { holdHigh: [2] } });
    await host.run(program(1));
    expect([2, 3, 29, 4].map((gp) => drivenLevel(pico, gp))).toEqual([1, ...Array(3)]);
    expect(changes).toEqual([]);
  });

  it('starts with an active-low PWR off', async () => {
    const extension = { pwrActiveLow: true };
    const { pico } = await bench(undefined, { wiring: { ...PINS, ...extension } });
    const host = new RawHost(pico);
    await host.greet({ extension });
    const levels = [];
    for (const [index, steps] of [[], step.power(1), step.power(0)].entries()) {
      await host.run(program(index + 1, steps));
      levels.push(drivenLevel(pico, PINS.pwr));
    }
    expect(levels).toEqual([1, 0, 1]);
  });

  it('leaves room to grow', async () => {
    const { host } = await session();
    expect((await host.greet({}, [...hello({ nonce: 77 }), 1, 2, 3])).status).toBe('ok');
    const extended = hello({ nonce: 78, extension: {} });
    expect((await host.greet({}, [...extended, 1, 2, 3])).status).toBe('ok');
    expect(await host.run([frame(0x70)])).toBe('unsupported');
    expect(await host.run(program(1, rawStep(0x70, [1])))).toBe('unsupported');
    expect(await host.run([begin(2, 4e6, 8)])).toBe('unsupported');
    expect(await host.run(program(3))).toBe('ok');
  });

  it('answers the example in the document as the document says', async () => {
    const document = readFileSync(new URL('../../../firmware-bridge/PROTOCOL.md', import.meta.url));
    const bytesMarked = (mark: string) =>
      [...String(document).matchAll(new RegExp(`^${mark} ([0-9a-f ]+)$`, 'gm'))].flatMap(
        ([, hex]) => [...Buffer.from(hex.replaceAll(' ', ''), 'hex')],
      );
    const replies = framesIn(bytesMarked('<'));
    expect(replies.map(({ type }) => type)).toEqual([INPUT, RESULT]);
    const { host } = await session();
    await host.send(bytesMarked('>'));
    for (const reply of replies) {
      expect(await host.next(INPUT, RESULT)).toEqual({ ...reply, end: expect.any(Number) });
    }
  });
});

describe.each(['vendor', 'serial'] as const)('on the %s link', (link) => {
  it('finds the next frame after any garbage', async () => {
    const { pico } = await bench();
    const host = new RawHost(pico, link);
    const garbage = [
      text('AT\r'),
      text('AT+GCAP\r~\0x\xf0~'),
      frame(STEPS, 1, 1, PICTURE).slice(0, 100),
      frame(HELLO, 0, 0, hello()).slice(0, -3),
      frame(RESULT, 1, 0, [0]),
      new Uint8Array(5000).fill(0xff),
      new Uint8Array(200),
      pattern(3000),
    ];
    for (const bytes of garbage) {
      await host.send(bytes);
      expect((await host.greet()).status).toBe('ok');
      await host.send(bytes);
      expect(await host.run(program(1))).toBe('ok');
    }
  });

  it('runs nothing after a damaged, missing, repeated or misplaced frame', async () => {
    const { host, wire } = await session(link);
    const faults = {
      'a flipped bit': (bytes) => [bytes.with(9, bytes[9] ^ 0x40)],
      'a lost byte': (bytes) => [bytes.toSpliced(5, 1)],
      'a lost tail': (bytes) => [bytes.slice(0, -4)],
      'noise ahead': (bytes) => [text('AT\r'), bytes],
      missing: () => [],
      repeated: (bytes) => [bytes, bytes],
      overtaken: (bytes, next) => [next, bytes],
    };
    let id = 0;
    for (const [name, spoil] of Object.entries(faults)) {
      for (const at of name === 'noise ahead' ? [1, 2] : [0, 1, 2]) {
        const frames = program(++id, step.command(0x4e, 0), PICTURE, REFRESH);
        frames.splice(at, 1, ...spoil(frames[at], frames[at + 1]));
        wire.commands.length = 0;
        expect(await host.run(frames), `${name}, frame ${at}`).toBe('damaged');
        expect(await host.run(program(++id))).toBe('ok');
        const framesRun = name === 'repeated' ? at : Math.max(0, at - 1);
        expect(wire.commands.map(({ code }) => code)).toEqual([0x4e, 0x24].slice(0, framesRun));
      }
    }
  });

  it('holds the host back while it waits, and loses nothing', async () => {
    const { pico, host, wire } = await session(link);
    const picture = pattern(80_000);
    const chunks = Array.from({ length: 80 }, (_, index) =>
      rawStep(4, [...picture.subarray(1000 * index, 1000 * (index + 1))]),
    );
    const start = pico.now();
    await host.send(...program(1, step.delay(1_500_000), step.command(0x24), ...chunks));
    expect(pico.now() - start).toBeGreaterThan(1500);
    expect(await host.outcome()).toBe('ok');
    expect(Buffer.from(wire.commands[0].data).equals(picture)).toBe(true);
  });
});

describe('a program', () => {
  it('runs no step of a frame in which one is wrong', async () => {
    const { host, wire } = await session();
    const wrong = {
      'a length past the frame': [4, 200, 0, 1],
      'half a header': [3, 1],
      'empty data': rawStep(4),
      'two opcodes': rawStep(3, [1, 2]),
      'a short delay': rawStep(5, [1, 2, 3]),
      'an endless delay': step.delay(600e6 + 1),
      'an endless reset': step.reset(0xffffffff),
      'an endless wait': step.wait(1, 0, 600e6 + 1),
      'unknown wait flags': step.wait(4, 0, 0),
      'a third pull': step.sample(2),
      'no chip': step.select(0),
      'a second chip that has no pin': step.select(2),
      'the same in a power-down': step.arm(step.select(3)),
      'a read in a power-down': step.arm(step.read(1, 0x2f)),
      'a power-down in a power-down': step.arm(step.arm()),
      'a torn power-down': step.arm([3, 1, 0]),
    };
    let id = 0;
    for (const [name, bytes] of Object.entries(wrong)) {
      expect(await host.run(program(++id, [...REFRESH, ...bytes])), name).toBe('bad argument');
    }
    expect(await host.run([begin(++id, 9999)])).toBe('bad argument');
    expect(await host.run([begin(++id), frame(STEPS, id, 1, REFRESH, 3)])).toBe('damaged');
    expect(await host.run(program(++id, step.command(0x24, ...pattern(1018))))).toBe('damaged');
    expect(wire.commands).toEqual([]);
    expect(await host.run(program(id + 1, step.command(0x24, ...pattern(1017))))).toBe('ok');
    expect(wire.commands[0].data).toEqual([...pattern(1017)]);
  });

  it('reports the clock that it really used, never above the one asked for', async () => {
    const { host, panel } = await session();
    const { shift } = panel.pins;
    let measured;
    panel.pins.shift = (bytes, hz) => shift(bytes, (measured = hz));
    for (const [index, hz] of [10_000, 244_140, 3_906_249, 3_906_250, 20e6].entries()) {
      await host.send(...program(index + 1, step.command(0x4e, 0)).with(0, begin(index + 1, hz)));
      expect((await host.next(RESULT)).payload.readUInt32LE(5)).toBe(Math.floor(measured));
      expect(measured).toBeLessThanOrEqual(hz);
      expect(measured).toBeGreaterThan(0.75 * hz);
    }
  });

  it('is stopped by an abort that overtakes its queued frames, but not within one', async () => {
    const { host, wire } = await session();
    const first = [...step.delay(600_000), ...step.command(0x4e, 0)];
    await host.send(...program(1, first, REFRESH));
    await host.next(PROGRESS);
    expect(await host.run([frame(ABORT, 1)])).toBe('aborted');
    expect(await host.run([frame(ABORT, 1), ...program(2, step.command(0x4e, 1))])).toBe('ok');
    expect(wire.lines()).toEqual(['4e 00', '4e 01']);
  });

  it('cannot read from two chips at once', async () => {
    const { host, wire } = await session('vendor', {}, { cs2: 15 });
    expect(await host.run(program(1, step.select(3), step.read(1, 0x2f)))).toBe('bad argument');
    expect(wire.selects).toEqual([]);
    expect(await host.run(program(2, step.read(1, 0x2f)))).toBe('ok');
  });

  it('can keep a command and its data, across frames, under one select', async () => {
    const { host, wire } = await session();
    const frames = program(1, PICTURE, rawStep(4, [1, 2, 3]), [...REFRESH, ...REFRESH]);
    expect(await host.run(frames.with(0, begin(1, 4e6, 4)))).toBe('ok');
    expect(wire.selects).toEqual([304, 1, 1]);
    expect(wire.commands[0].data).toEqual([...pattern(300), 1, 2, 3]);
  });

  it('never runs twice', async () => {
    const { host, wire } = await session();
    const frames = program(1, step.command(0x4e, 0));
    expect(await host.run(frames)).toBe('ok');
    expect(await host.run([...frames, ...program(2)])).toBe('ok');
    expect(wire.lines()).toEqual(['4e 00']);
  });
});

describe('two hosts', () => {
  it('keep a result of the first from the second', async () => {
    const { host } = await session();
    await host.send(...program(1, step.wait(3, 400_000, 400_000)));
    await host.next(PROGRESS);
    await host.greet();
    expect(await host.run(program(1))).toBe('ok');
  });

  it('on different links take turns only while nothing is under way', async () => {
    const { pico, host } = await session();
    const other = new RawHost(pico, 'serial');
    expect(await host.run(program(1, step.arm()))).toBe('ok');
    expect((await other.greet()).status).toBe('in use');
    expect(await other.run([frame(REBOOT, 1)])).toBe('in use');
    await host.send(begin(2), frame(STEPS, 2, 1, step.disarm()));
    await other.send(text('AT\r\0'));
    expect((await other.greet()).status).toBe('in use');
    expect(await host.run([frame(END, 2, 2)])).toBe('ok');

    expect((await other.greet()).status).toBe('ok');
    expect(await host.outcome()).toBe('no session');
    expect(await other.run([frame(CLOSE, 1)])).toBe('ok');
    expect(await other.run(program(2))).toBe('no session');
  });
});

it('reboots to the bootloader for a host with no session', async () => {
  const { pico } = await bench();
  expect(await new RawHost(pico).run([frame(REBOOT, 1)])).toBe('ok');
  await pico.advance(100);
  expect(pico.state).toBe('bootsel');
});
