import { afterEach, describe, expect, it, vi } from 'vitest';
import { installFirmware } from '../../../src/bridges/picoboot/index.js';
import { BootRom } from '../../rigs/picoboot/boot-rom.js';
import { BrowserUsbDevice } from '../../rigs/rp2040/usb-device.js';
import { FLASH, program, RP2350, uf2Of } from './files.js';

const OLD = 0x3c;
const image = program(2 * 4096 + 512);
const file = uf2Of(image);

function bootsel(options = {}) {
  const rom = new BootRom(new Uint8Array(64 * 1024).fill(OLD), options);
  return { rom, device: new BrowserUsbDevice(rom) };
}

function expectInstalled({ rom, device }) {
  const expected = new Uint8Array(rom.flash.length).fill(OLD).fill(0xff, 0, 3 * 4096);
  expected.set(image);
  expect(Buffer.compare(rom.flash, expected)).toBe(0);
  expect(rom).toMatchObject({ rebooting: true, violations: [] });
  expect(device.opened).toBe(false);
}

afterEach(() => vi.useRealTimers());

describe('installFirmware', () => {
  it.each([true, false])('writes the image and nothing else (drive: %s)', async (withDrive) => {
    const pico = bootsel({ withDrive });
    await installFirmware(pico.device, file);
    expectInstalled(pico);
  });

  it('reports progress from 0 to 1', async () => {
    const seen = [];
    await installFirmware(bootsel().device, file, { onProgress: (each) => seen.push(each) });
    expect(seen.map(({ fraction }) => Math.round(6 * fraction))).toEqual([0, 1, 2, 3, 4, 5, 6]);
    expect([...new Set(seen.map(({ stage }) => stage))]).toEqual([
      'erasing',
      'writing',
      'restarting',
    ]);
  });

  const forRp2350 = uf2Of(program(1024).reverse(), () => ({ boardFamily: RP2350 }));
  it.each([
    ['a Blob', new Blob([file])],
    ['an ArrayBuffer', file.buffer],
    ['a view into a larger buffer', Uint8Array.of(1, 2, 3, ...file).subarray(3)],
    ['blocks out of order', Uint8Array.of(...file.subarray(1024), ...file.subarray(0, 1024))],
    ['a file for two chips', Uint8Array.of(...forRp2350, ...file, ...forRp2350)],
  ])('takes %s', async (_, uf2) => {
    const pico = bootsel();
    await installFirmware(pico.device, uf2);
    expectInstalled(pico);
  });

  const moved = (by: number) =>
    uf2Of(image, (block) => ({ flashAddress: block.flashAddress + by }));
  it.each([
    ['an empty file', new Uint8Array(0), /not a UF2/],
    ['a web page', new Blob(['<!doctype html>'.padEnd(1024)]), /not a UF2/],
    ['a download cut inside a block', file.subarray(0, 1500), /cut short at byte 1024/],
    ['a download cut between blocks', file.subarray(0, 1024), /blocks missing/],
    ['a damaged block', file.with(1020, 0), /damaged .* at byte 512/],
    ['a build for the RP2350', forRp2350, /another chip/],
    ['a file that names no chip', uf2Of(image, () => ({ flags: 0 })), /another chip/],
    ['a build for RAM', moved(0x10000000), /0x20000000 that is not a page of flash/],
    ['misaligned pages', moved(4), /not a page of flash/],
    ['short pages', uf2Of(image, () => ({ payload: program(128) })), /not a page of flash/],
    ['an image that needs a second bootloader', moved(4096), /could not boot/],
    ['a file of only comments', uf2Of(image, () => ({ flags: 0x2001 })), /could not boot/],
    ['a file over 32 MiB', new Uint8Array(32 * 1024 * 1024 + 512), /larger than any flash/],
  ])('refuses %s before it touches the Pico', async (_, uf2, message) => {
    const { rom, device } = bootsel();
    const error = await installFirmware(device, uf2).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'bad-argument', message: expect.stringMatching(message) });
    expect(rom.log).toEqual([]);
  });

  it('refuses a Pico that is running a program', async () => {
    const { rom, device } = bootsel({ productId: 0x000a });
    const message = expect.stringContaining('2e8a:000a is not a Pico in BOOTSEL mode');
    const error = await installFirmware(device, file).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'wrong-device', message });
    expect(rom.log).toEqual([]);
  });

  it('gives an RP2350 its own image, without picotool’s dummy block, and REBOOT2', async () => {
    const dummy = uf2Of(new Uint8Array(256).fill(0xef), () => ({
      boardFamily: 0xe48bff57,
      flashAddress: 0x10ffff00,
      totalBlocks: 2,
    }));
    const forRp2040 = uf2Of(program(1024).reverse());
    const own = uf2Of(image, () => ({ boardFamily: RP2350 }));
    const pico = bootsel({ productId: 0x000f });
    await installFirmware(pico.device, Uint8Array.of(...forRp2040, ...dummy, ...own));
    expectInstalled(pico);
    expect(pico.rom.log.at(-1)).toBe('reboot2');
  });

  it('refuses an RP2350 a file that has no image for it', async () => {
    const { rom, device } = bootsel({ productId: 0x000f });
    await expect(installFirmware(device, file)).rejects.toThrow(/another chip than the RP2350/);
    expect(rom.log).toEqual([]);
  });

  it.each([
    ['open', 0x0003, 'RPI-RP2'],
    ['claimInterface', 0x0003, 'RPI-RP2'],
    ['claimInterface', 0x000f, 'RP2350'],
  ])('ends when %s never settles, and points to the drive', async (call, productId, drive) => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const { device } = bootsel({ productId });
    const called = new Promise((resolve) => {
      device[call] = () => new Promise(() => resolve(undefined));
    });
    device.close = () => new Promise(() => undefined);
    const both = Uint8Array.of(...file, ...forRp2350);
    const failure = installFirmware(device, both).catch((thrown) => thrown);
    await called;
    await vi.advanceTimersByTimeAsync(120_000);
    const message = expect.stringContaining(`copy firmware.uf2 to the drive ${drive}`);
    expect(await Promise.race([failure, 'pending'])).toMatchObject({ message });
  });

  it.each([
    ['a refusal', ({ rom }) => (rom.onCommand = (name) => (name === 'write' ? 4 : undefined))],
    ['a bit that did not program', ({ rom }) => (rom.wornOffset = 0x1002)],
    ['a callback that throws', (pico) => (pico.onProgress = () => JSON.parse('{'))],
  ])('frees the drive after %s', async (_, spoil) => {
    const pico = bootsel();
    spoil(pico);
    await expect(installFirmware(pico.device, file, pico)).rejects.toThrow();
    expect(pico.rom.log).toContain('exclusive');
    expect(pico.rom).toMatchObject({ exclusive: false, violations: [] });
  });

  it('finds a bit that did not program, and does not restart', async () => {
    const { rom, device } = bootsel();
    rom.wornOffset = 0x1002;
    const error = await installFirmware(device, file).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'flash-failed' });
    expect(error.message).toContain('read back wrong at 0x10001002');
    expect(rom.rebooting).toBe(false);
  });

  it('finds an image that wraps round a small flash chip', async () => {
    const large = uf2Of(program(65 * 1024));
    await expect(installFirmware(bootsel().device, large)).rejects.toThrow(/read back wrong/);
  });

  it.each([false, true])('names a refusal, and works next time (Windows: %s)', async (windows) => {
    const pico = bootsel();
    pico.device.windows = windows;
    pico.rom.onCommand = (name) => (name === 'write' ? 4 : undefined);
    await expect(installFirmware(pico.device, file)).rejects.toThrow(/write command \(bad address/);
    pico.rom.onCommand = () => undefined;
    await installFirmware(pico.device, file);
    expectInstalled(pico);
  });

  it('gives up on a silent Pico, and works next time', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const pico = bootsel();
    const hung = new Promise((resolve) => {
      pico.rom.onCommand = (name) => (name === 'erase' ? (resolve(name), 'hang') : undefined);
    });
    const failure = installFirmware(pico.device, file).catch((thrown) => thrown);
    await hung;
    await vi.advanceTimersByTimeAsync(10_000);
    expect((await failure).message).toContain('did not answer the erase command');
    expect(pico.rom.exclusive).toBe(false);
    pico.rom.onCommand = () => undefined;
    await installFirmware(pico.device, file);
    expectInstalled(pico);
  });

  it('leaves nothing bootable when the Pico is unplugged before the last write', async () => {
    const { rom, device } = bootsel();
    rom.onCommand = (name, address) => {
      if (name === 'write' && address === FLASH) rom.unplug();
    };
    await expect(installFirmware(device, file)).rejects.toMatchObject({ code: 'disconnected' });
    expect(rom.flash.subarray(4096, image.length)).toEqual(image.subarray(4096));
    expect(new Set(rom.flash.subarray(0, 4096))).toEqual(new Set([0xff]));
  });

  it.each([
    ['accessDenied', 'access-denied'],
    ['heldElsewhere', 'device-in-use'],
  ])('explains %s, and works once that is mended', async (obstacle, code) => {
    const pico = bootsel();
    pico.device[obstacle] = true;
    await expect(installFirmware(pico.device, file)).rejects.toMatchObject({ code });
    pico.device[obstacle] = false;
    await installFirmware(pico.device, file);
    expectInstalled(pico);
  });
});
