// Healthy panels that behave otherwise than the simulator's, and wiring that garbles commands.
import { describe, expect, it } from 'vitest';
import { openCh341 } from '../../../src/bridges/ch341/bridge.js';
import { familyOf } from '../../../src/controllers/index.js';
import { isAnswered } from '../../../src/controllers/reads.js';
import { Display, getPanel } from '../../../src/index.js';
import { failure } from '../../common.js';
import { BENCHES } from '../../bridges/benches.js';
import { ONE_OF_EACH_CHIP } from '../../panels/samples.js';
import { ch341With } from '../../rigs/ch341/model.js';
import { onSimulator, stripes } from '../setup.js';

/** A chip that passes no reads and knows only when to be busy. */
function mute(id, now, { pulseMs = 20, resetMs = 1, lagMs = 0, slowness = 0.1, ...more } = {}) {
  const { busyLevel, refreshMs } = getPanel(id);
  const [refresh, ...pulsing] = busyLevel ? [0x20, 0x12] : [0x12, 0x04, 0x02];
  const chip = { commands: [], resets: 0, whileBusy: 0 };
  const levels = { cs: 1, rst: 1 };
  let [from, until, bits] = [0, 0, []];
  const isBusy = () => now() >= from && now() < until;
  const goBusy = (ms) => ([from, until] = [now() + lagMs, now() + lagMs + ms]);
  const take = (byte) => {
    if (levels.dc && !more.dcStuckLow) return chip.commands.at(-1).data.push(byte);
    if (isBusy()) chip.whileBusy++;
    chip.commands.push({ code: byte, data: [] });
    if (byte === refresh) goBusy(slowness * refreshMs.full);
    else if ([...pulsing, more.alsoPulsing].includes(byte)) goBusy(pulseMs);
  };
  const set = (pin, level = 1) => {
    const rises = level && !levels[pin];
    levels[pin] = level;
    if (pin === 'cs') bits = level ? [] : bits;
    if (pin === 'rst' && rises) [chip.resets] = [chip.resets + 1, goBusy(resetMs)];
    if (pin !== 'sck' || !rises || levels.cs || bits.push(levels.sda) < 8) return;
    take(parseInt(bits.splice(0).join(''), 2));
  };
  const busy = () => (isBusy() ? busyLevel : 1 - busyLevel);
  const shift = (bytes) => Array.from(bytes).forEach(take);
  return Object.assign(chip, { refresh, pins: { set, shift, busy, sda: () => undefined } });
}

async function onCh341(id, oddity) {
  const { device, clock, panel: chip } = ch341With((now) => mute(id, now, oddity));
  const usb = { bytesOut: 0 };
  const transferOut = device.transferOut.bind(device);
  device.transferOut = (to, bytes) => ((usb.bytesOut += bytes.length), transferOut(to, bytes));
  return { chip, usb, display: new Display(await openCh341(device, { clock }), id) };
}

describe.each([
  ['gdem0266t90', 0x24, 5624, 1, 0x4f],
  ['gdew0154t8', 0x13, 2888, 2, 0x41],
  ['gdey0266f51h', 0x10, 16_560, 1, 0x41],
])('a healthy %s that passes no reads', (id, planeCode, planeBytes, planes, probed) => {
  async function expectDrawn(oddity) {
    const { chip, usb, display } = await onCh341(id, oddity);
    const onProgress = ({ stage }) => stage === 'refreshing' && (usb.loaded = usb.bytesOut);
    expect((await display.show(stripes(id), { onProgress })).mode).toBe('full');
    const sent = (code) => chip.commands.filter((command) => command.code === code);
    expect(sent(planeCode).map(({ data }) => data.length)).toEqual([planeBytes]);
    expect([sent(chip.refresh).length, chip.whileBusy]).toEqual([1, 0]);
    return { chip, usb };
  }

  it.each([0, 1])('is drawn in bursts, after one reset, with pulses of %d ms', async (pulseMs) => {
    const { chip, usb } = await expectDrawn({ pulseMs });
    expect(chip.resets).toBe(1);
    expect(usb.loaded).toBeLessThan(1.05 * planes * planeBytes + 4000);
  });

  it.each([
    ['is slow to leave reset', { resetMs: 1500 }],
    ['goes busy late after a reset', { resetMs: 1500, lagMs: 3 }],
    ['takes nearly twice the longest refresh', { slowness: 1.98 }],
  ])('is drawn when it %s', (_, oddity) => expectDrawn(oddity));

  it('is not called miswired when the test of DC makes it busy', async () => {
    const { display } = await onCh341(id, { alsoPulsing: probed, pulseMs: 30 });
    expect((await display.show(stripes(id))).mode).toBe('full');
  });

  it('is told from one with DC stuck low, by a late and short pulse', async () => {
    const { chip, display } = await onCh341(id, { dcStuckLow: true, lagMs: 1, pulseMs: 1.5 });
    expect((await failure(display.show(stripes(id)))).code).toBe('miswired');
    expect(chip.commands.length).toBeLessThan(30);
  });
});

describe.each(['simulator', 'CH341A', 'RP2040 over USB'])('on the %s', (name) => {
  it.each([
    ['gdem0266t90', true],
    ['gdem0266t90', false],
    ['gdew0154t8', true],
    ['gdey0266f51h', false],
  ])('stops when the switch of %s contradicts threeWire: %s', async (id, threeWire) => {
    const { bridge, panel, unplug } = await BENCHES[name](id, { threeWire: !threeWire });
    const display = new Display(bridge, id, { threeWire });
    const error = await failure(display.show(stripes(id)));
    expect(error).toMatchObject({ code: 'miswired', glass: 'unchanged' });
    expect(error.message).toContain(`is at ${threeWire ? 4 : 3}-wire`);
    await display.readTemperature().catch(() => undefined);
    const { findings } = await display.diagnose();
    expect(findings.map(({ code }) => code)).toContain('commands-not-arriving');
    expect(panel.violations.map(({ kind }) => kind)).not.toContain('irreversible');
    expect([panel.highVoltage, panel.refreshes]).toEqual([false, 0]);
    await display.close();
    unplug();
  });
});

it.each(['gdem0266t90', 'gdew0154t8'])('%s works over 3-wire without reads', async (id) => {
  const simulator = { threeWire: true, faults: { readsBlocked: true } };
  const { display, sim, programs } = onSimulator(id, { simulator, threeWire: true });
  await display.show(stripes(id));
  expect([programs.length, sim.panel.refreshes, sim.violations]).toEqual([4, 1, []]);
});

it('does not take a data line that is slow to rise for an answer', () => {
  const twice = (...bytes) => [Uint8Array.from(bytes), Uint8Array.from(bytes)];
  expect([twice(0x1f, 0xff, 0xff), twice(3, 2, 1), twice(1)].map(isAnswered)).toEqual([
    false,
    true,
    true,
  ]);
});

it("reads the UC8159's -25 °C, 1100 1110, whichever bit comes ahead of it", () => {
  const { decode } = familyOf(getPanel('gdew0583z21')).temperature({});
  const read = (first) => decode(Uint8Array.of(first, 0));
  expect([read(0x67), read(0xe7)]).toEqual([-25, -25]);
});

it.each(
  ONE_OF_EACH_CHIP.filter(({ width, height }) => width * height < 250_000).map(({ id }) => id),
)('%s, switched to 3-wire by mistake, is neither programmed nor reported as drawn', async (id) => {
  const { display, sim } = onSimulator(id, { simulator: { threeWire: true } });
  await display.readTemperature();
  expect(sim.panel.highVoltage).toBe(false);
  await failure(display.show(stripes(id)));
  await display.close();
  expect(sim.violations.filter(({ kind }) => kind === 'irreversible')).toEqual([]);
  expect([sim.panel.highVoltage, sim.panel.refreshes]).toEqual([false, 0]);
});
