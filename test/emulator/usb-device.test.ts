// The firmware's own USB layer, against chapter 9 of USB 2.0 and what real hosts do.
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { frame, framesIn, hello, program, step } from '../bridges/rp2040/raw-host.js';
import { HELLO, INPUT, WELCOME } from '../bridges/rp2040/raw-host.js';
import { bulkPair, plugPico, requests } from '../rigs/rp2040/index.js';
import { slotOf } from '../rigs/rp2040/endpoints.js';

const greeting = Uint8Array.from(frame(HELLO, 0, 0, hello()));
/** What a frame adds to its payload on the wire: header, CRC, COBS code and two zeros. */
const FRAME_OVERHEAD = 15;
const typeOf = (reply: Uint8Array) => framesIn(reply)[0].type;
/** A program that is left open, so that no result follows what its step sends. */
const unfinished = (id: number, steps) => Uint8Array.from(program(id, steps).slice(0, -1).flat());

let pico, usb;
beforeEach(async () => {
  pico = await plugPico();
  usb = pico.usb;
});
afterEach(() => {
  pico.unplug();
  expect(pico.violations).toEqual([]);
});

async function ask(setup, data?) {
  const result = await usb.control(setup, data);
  expect(result.status).toBe('ok');
  return result.data;
}

/** Fails, and does not hang, if a transfer is still pending after 100 simulated ms. */
function soon(transfer) {
  return Promise.race([transfer, pico.advance(100).then(() => ({ status: 'pending' }))]);
}

describe('endpoint 0', () => {
  it('gives any part of a descriptor', async () => {
    const whole = usb.configurationDescriptor;
    for (const length of [0, 1, 8, 63, 64, 65, whole.length, 255]) {
      expect(await ask(requests.descriptor(2, 0, length))).toEqual(whole.subarray(0, length));
    }
  });

  it('ends a reply of exactly 64 bytes with an empty packet only if more was asked', async () => {
    // No descriptor has that size, so lengthen the product's name for a moment.
    const flash = Buffer.from(pico.chip.flash.buffer, 0, 0x10000);
    const name = flash.indexOf(`${usb.strings.product}\0`);
    const saved = Buffer.from(flash);
    flash.fill('x', name, name + 31);
    const product = (length) => requests.descriptor(3, usb.deviceDescriptor[15], length, 0x409);
    expect(await ask(product(255))).toHaveLength(64);
    expect(await ask(product(64))).toHaveLength(64);
    saved.copy(flash);
  });

  it.each([
    ['a device qualifier', requests.descriptor(6, 0, 10)],
    ['the Microsoft OS 1.0 string', requests.descriptor(3, 0xee, 18)],
    ['a second configuration', requests.setConfiguration(2)],
    ['an alternate setting', requests.setInterface(2, 1)],
    ['a missing endpoint', requests.clearHalt(0x8f)],
    ['a vendor request', { requestType: 0xc0, request: 0x77, length: 4 }],
    ['a vendor request with data', { requestType: 0x40, request: 0x77 }, new Uint8Array(70)],
  ])('stalls on %s, and answers the next request', async (_, setup, data?) => {
    expect((await usb.control(setup, data)).status).toBe('stall');
    expect(await ask(requests.descriptor(1, 0, 18))).toEqual(usb.deviceDescriptor);
  });

  it('answers after a transfer that the host gave up', async () => {
    const giveUp = new AbortController();
    const first = usb.control(requests.descriptor(2, 0, 255), undefined, giveUp.signal);
    await pico.advance(1.05);
    giveUp.abort();
    expect((await first).status).toBe('cancelled');
    expect(await ask(requests.descriptor(1, 0, 18))).toEqual(usb.deviceDescriptor);
  });

  it('takes the status stage before the data has all been read', async () => {
    function* impatient() {
      yield { slot: 1, setup: true, data: Uint8Array.of(0x80, 6, 0, 2, 0, 0, 255, 0) };
      const data = yield { slot: 0 };
      yield { slot: 1, data: new Uint8Array(0) };
      return { status: 'ok', data };
    }
    expect((await soon(usb.bus.submit(0, impatient()))).status).toBe('ok');
  });

  it('keeps the line coding that a serial driver sets', async () => {
    const coding = Uint8Array.of(0x80, 0x25, 0, 0, 0, 0, 8);
    await ask({ requestType: 0x21, request: 0x20 }, coding);
    expect(await ask({ requestType: 0xa1, request: 0x21, length: 7 })).toEqual(coding);
  });

  it('leads Windows from the BOS to WinUSB on the vendor interface', async () => {
    const bos = Buffer.from(await ask(requests.descriptor(15, 0, 255)));
    const capability = bos.subarray(bos.indexOf('df60ddd88945c74c9cd2659d9e648a9f', 'hex') + 16);
    const length = capability.readUint16LE(4);
    const set = Buffer.from(
      await ask({ requestType: 0xc0, request: capability[6], index: 7, length }),
    );
    const parts = [];
    for (let at = 0; at < set.length; at += parts.at(-1).length) {
      parts.push(set.subarray(at, at + set.readUint16LE(at)));
    }
    expect(parts.map((part) => part.readUint16LE(2))).toEqual([0, 1, 2, 3, 4]);
    const [header, configuration, itsFunction, compatible, property] = parts;
    expect([set.length, header.readUint16LE(8)]).toEqual([length, length]);
    expect([configuration[4], configuration.readUint16LE(6)]).toEqual([0, length - 10]);
    expect(itsFunction[4]).toBe(bulkPair(usb, 0xff).interfaceNumber);
    expect(itsFunction.readUint16LE(6)).toBe(length - 18);
    expect(compatible.toString('latin1', 4)).toBe('WINUSB'.padEnd(16, '\0'));
    expect(property.toString('utf16le', 8)).toMatch(
      /^DeviceInterfaceGUIDs\0P\{[-0-9A-F]{36}\}\0\0$/,
    );
  });

  it('takes its serial number from the unique id', async () => {
    const other = await plugPico({ flashId: '0123456789abcdef' });
    other.unplug();
    expect(other.usb.strings.serial).toBe('0123456789ABCDEF');
  });
});

describe.each([
  ['vendor', 0xff],
  ['serial', 0x0a],
])('the %s endpoints', (_, interfaceClass) => {
  let pipes, addresses;
  beforeEach(() => {
    pipes = bulkPair(usb, interfaceClass);
    addresses = [pipes.out, pipes.in | 0x80];
  });

  async function exchange(request: Uint8Array) {
    expect((await soon(usb.write(pipes.out, request))).status).toBe('ok');
    const reply = await soon(usb.read(pipes.in, 512));
    expect(reply.status).toBe('ok');
    return reply.data;
  }
  const greet = async () => expect(typeOf(await exchange(greeting))).toBe(WELCOME);

  const restarts = {
    'halt, then clear-halt': async () => {
      for (const address of addresses) await ask(requests.halt(address));
      expect((await usb.write(pipes.out, greeting)).status).toBe('stall');
      expect((await usb.read(pipes.in, 64)).status).toBe('stall');
      expect(await ask({ requestType: 0x82, request: 0, index: pipes.out, length: 2 })).toEqual(
        Uint8Array.of(1, 0),
      );
      for (const address of addresses) await ask(requests.clearHalt(address));
    },
    'clear-halt with no halt': async () => {
      for (const address of addresses) await ask(requests.clearHalt(address));
    },
    SET_INTERFACE: () => ask(requests.setInterface(pipes.interfaceNumber)),
    'SET_CONFIGURATION with the same value': () => usb.configure(),
    'a bus reset and a long wait to be configured': async () => {
      await usb.enumerate();
      await pico.advance(1000);
      await usb.configure();
    },
  };

  it.each(Object.keys(restarts))('go back to DATA0 after %s', async (name) => {
    const toggles = () => [true, false].map((out) => usb.bus.toggles[slotOf(pipes.in, out)]);
    await greet();
    expect(toggles()).toEqual([1, 1]);
    await restarts[name]();
    expect(toggles()).toEqual([0, 0]);
    await greet();
  });

  it('act on a write of any size with no empty packet after it', async () => {
    for (const size of [63, 64, 65, 128]) {
      const padded = new Uint8Array(size);
      padded.set(greeting, size - greeting.length);
      expect(typeOf(await exchange(padded))).toBe(WELCOME);
    }
    expect((await usb.write(pipes.out, new Uint8Array(0))).status).toBe('ok');
    await greet();
  });

  it('end a reply of any size, so that a longer read returns', async () => {
    for (const size of [63, 64, 65, 128]) {
      await greet();
      const reply = await exchange(unfinished(size, step.read(size - FRAME_OVERHEAD, 0x2f)));
      expect([typeOf(reply), reply.length]).toEqual([INPUT, size]);
    }
  });

  it('forget half a frame when configured again', async () => {
    await usb.write(pipes.out, greeting.subarray(0, 12));
    await pico.advance(5);
    await usb.configure();
    // Without its leading zero, the frame would run on from the stale half.
    expect(typeOf(await exchange(greeting.subarray(1)))).toBe(WELCOME);
  });

  it('do not hold up endpoint 0 during a delay', async () => {
    await greet();
    await usb.write(pipes.out, unfinished(1, step.delay(5e6)));
    await pico.advance(100);
    const asked = pico.now();
    await ask(requests.descriptor(1, 0, 18));
    expect(pico.now() - asked).toBeLessThan(2);
  });

  it('work after the computer has slept', async () => {
    await greet();
    await usb.suspend(10_000);
    await greet();
  });
});
