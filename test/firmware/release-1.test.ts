// Firmware and libraries of the first release are in use. Each must work with today's other half.
import { describe, expect, it } from 'vitest';
import { DEFAULT_SPI } from '../../src/core/bridge.js';
import { command, select } from '../../src/core/program.js';
import { boards, Display, openBridge } from '../../src/index.js';
import { PANEL, SLEEP, WAKE } from '../bridges/programs.js';
import { bench, PINS } from '../bridges/rp2040/raw-host.js';
import { speckles } from '../common.js';
import { flashWith } from '../rigs/rp2040/flash.js';
import { release1Uf2, shippedUf2 } from '../rigs/rp2040/index.js';
import * as release1 from './release-1/client.js';

const OLD_FIRMWARE = { uf2: release1Uf2() };
const oldLibrary = { usbDevice: release1.openRp2040Usb, serialPort: release1.openRp2040Serial };
const newLibrary = { usbDevice: openBridge, serialPort: openBridge };

describe.each([
  ['old firmware, new library', OLD_FIRMWARE, newLibrary],
  ['new firmware, old library', {}, oldLibrary],
  ['new firmware on an RP2350, old library', { chip: 'rp2350' }, oldLibrary],
])('%s', (_, firmware, library) => {
  it.each(['usbDevice', 'serialPort'])(
    'draws through a %s, and reaches the bootloader',
    async (handle) => {
      const { pico, panel } = await bench(PANEL, firmware);
      const bridge = await library[handle](pico[handle](), { pins: PINS });
      const picture = speckles(PANEL, 'full', 1);
      await new Display(bridge, PANEL).show(picture);
      expect(Buffer.compare(panel.glass().inks, picture.inks)).toBe(0);
      expect(panel).toMatchObject({ violations: [], highVoltage: false, asleep: true });
      await bridge.rebootToBootloader();
      await pico.advance(100);
      expect(pico.state).toBe('bootsel');
    },
  );
});

it('gives the old installer the RP2040 image out of the new file', async () => {
  const sectors = await release1.readUf2(shippedUf2());
  const image = Buffer.concat(sectors.map(({ data }) => data));
  const flash = flashWith(shippedUf2(), 'rp2040');
  expect(image.equals(flash.subarray(0, image.length))).toBe(true);
  expect(flash.subarray(image.length).every((byte) => byte === 0xff)).toBe(true);
});

describe('old firmware', () => {
  const tooOld = (feature: string) => ({
    code: 'firmware-version',
    message: expect.stringMatching(`release 1.*${feature}.*BOOTSEL.*firmware\\.uf2`),
  });

  it('is named as the obstacle to each new part of a pin map', async () => {
    const { pico } = await bench(PANEL, OLD_FIRMWARE);
    for (const [options, feature] of [
      [{ pins: { cs2: 14 } }, 'second chip select'],
      [{ pins: { pwr: 14, pwrActiveLow: true } }, 'active-low PWR'],
      [{ pins: { holdLow: [2] } }, 'pins held'],
      [{ board: 'badger-2040' }, 'pins held'],
      [{ board: 'inky-frame-5in7' }, 'latched BUSY'],
      [{ board: 'feather-rp2040-thinkink' }, 'GP23'],
    ]) {
      await expect(openBridge(pico.usbDevice(), options)).rejects.toMatchObject(tooOld(feature));
      expect(pico.usbDevice().opened).toBe(false);
    }
  });

  it('serves the boards that need nothing new', async () => {
    const { pico } = await bench(PANEL, OLD_FIRMWARE);
    for (const { id } of boards.filter(({ id }) => /^(pico-|despi)/.test(id))) {
      const bridge = await openBridge(pico.usbDevice(), { board: id });
      expect(bridge.info).toMatchObject({ firmwareVersion: 1, chip: 'rp2040' });
      await bridge.close();
    }
  });

  it('runs a program that chooses its only chip, but none with one select a command', async () => {
    const { pico, wire } = await bench(PANEL, OLD_FIRMWARE);
    const bridge = await openBridge(pico.usbDevice(), {
      pins: { ...PINS, cs2: null, holdHigh: [] },
    });
    const steps = [...WAKE, select('first'), command(0x11, [3])];
    const spi = { ...DEFAULT_SPI, selectPerCommand: true };
    await expect(bridge.run(steps, { spi })).rejects.toMatchObject(tooOld('single chip select'));
    await bridge.run([{ op: 'arm', powerDown: [select('first'), SLEEP] }, ...steps]);
    await bridge.close();
    expect(wire.lines()).toEqual(['11 03', '10 01']);
  });
});

it.each([
  ['old', OLD_FIRMWARE],
  ['new', {}],
])(
  '%s firmware leaves a chip awake for minutes, and puts it to sleep once the tab dies',
  async (_, firmware) => {
    const { pico, panel, wire } = await bench(PANEL, firmware);
    const bridge = await openBridge(pico.usbDevice(), { pins: PINS });
    await bridge.run([...WAKE, { op: 'arm', powerDown: [SLEEP] }]);
    await pico.advance(3 * 60_000);
    await bridge.run([command(0x11, [3])]);
    await pico.usbDevice().close();
    await pico.advance(5500);
    expect([wire.lines(), panel.asleep]).toEqual([['11 03', '10 01'], true]);
  },
);
