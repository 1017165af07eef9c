// The stand-ins for Chromium's objects must refuse what Chromium refuses, or they hide faults.
import { once } from 'node:events';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { frame, framesIn, HELLO, hello, WELCOME } from '../bridges/rp2040/raw-host.js';
import { bulkPair, plugPico } from '../rigs/rp2040/index.js';

const greeting = Uint8Array.from(frame(HELLO, 0, 0, hello()));

let pico;
beforeEach(async () => (pico = await plugPico()));
afterEach(() => pico.unplug());

const nameOf = (promise) => promise.then(() => 'resolved').catch(({ name }) => name);

describe('the USBDevice', () => {
  async function claimed() {
    const [device, pipes] = [pico.usbDevice(), bulkPair(pico.usb, 0xff)];
    await device.open();
    await device.claimInterface(pipes.interfaceNumber);
    return { device, pipes };
  }

  it('insists on open, then claim, then transfer', async () => {
    const [device, pipes] = [pico.usbDevice(), bulkPair(pico.usb, 0xff)];
    expect(await nameOf(device.transferIn(pipes.in, 64))).toBe('InvalidStateError');
    const opening = device.open();
    expect(await nameOf(device.claimInterface(pipes.interfaceNumber))).toBe('InvalidStateError');
    await opening;
    expect(await nameOf(device.transferIn(pipes.in, 64))).toBe('NotFoundError');
    expect(await nameOf(device.transferIn(0x80 | pipes.in, 64))).toBe('IndexSizeError');
    expect(await nameOf(device.claimInterface(0))).toBe('NetworkError');
  });

  it('gives the next data to a read that was abandoned, and babbles on a short one', async () => {
    const { device, pipes } = await claimed();
    const abandoned = device.transferIn(pipes.in, 8);
    const next = nameOf(device.transferIn(pipes.in, 64));
    await device.transferOut(pipes.out, greeting);
    expect((await abandoned).status).toBe('babble');
    await device.close();
    expect(await next).toBe('AbortError');
  });

  it.each([
    ['event', 'AbortError'],
    ['transfers', 'NetworkError'],
  ])('after an unplug seen first as %s, ends a read with %s', async (order, name) => {
    const { device, pipes } = await claimed();
    const read = nameOf(device.transferIn(pipes.in, 64));
    const removed = once(pico, 'disconnect');
    pico.unplug(order);
    expect(await read).toBe(name);
    await removed;
    expect([device.opened, await nameOf(device.close())]).toEqual([false, 'NotFoundError']);
  });
});

describe('the SerialPort', () => {
  let port;
  beforeEach(() => (port = pico.serialPort()).open({ baudRate: 115_200 }));

  it('will not open twice, nor close while a stream is locked', async () => {
    expect(await nameOf(port.open({ baudRate: 115_200 }))).toBe('InvalidStateError');
    const reader = port.readable.getReader();
    expect(await nameOf(port.close())).toBe('TypeError');
    reader.releaseLock();
    expect(await nameOf(port.close())).toBe('resolved');
  });

  it('offers a new stream after an overrun, and none after an unplug', async () => {
    const first = nameOf(port.readable.getReader().read());
    port.failRead('BufferOverrunError');
    expect(await first).toBe('BufferOverrunError');

    const reader = port.readable.getReader();
    await port.writable.getWriter().write(greeting);
    expect(framesIn((await reader.read()).value)[0].type).toBe(WELCOME);
    const last = nameOf(reader.read());
    pico.unplug();
    expect([await last, port.readable, port.writable]).toEqual(['NetworkError', null, null]);
    expect(await nameOf(port.close())).toBe('resolved');
  });
});
