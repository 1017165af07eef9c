import { describe, expect, it, onTestFinished } from 'vitest';
import { Display, exportPanel, getPanel, parsePanel } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { BENCHES } from '../bridges/benches.js';
import { countDifferent, failure, speckles } from '../common.js';
import { onSimulator, tapped } from './setup.js';

/** The 13.3-inch panel with few rows, which makes it quick. Two of its rows count as one line. */
const SHORT_13IN3 = {
  ...parsePanel({
    version: 1,
    extends: 'waveshare-13in3e',
    height: 16,
    set: ['resolution 04 b0 00 08'],
  }),
  chip: 'EL133UF1',
};
const PANELS = [SHORT_13IN3, ...['waveshare-10in85', 'waveshare-10in85g'].map(getPanel)];

describe.each(PANELS.map((panel) => [panel.id, panel]))('%s', (_, panel) => {
  it.each([
    ['reads', {}, {}],
    ['no reads', { faults: { readsBlocked: true } }, {}],
    ['a BUSY that needs a pull-up', { variations: { busyNeedsPullUp: true } }, {}],
    ['no checks', {}, { checks: false }],
  ])('is diagnosed and draws with %s, and both chips sleep', async (_, simulator, options) => {
    const { display, sim } = onSimulator(panel, { simulator, ...options });
    expect(await display.diagnose()).toMatchObject({ healthy: true });
    await display.readTemperature();
    await display.show(speckles(panel));
    expect(countDifferent(sim.glass().inks, speckles(panel).inks)).toBe(0);
    expect(sim.panel).toMatchObject({ asleep: true, highVoltage: false, violations: [] });
  });

  it('powers both chips down when it is stopped between the halves', async () => {
    const { display, sim } = onSimulator(panel);
    const stop = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0.6 && stop.abort();
    const error = await failure(display.show(speckles(panel), { signal: stop.signal, onProgress }));
    expect(error).toMatchObject({ code: 'aborted', glass: 'unchanged' });
    expect(sim.panel).toMatchObject({ asleep: true, highVoltage: false, violations: [] });
  });
});

it.each(['CH341A', 'RP2040 over USB'])('the %s draws on the 13.3-inch panel', async (name) => {
  const panel = { ...SHORT_13IN3, refreshMs: { full: 300 } };
  const bench = await BENCHES[name](panel);
  onTestFinished(bench.unplug);
  await new Display(bench.bridge, panel).show(speckles(panel));
  expect(countDifferent(bench.panel.glass().inks, speckles(panel).inks)).toBe(0);
  expect([bench.panel.asleep, bench.violations()]).toEqual([true, []]);
});

it('sends nothing to a bridge with one select, and names the pin to add', async () => {
  const { bridge } = simulate(SHORT_13IN3);
  const { tap, programs } = tapped(bridge);
  const display = new Display(
    { ...tap, info: { ...tap.info, hasSecondSelect: false } },
    SHORT_13IN3,
  );
  for (const call of [display.clear(), display.diagnose(), display.readTemperature()].map(
    failure,
  )) {
    expect(await call).toMatchObject({
      code: 'unsupported',
      message: expect.stringMatching(/cs2/),
    });
  }
  expect(programs).toEqual([]);
});

it('refuses 3-wire SPI for a chip without DC', () => {
  expect(() => onSimulator(SHORT_13IN3, { threeWire: true })).toThrow(/Leave threeWire out/);
});

describe('a definition', () => {
  const base = { version: 1, extends: 'pimoroni-inky-impression-13in3-spectra' };
  const powerDown = (...lines) => ({ ...base, recipes: { full: { powerDown: lines } } });

  it('sets a line for the chip that it names, or for those of the line that it replaces', () => {
    const set = ['first: powerOffSequence 01', 'booster 02 03'];
    const { init } = parsePanel(exportPanel(parsePanel({ ...base, set }))).recipes.full;
    expect(init.filter((line) => /powerOffSequence|booster /.test(line))).toEqual([
      'first: powerOffSequence 01',
      'second: powerOffSequence 00 c0 03 9a',
      'first: booster 02 03',
    ]);
  });

  it.each([
    [{ version: 1, extends: 'gdew0154t8', set: ['first: vcom 12'] }, 'set[0]'],
    [{ ...base, width: 1201 }, 'bonding.twoSelects'],
    [{ ...base, bonding: { dual: true } }, 'bonding.twoSelects'],
    [{ ...base, limits: { selectPerByte: true } }, 'limits.selectPerCommand'],
    [powerDown('first: powerOff 00', 'wait 250ms', 'deepSleep a5'), 'recipes.full.powerDown'],
    [{ ...base, set: ['second: 0xa0'] }, 'set[0]'],
  ])('%j is refused at %s', (definition, path) => {
    expect(() => parsePanel(definition)).toThrow(expect.objectContaining({ path }));
  });
});
