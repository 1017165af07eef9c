// A check refuses only on evidence, and can be turned off.
import { describe, expect, it } from 'vitest';
import { Display, EpaperError, getPanel, parsePanel } from '../../../src/index.js';
import { failure } from '../../common.js';
import { onSimulator, SIX, stripes, wrongPixels } from '../setup.js';

describe('the wiring of a chip that cannot be read', () => {
  const id = 'gdew0154t8';
  const faults = { readsBlocked: true };

  function bench() {
    const { display, sim, programs, sent } = onSimulator(id, { simulator: { faults } });
    const isChecked = async () => {
      programs.length = 0;
      await display.clear({ force: true });
      return sent().includes('41 04');
    };
    return { display, sim, isChecked };
  }

  it('is checked once a connection, and again after a failure or forget()', async () => {
    const { display, sim, isChecked } = bench();
    expect([await isChecked(), await isChecked()]).toEqual([true, false]);
    sim.setFaults({ ...faults, refreshHangs: true });
    await failure(isChecked());
    sim.setFaults(faults);
    expect([await isChecked(), await isChecked()]).toEqual([true, false]);
    display.forget();
    expect(await isChecked()).toBe(true);
  });

  it('is checked when a chip that used to answer falls silent', async () => {
    const { sim, isChecked } = bench();
    sim.setFaults({});
    expect(await isChecked()).toBe(false);
    sim.setFaults({ dcStuckLow: true });
    expect((await failure(isChecked())).code).toBe('miswired');
  });

  it('is not taken as sound after a refresh without checks', async () => {
    const { display, isChecked } = bench();
    await display.clear({ checks: false });
    expect(await isChecked()).toBe(true);
  });
});

describe.each(SIX)('%s', (id) => {
  it.each([0x33, 0x55, 0xa5, 0xe9])('is drawn when every read gives %d', async (byte) => {
    const { tap, sim } = onSimulator(id);
    const run = async (program, options) => {
      const { reads, samples } = await tap.run(program, options);
      return { reads: reads.map((bytes) => bytes.fill(byte)), samples };
    };
    const result = await new Display({ ...tap, run }, id).show(stripes(id));
    expect([result.temperature, result.mismatch]).toEqual([undefined, undefined]);
    expect([wrongPixels(sim.glass(), stripes(id)), sim.violations]).toEqual([0, []]);
  });

  it('is not refused for one wild reading', async () => {
    const { tap } = onSimulator(id);
    const wild = [60];
    const run = async (program, options) => {
      const result = await tap.run(program, options);
      if (result.reads[0]?.length === 2 && wild.length > 0) result.reads[0][0] = wild.pop();
      return result;
    };
    expect((await new Display({ ...tap, run }, id).clear()).temperature).toBeUndefined();
    expect(wild).toEqual([]);
  });

  it('is drawn without checks in the cold that a check refuses', async () => {
    const { display, sim } = onSimulator(id, { simulator: { temperature: -5 } });
    expect(await failure(display.clear())).toMatchObject({ code: 'temperature', fromCheck: true });
    await display.show(stripes(id), { checks: false });
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
  });
});

it('reads a UC8151 only after power-on', async () => {
  const { display, sent, programs } = onSimulator('gdew0154t8');
  for (const call of [
    () => display.clear(),
    () => display.readTemperature(),
    () => display.diagnose(),
  ]) {
    programs.length = 0;
    await call();
    expect(sent()[sent().indexOf('40') - 1]).toBe('04');
  }
});

it('reports the temperature of a chip without a datasheet, but never refuses for it', async () => {
  const panel = parsePanel({
    version: 1,
    extends: 'waveshare-4in2',
    limits: { temperature: [0, 50] },
  });
  const { display } = onSimulator(panel, { simulator: { temperature: -5 } });
  expect((await display.clear()).temperature).toBe(-5);
});

describe('without checks', () => {
  const id = 'gdew0154t8';

  it('the rest is kept', async () => {
    const { display } = onSimulator(id, { checks: false });
    await display.clear();
    expect(await failure(display.clear())).toMatchObject({ code: 'too-soon', fromCheck: false });
  });

  it('irreversible commands are refused', async () => {
    const panel = getPanel(id);
    const full = { ...panel.recipes.full, beforeRefresh: ['programMode'] };
    const { display, programs } = onSimulator({ ...panel, recipes: { full } }, { checks: false });
    expect((await failure(display.clear())).code).toBe('irreversible');
    expect((await failure(display.chip.run([display.chip.command('programMode')]))).code).toBe(
      'irreversible',
    );
    expect(programs).toEqual([]);
  });

  it.each([
    ['busy-timeout', { simulator: { faults: { refreshHangs: true } } }],
    [
      'link-error',
      {
        before: (_, index) => index === 2 && Promise.reject(new EpaperError('link-error', 'Lost.')),
      },
    ],
  ])('the high voltage is off after a %s', async (code, options) => {
    const { display, sim } = onSimulator(id, { ...options, checks: false });
    expect((await failure(display.clear())).code).toBe(code);
    expect(sim.panel.highVoltage).toBe(false);
  });

  it.each([
    ['goes on if its commands are harmless', id, 'busy-timeout'],
    ['stops before a frame rate, which programs an SSD16xx', 'gdew075z09', 'wrong-panel'],
  ])('a refresh that finds BUSY active after the reset %s', async (_, chosen, code) => {
    const { display, sim } = onSimulator(chosen, {
      simulator: { panel: 'gdem0266t90' },
      checks: false,
    });
    expect(await failure(display.clear())).toMatchObject({ code, fromCheck: false });
    expect(sim.violations.map(({ kind }) => kind)).not.toContain('irreversible');
  });
});
