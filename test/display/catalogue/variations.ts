// Healthy panels that differ from the model in every way that the sources leave open.
import fc from 'fast-check';
import { expect } from 'vitest';
import { failure } from '../../common.js';
import { COMMAND_FAULTS, onSimulator, stripes, wrongPixels } from '../setup.js';

const sometimes = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });

const chips = fc.record({
  seed: fc.nat(),
  pictures: fc.constantFrom(1, 1, 2),
  temperature: fc.integer({ min: 1, max: 39 }),
  readsBlocked: fc.constantFrom(false, false, true),
  hasStrictReset: fc.boolean(),
  variations: fc.record({
    readsHang: fc.boolean(),
    readsNonsense: fc.constantFrom(false, false, true),
    busyLowInSleep: fc.boolean(),
    busyNeedsPullUp: fc.boolean(),
    temperatureNeedsPower: fc.boolean(),
    startMs: sometimes(fc.integer({ min: 1, max: 3000 })),
    refreshTimeFactor: sometimes(fc.constantFrom(0.4, 1.3, 2.1)),
  }),
});

function onChip(
  panel,
  { seed, temperature, readsBlocked, hasStrictReset, variations },
  faults = {},
) {
  // A chip that takes no other reset than the one that its driver is known to send.
  const { pulses, lowMs } = panel.reset;
  const strict = { resetPulses: pulses, shortestResetMs: lowMs, resetCutsPowerMs: lowMs };
  const simulator = {
    seed,
    temperature,
    faults: { readsBlocked, ...faults },
    variations: { ...variations, ...(hasStrictReset && strict) },
  };
  return onSimulator(panel, { simulator });
}

/** With the default options, the panel gets its pictures and is diagnosed as healthy. */
export function expectDrawn(panel, parameters) {
  const picture = stripes(panel);
  const draws = async (chip) => {
    const { display, sim } = onChip(panel, chip);
    expect(await display.diagnose()).toMatchObject({ healthy: true });
    // A second picture finds the chip asleep, and its wiring known.
    for (let shown = 0; shown < chip.pictures; shown++) {
      const { temperature, mismatch } = await display.show(picture, { mode: 'full' });
      expect([sim.panel.refreshes > shown, wrongPixels(sim.glass(), picture)]).toEqual([true, 0]);
      expect([undefined, chip.temperature]).toContain(
        chip.variations.readsNonsense ? undefined : temperature,
      );
      if (!chip.variations.refreshTimeFactor) expect(mismatch).toBeUndefined();
      sim.advance(panel.limits.minIntervalMs);
    }
    await display.close();
    expect([sim.panel.highVoltage, sim.violations]).toEqual([false, []]);
  };
  return fc.assert(fc.asyncProperty(chips, draws), parameters);
}

const FINDINGS = {
  noPanel: 'no-panel',
  powerLow: 'power-low',
  busyFloating: 'busy-floating',
  busyStuckHigh: 'busy-stuck',
  busyStuckLow: 'busy-stuck',
  ...Object.fromEntries(COMMAND_FAULTS.map((fault) => [fault, 'commands-not-arriving'])),
};

/** A real fault fails the picture, harms nothing, and is named by the diagnosis. */
export function expectFaultsNamed(panel, parameters) {
  const picture = stripes(panel);
  const names = async (chip, fault) => {
    const { display, sim } = onChip(panel, chip, { [fault]: true });
    const { findings } = await display.diagnose();
    expect(findings.map(({ code }) => code)).toContain(FINDINGS[fault]);
    const { code } = await failure(display.show(picture));
    expect(['no-panel', 'wrong-panel', 'miswired', 'no-response']).toContain(code);
    await display.close();
    expect(sim.panel.highVoltage).toBe(false);
    expect(sim.violations.map(({ kind }) => kind)).not.toContain('irreversible');
  };
  // A chip that needs each command under one select ignores DC, and its switch cannot be tested.
  const untested = ['dcStuck', 'dcStuckLow', 'wrongInterfaceSwitch'];
  const matters = (fault) => !(panel.limits.selectPerCommand && untested.includes(fault));
  const faults = fc.constantFrom(...Object.keys(FINDINGS).filter(matters));
  return fc.assert(fc.asyncProperty(chips, faults, names), parameters);
}
