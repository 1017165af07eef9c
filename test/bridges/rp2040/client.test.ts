// The client and the shipped firmware, over a link that goes wrong.
import { describe, expect, it, vi } from 'vitest';
import { openRp2040Serial, openRp2040Usb } from '../../../src/bridges/rp2040/bridge.js';
import { command, delay } from '../../../src/core/program.js';
import { Display } from '../../../src/index.js';
import { bulkPair, requests } from '../../rigs/rp2040/index.js';
import { PANEL, pattern, SLEEP, WAKE } from '../programs.js';
import { bench, END, frame, framesIn, INPUT, PINS, program, RawHost } from './raw-host.js';
import { RESULT, step, STEPS } from './raw-host.js';

const ARM = { op: 'arm', powerDown: [SLEEP] } as const;
const READ_STATUS = { op: 'read', code: 0x2f, length: 1 } as const;
const failure = (code: string, message = /./) => ({
  code,
  message: expect.stringMatching(message),
});

/** A WebUSB bridge whose bytes pass through `link.out` and `link.in`. */
async function tampered() {
  const parts = await bench();
  const device = parts.pico.usbDevice();
  const link = { out: (bytes) => bytes, in: (bytes) => bytes };
  const [write, read] = [device.transferOut.bind(device), device.transferIn.bind(device)];
  device.transferOut = (endpoint, bytes) => write(endpoint, link.out(bytes));
  device.transferIn = async (endpoint, length) => {
    const { status, data } = await read(endpoint, length);
    return { status, data: new DataView((await link.in(new Uint8Array(data.buffer))).buffer) };
  };
  const bridge = await openRp2040Usb(device, { pins: PINS });
  await bridge.run(WAKE);
  return { ...parts, device, link, bridge };
}

/** Passes everything but the first frame that `matches`, which it damages or leaves out. */
function spoilOnce(matches, how: 'damage' | 'drop' = 'damage') {
  let done = false;
  return (bytes: Uint8Array) => {
    const found = done ? undefined : framesIn(bytes).find(matches);
    if (!found) return bytes;
    done = true;
    const start = bytes.lastIndexOf(0, found.end - 1);
    if (how === 'drop')
      return Uint8Array.of(...bytes.subarray(0, start), ...bytes.subarray(found.end));
    return bytes.with(found.end - 1, bytes[found.end - 1] ^ 0x55);
  };
}

describe('a damaged or missing frame', () => {
  it.each(['damage', 'drop'] as const)('in the picture means no refresh (%s)', async (how) => {
    const { bridge, link, panel, wire } = await tampered();
    const display = new Display(bridge, PANEL);
    link.out = spoilOnce(({ type, payload }) => type === STEPS && payload[0] === 4, how);
    await expect(display.showTestCard()).rejects.toMatchObject({
      code: 'link-error',
      glass: 'unchanged',
    });
    const codes = wire.commands.map(({ code }) => code);
    expect(codes.slice(codes.indexOf(0x24))).not.toContain(0x20);
    expect([panel.refreshes, panel.highVoltage]).toEqual([0, false]);
    await display.showTestCard();
    expect([panel.refreshes, panel.violations]).toEqual([1, []]);
  });

  it('among the bytes read fails the run', async () => {
    const { bridge, link } = await tampered();
    link.in = spoilOnce(({ type }) => type === INPUT);
    await expect(bridge.run([READ_STATUS, READ_STATUS])).rejects.toMatchObject(
      failure('link-error'),
    );
    expect((await bridge.run([READ_STATUS])).reads).toEqual([Uint8Array.of(1)]);
  });

  it.each([
    ['out', END],
    ['in', RESULT],
  ])('that leaves no answer times out, pings or not (%s)', async (direction, lost) => {
    const { pico, bridge, link } = await tampered();
    link[direction] = spoilOnce(({ type }) => type === lost, 'drop');
    const outcome = bridge.run([ARM]).catch((error) => error);
    for (let second = 0; second < 5; second++) {
      await pico.advance(1000);
      vi.advanceTimersByTime(1000);
    }
    expect(await outcome).toMatchObject(failure('link-error', /stopped answering/));
    expect((await bridge.run([READ_STATUS])).reads).toEqual([Uint8Array.of(1)]);
  });
});

describe('a tab', () => {
  it('whose timers never fire keeps its panel for a minute', async () => {
    const { pico, bridge, wire } = await tampered();
    await bridge.run([ARM]);
    await pico.advance(60_000);
    await bridge.run([command(0x4e, [0])]);
    expect(wire.lines()).toEqual(['4e 00']);
  });

  it('has no timeout in a long step', async () => {
    const { pico, bridge } = await tampered();
    const running = bridge.run([delay(20_000)]);
    for (let second = 0; second < 20; second++) {
      await pico.advance(1000);
      vi.advanceTimersByTime(1000);
    }
    await expect(running).resolves.toEqual({ reads: [], samples: [] });
  });

  it('that froze finds the panel asleep, and is told so', async () => {
    const { pico, bridge, link, panel } = await tampered();
    await bridge.run([ARM]);
    let thaw;
    const frozen = new Promise((resolve) => (thaw = resolve));
    link.in = (bytes) => frozen.then(() => bytes);
    await pico.advance(4500);
    expect(panel.asleep).toBe(false);
    await pico.advance(1000);
    expect(panel.asleep).toBe(true);
    thaw();
    await expect(bridge.run([delay(1), command(0x20)])).rejects.toMatchObject({
      code: 'interrupted',
      step: 1,
    });
    expect((await bridge.run([...WAKE, READ_STATUS])).reads).toEqual([Uint8Array.of(1)]);
  });

  it.each([
    ['vendor', (pico) => openRp2040Usb(pico.usbDevice(), { pins: PINS })],
    ['serial', (pico) => openRp2040Serial(pico.serialPort(), { pins: PINS })],
  ] as const)(
    'ignores the replies and the half frame that one before left (%s)',
    async (link, open) => {
      const { pico } = await bench();
      const before = new RawHost(pico, link);
      await before.greet();
      await before.send(...program(1, step.read(3, 0x2d), step.wait(2, 0, 0)));
      await pico.advance(10);
      await before.send(frame(STEPS, 2, 1, step.command(0x20)).slice(0, 9));
      const bridge = await open(pico);
      expect((await bridge.run([...WAKE, READ_STATUS])).reads).toEqual([Uint8Array.of(1)]);
    },
  );

  it('is told when another takes over through the other link', async () => {
    const { pico, bridge, device } = await tampered();
    const open = () => openRp2040Serial(pico.serialPort(), { pins: PINS });
    await bridge.run([ARM]);
    await expect(open()).rejects.toMatchObject(failure('device-in-use'));
    await bridge.run([{ op: 'disarm' }]);
    const second = await open();
    await bridge.closed;
    expect(device.opened).toBe(false);
    await expect(bridge.run([])).rejects.toMatchObject(failure('disconnected', /taken over/));
    await second.run(WAKE);
  });
});

describe('the client', () => {
  it.each([false, true])('clears a stalled endpoint (Windows: %s)', async (windows) => {
    const { pico, bridge, device } = await tampered();
    device.windows = windows;
    const pipes = bulkPair(pico.usb, 0xff);
    await pico.usb.control(requests.halt(0x80 | pipes.in));
    await bridge.run([READ_STATUS]);
    await pico.usb.control(requests.halt(pipes.out));
    await expect(bridge.run([READ_STATUS])).rejects.toMatchObject(failure('link-error'));
    expect((await bridge.run([READ_STATUS])).reads).toEqual([Uint8Array.of(1)]);
  });

  it('stops the program and stays usable when onProgress throws', async () => {
    const { bridge, wire } = await tampered();
    const mistake = new Error('in the page');
    const onProgress = () => {
      throw mistake;
    };
    const steps = [command(0x24, pattern(100_000)), command(0x20)];
    await expect(bridge.run(steps, { onProgress })).rejects.toBe(mistake);
    await bridge.run([READ_STATUS]);
    expect(wire.commands.map(({ code }) => code)).toEqual([0x24, 0x2f]);
  });

  it('reads more than the firmware can buffer', async () => {
    const { bridge } = await tampered();
    const ram = pattern(1500);
    const home = [command(0x4e, [0]), command(0x4f, [0, 0])];
    const read = { op: 'read', code: 0x27, length: 1 + ram.length } as const;
    const { reads } = await bridge.run([...home, command(0x24, ram), ...home, read]);
    expect(reads[0].subarray(1)).toEqual(ram);
  });

  it('says which pin is wrong, and leaves the device free for another try', async () => {
    const { pico } = await bench();
    const open = (pins) => openRp2040Usb(pico.usbDevice(), { pins });
    await expect(open({ rst: 25 })).rejects.toMatchObject(failure('bad-argument', /rst is GP25/));
    await expect(open({ cs: 256 + 9 })).rejects.toMatchObject(failure('bad-argument', /GP265/));
    await expect(open({ pwr: 255 })).rejects.toMatchObject(failure('bad-argument', /GP255/));
    for (const [pins, message] of [
      [{ cs2: 24 }, /cs2 is GP24, which a Pico keeps for itself.*useReservedPins/],
      [{ cs2: 30, useReservedPins: true }, /cs2 is GP30, which this board does not offer/],
      [{ busyLatch: 47 }, /busyLatch is GP47/],
      [{ holdHigh: [2, 32 + 3] }, /holdHigh is GP35/],
      [{ holdLow: [9] }, /cs and holdLow share pin 9/],
      [{ holdHigh: 2 }, /holdHigh is 2\. Give a list/],
      [{ pwrActiveLow: 1 }, /true or false/],
    ]) {
      await expect(open(pins)).rejects.toMatchObject(failure('bad-argument', message));
    }
    await expect(open({ sck: 2 })).rejects.toMatchObject(failure('bad-argument', /one SPI block/));
    expect((await open({})).info).toEqual({
      kind: 'rp2040',
      name: `Raspberry Pi ${{ rp2040: 'Pico', rp2350: 'Pico 2' }[pico.chip.model]} over WebUSB`,
      chip: pico.chip.model,
      firmwareVersion: 2,
      serialNumber: pico.usbDevice().serialNumber,
      spiHz: 125e6 / 32,
      canPull: true,
      hasPower: false,
      hasSecondSelect: false,
    });
  });
});
