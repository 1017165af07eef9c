// Each check of the harness must be able to fail. These tests put one fault into the shipped
// firmware, by altering its register accesses, and expect the harness to name it.
import { describe, expect, it, onTestFinished } from 'vitest';
import { openBridge } from '../../src/bridges/open.js';
import { command, delay } from '../../src/core/program.js';
import { VirtualPanel } from '../../src/simulator/index.js';
import { NOTHING_WIRED } from '../rigs/rp2040/connector.js';
import { stopHostTimeouts } from '../rigs/rp2040/in-test.js';
import { Pico, release1Uf2 } from '../rigs/rp2040/index.js';
import * as at from '../rigs/rp2040/registers.js';

const [SET, CLEAR] = [0x2000, 0x3000];
const AVAILABLE = 1 << 10;
const EP0_IN = at.DPRAM + 0x80;
const VENDOR_IN = at.DPRAM + 0x98;
const SPI1 = at.SPI[1];
const [BUSY_PAD, PWR_PAD] = [13, 14].map((gp) => 4 + 4 * gp);

/** What the core makes its accesses through. */
const busOf = (chip) => (chip.model === 'rp2040' ? chip.core : chip);

/** Passes the firmware's writes to `address` through `change`; `undefined` drops one. */
const writes = (address: number, change) => (chip) => {
  const bus = busOf(chip);
  const { writeUint32 } = bus;
  bus.writeUint32 = (to, value) => {
    const changed = to === address ? change(value, chip) : value;
    if (changed !== undefined) writeUint32(to, changed);
  };
};
const reads = (address: number, change) => (chip) => {
  const bus = busOf(chip);
  const { readUint32 } = bus;
  bus.readUint32 = (from) => (from === address ? change : (same) => same)(readUint32(from));
};
const drops = (address: number) => writes(address, () => undefined);
/** Does something more just before each write to `address`. */
const before = (address: number, act) => writes(address, (value, chip) => (act(chip.core), value));
const atAttach = (act) => before(at.USB + 0x90, (core) => core.IPSR || act(core));

function makePico(faults, options = {}) {
  const pico = new Pico(options);
  stopHostTimeouts();
  pico.on('boot', (chip) => [faults].flat().forEach((fault) => fault(chip)));
  onTestFinished(() => pico.unplug());
  return pico;
}

const kindsOf = (pico) => pico.violations.map(({ kind }) => kind);

describe('while booting and enumerating', () => {
  it.each([1, 2])('the shipped firmware is clean on revision %i', async (revision) => {
    const pico = makePico([], { revision });
    await pico.plug();
    expect(pico.violations).toEqual([]);
    expect(pico.usbDevice().opened).toBe(false);
  });

  it('RAM does not start as zeros', async () => {
    let zeros;
    await makePico((chip) => (zeros = [chip.sram.indexOf(0), chip.usbDPRAM.indexOf(0)])).plug();
    // The last 256 bytes of SRAM hold the ROM's copy of boot2.
    expect(zeros[0]).toBeGreaterThanOrEqual(264 * 1024 - 256);
    expect(zeros[1]).toBe(-1);
  });

  it('boot-image: one wrong bit', async () => {
    const pico = makePico([]);
    pico.flash[100] ^= 1;
    await pico.plug();
    expect([pico.state, ...kindsOf(pico)]).toEqual(['bootsel', 'boot-image']);
  });

  const usbStaysInReset = [
    writes(at.RESETS + CLEAR, (value) => value & ~(1 << 24)),
    reads(at.RESETS + 8, () => 0x1ffffff),
  ];
  const earlyAddress = writes(EP0_IN, (value, chip) => {
    if (chip.usbDPRAM[1] === 5) chip.writeUint32(at.USB, chip.usbDPRAM[2]);
    return value;
  });
  const xipStaysOff = writes(at.SSI + 8, (value, { core }) => (core.VTOR && value ? 0 : value));
  const armEarly = atAttach((core) => {
    core.writeUint32(VENDOR_IN, AVAILABLE);
  });

  it.each([
    ['panic', 'a jump astray', atAttach((core) => (core.PC = 0x1000))],
    ['unaligned', 'a word at an odd address', atAttach((core) => core.readUint32(at.SRAM + 2))],
    ['unaligned', 'in the DPRAM', atAttach((core) => core.writeUint16(at.DPRAM + 0x181, 0))],
    ['bad-access', 'a DPRAM alias', atAttach((core) => core.writeUint32(EP0_IN + SET, 1))],
    ['bad-access', 'a store to flash', atAttach((core) => core.writeUint8(at.FLASH, 1))],
    ['bad-access', 'no such memory', atAttach((core) => core.readUint32(0x30000000))],
    ['stack-overflow', 'a 4 KiB local', atAttach((core) => (core.SP -= 4096))],
    ['xip-off', 'back to flash without boot2', xipStaysOff],
    ['held-in-reset', 'USB is never released', usbStaysInReset],
    ['clock-order', 'no wait for the crystal', reads(at.XOSC + 4, (value) => value | (1 << 31))],
    ['clock-order', 'no wait for the lock', reads(at.PLL_USB, (value) => value | (1 << 31))],
    ['clock-order', 'a live switch', atAttach((core) => core.writeUint32(at.CLOCKS + 0x3c, 0x21))],
    ['timer-tick', 'no tick', drops(at.WATCHDOG + 0x2c)],
    ['usb-clock', 'clk_usb left off', drops(at.CLOCKS + SET + 0x54)],
    ['usb-clock', 'a wrong PLL', writes(at.PLL_USB + 8, (feedback) => feedback + 1)],
    ['erratum-e16', 'clk_sys at 42 MHz', writes(at.CLOCKS + 0x40, () => 3 << 8)],
    ['usb-phy', 'no muxing', drops(at.USB + 0x74)],
    ['usb-phy', 'no VBUS override', drops(at.USB + 0x78)],
    ['enumeration', 'no pull-up', drops(at.USB + SET + 0x4c)],
    [
      'available-early',
      'one write',
      writes(EP0_IN, (v) => (v && !(v & AVAILABLE) ? undefined : v)),
    ],
    ['bad-buffer', 'IN without FULL', writes(EP0_IN, (value) => value & ~(1 << 15))],
    ['armed-unconfigured', 'bulk armed at start', armEarly],
    ['data-toggle', 'DATA0 after SETUP', writes(EP0_IN, (value) => value & ~(1 << 13))],
    ['usb-address', 'never set', drops(at.USB)],
    ['usb-address', 'set before the status stage', earlyAddress],
    ['control-timeout', 'no reply', writes(EP0_IN, (value) => value & ~AVAILABLE)],
  ])('%s: %s', async (kind, _, faults) => {
    const pico = makePico(faults);
    await pico.plug();
    expect(kindsOf(pico)).toContain(kind);
  });

  it.each([
    ['erratum-e2', 'EP_ABORT', atAttach((core) => core.writeUint32(at.USB + 0x60, 1 << 8))],
    ['erratum-e5', 'no enumeration fix', reads(at.SYSINFO, () => 0x20002927)],
    ['erratum-e5', 'the fix before the pull-up, as in release 1', [], release1Uf2()],
  ])('%s: %s, on revision 1 alone', async (kind, _, faults, uf2?) => {
    const picos = [1, 2].map((revision) => makePico(faults, { revision, uf2 }));
    await Promise.all(picos.map((pico) => pico.plug()));
    expect(kindsOf(picos[0])).toContain(kind);
    expect(kindsOf(picos[1])).toEqual([]);
  });
});

describe('while driving a panel', () => {
  const program = [
    { op: 'reset', lowMs: 2 },
    delay(20),
    { op: 'sample', pull: 'up' },
    command(0x24, new Uint8Array(100)),
    { op: 'read', code: 0x2f, length: 1 },
  ];

  async function run(faults, options = {}) {
    const pico = makePico(faults, options);
    pico.wire(new VirtualPanel('gdem0266t90', { now: pico.now }).pins);
    await pico.plug();
    const bridge = await openBridge(pico.usbDevice());
    await bridge.run(program);
    return pico;
  }

  it('the shipped firmware is clean, and uses under half of its stack', async () => {
    const pico = await run([]);
    expect(pico.violations).toEqual([]);
    expect(pico.chip.stackDepth).toBeGreaterThan(100);
    expect(pico.chip.stackDepth).toBeLessThan(2048);
  });

  const SELECT_LOW = at.SIO + 0x18;
  const flood = before(SELECT_LOW, (core) => {
    if (!core.readUint32(SPI1 + 4)) return;
    for (let word = 0; word < 10; word++) core.writeUint32(SPI1 + 8, 0);
  });
  const readWithoutDraining = before(SELECT_LOW, (core) => {
    core.writeUint32(at.IO_BANK0 + 8 * 28 + 4, 1);
    if (core.readUint32(SPI1 + 0x18) & 1) core.readUint32(SPI1 + 8);
  });

  it.each([
    ['spi-setup', 'the block left off', [drops(SPI1 + 4), drops(SPI1 + SET + 4)]],
    ['spi-setup', 'clk_peri left off', drops(at.CLOCKS + SET + 0x48)],
    ['spi-setup', 'SCK left as a GPIO', writes(at.IO_BANK0 + 8 * 10 + 4, () => 5)],
    ['spi-setup', 'mode 1', writes(SPI1, (value) => value | 0x80)],
    ['spi-overflow', 'no wait for room', flood],
    ['spi-stale-read', 'old words in the FIFO', readWithoutDraining],
    ['mid-byte', 'no wait for BSY', reads(SPI1 + 0xc, (value) => value & ~0x10)],
    ['pad-input', 'BUSY cannot be read', drops(at.PADS_BANK0 + SET + BUSY_PAD)],
    ['contention', 'DIN not released', drops(at.SIO + 0x28)],
  ])('%s: %s', async (kind, _, faults) => {
    expect(kindsOf(await run(faults))).toContain(kind);
  });

  it('board-pin: the select of another chip on the bus is left to its pull', async () => {
    expect(kindsOf(await run([], { wiring: { mustBeHigh: [22] } }))).toContain('board-pin');
  });
});

describe('once running', () => {
  it('erratum-e15: bulk IN armed late in a frame, and only then', async () => {
    const pico = makePico([]);
    await pico.plug();
    const { controller } = pico.usb.bus.endpoints;
    const armAt = async (ms: number) => {
      await pico.advance(1 + ms - (pico.chip.clock.nanos - controller.frameStart) / at.MS);
      pico.chip.core.writeUint32(VENDOR_IN, 0);
      pico.chip.core.writeUint32(VENDOR_IN, AVAILABLE);
      return kindsOf(pico);
    };
    expect(await armAt(0.79)).not.toContain('erratum-e15');
    expect(await armAt(0.9)).toContain('erratum-e15');
  });

  it('a core that hangs is reset by the watchdog, and enumerates again', async () => {
    const pico = makePico([]);
    await pico.plug();
    const first = pico.usbDevice();
    Object.assign(pico.chip.core, { enabledInterrupts: 0, waiting: true });
    await pico.advance(3000);
    expect(pico.usbDevice()).not.toBe(first);
    await expect(first.open()).rejects.toMatchObject({ name: 'NotFoundError' });
    expect(pico.violations).toEqual([]);
  });

  it('an unconnected pin follows its pull', async () => {
    const pico = makePico([]);
    await pico.plug();
    const bridge = await openBridge(pico.usbDevice());
    const pulls = ['up', 'down', 'up'].map((pull) => ({ op: 'sample', pull }));
    expect((await bridge.run(pulls)).samples).toEqual([1, 0, 1]);
  });
});

describe('on an RP2350', () => {
  const { resets, xosc, clocks, padsBank0 } = at.RP2350_MAP;
  const onChip = (faults) => makePico(faults, { chip: 'rp2350' });
  const usbStaysInReset = [
    writes(resets + CLEAR, (value) => value & ~(1 << 28)),
    reads(resets + 8, () => 0x1fffffff),
  ];
  const atStart = (act) => writes(at.USB + 0x74, (value, chip) => (act(chip.armCore0), value));

  it.each([
    ['unaligned', 'in the DPRAM', atStart((core) => core.writeUint16Unaligned(at.DPRAM + 1, 0))],
    ['bad-access', 'a store to flash', atStart((core) => core.chip.writeUint8(at.FLASH, 1))],
    ['held-in-reset', 'USB is never released', usbStaysInReset],
    ['clock-order', 'no wait for the crystal', reads(xosc + 4, (value) => value | (1 << 31))],
    ['timer-tick', 'no tick', drops(0x40108018)],
    ['usb-clock', 'clk_usb left off', drops(clocks + SET + 0x60)],
    ['usb-phy', 'the PHY left isolated', writes(at.USB + 0x40, (value) => value | 4)],
    ['usb-phy', 'the pull-downs left on', writes(at.USB + 0x4c, (value) => value | (1 << 15))],
  ])('%s: %s', async (kind, _, faults) => {
    const pico = onChip(faults);
    await pico.plug();
    expect(kindsOf(pico)).toContain(kind);
  });

  it('boot-image: a file for the RP2040 alone', async () => {
    const pico = makePico([], { chip: 'rp2350', uf2: release1Uf2() });
    await pico.plug();
    expect([pico.state, ...kindsOf(pico)]).toEqual(['bootsel', 'boot-image']);
  });

  it.each([
    ['works round it', [], [1, 0]],
    [
      'would be fooled with the input left on',
      writes(padsBank0 + CLEAR + BUSY_PAD, (value) => value & ~0x40),
      [1, 1],
    ],
  ])('erratum E9 holds a loose line high, and the firmware %s', async (_, faults, samples) => {
    const pico = onChip(faults);
    await pico.plug();
    const bridge = await openBridge(pico.usbDevice());
    const pulls = ['up', 'down'].map((pull) => ({ op: 'sample', pull }));
    expect((await bridge.run(pulls)).samples).toEqual(samples);
  });

  it.each([
    ['works round it', [], undefined],
    ['would leave the panel on', writes(padsBank0 + CLEAR + PWR_PAD, (value) => value & ~0x40), 1],
  ])('erratum E9 holds a released PWR high, and the firmware %s', async (_, faults, level) => {
    const pico = makePico(faults, { chip: 'rp2350', wiring: { pwr: 14 } });
    const levels = {};
    pico.wire({ ...NOTHING_WIRED, set: (pin, to) => (levels[pin] = to) });
    await pico.plug();
    const first = await openBridge(pico.usbDevice(), { pins: { pwr: 14 } });
    await first.run([{ op: 'power', on: true }]);
    await first.close();
    await (await openBridge(pico.usbDevice())).run([]);
    expect(levels.pwr).toBe(level);
  });
});
