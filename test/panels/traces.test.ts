import { describe, expect, it } from 'vitest';
import { findMismatch } from '../../src/display/diagnosis/look-alikes.js';
import { getPanel, panels, paletteFor } from '../../src/index.js';
import { traces } from '../traces/index.js';
import { departures } from './compare.js';
import { DIFFERENCES, REFILED } from './differences.js';

const modeOf = (trace) => REFILED[trace.name] ?? trace.mode;
const traceNamed = (name) => traces.find((trace) => trace.name === name);

describe.each(traces.map((trace) => [trace.name, trace]))('%s', (name, trace) => {
  const panel = getPanel(trace.panel);

  it('has the size, inks, chip and BUSY level of its entry', () => {
    const { width, height, busyLevel, chip } = panel;
    const inks = paletteFor(panel, trace.mode).map((ink) => ink.name);
    expect(trace).toMatchObject({ width, height, busyLevel, inks });
    if (trace.controller) expect(chip).toBe(trace.controller);
    expect(panel.modes).toContain(trace.mode);
  });

  const actualMs = trace.timesMs?.[trace.mode];
  if (actualMs) {
    it('is allowed the time that the driver states, and is not reported for taking it', () => {
      const expectedMs = panel.refreshMs[trace.mode];
      expect(expectedMs).toBeGreaterThanOrEqual(actualMs);
      expect(findMismatch(panel, { actualMs, expectedMs, isTimed: true })).toBeUndefined();
    });
  }

  it('is what we send, but for the listed differences', () => {
    const listed = DIFFERENCES.filter((each) => each.trace === name).flatMap(
      (each) => each.changes,
    );
    expect(departures(trace, panel, modeOf(trace)).sort()).toEqual(listed.sort());
  });
});

describe('the traces', () => {
  it('cover every panel and mode', () => {
    const traced = traces.map((trace) => `${getPanel(trace.panel).id}.${modeOf(trace)}`);
    const listed = panels.flatMap((panel) => panel.modes.map((mode) => `${panel.id}.${mode}`));
    expect(listed.filter((name) => !traced.includes(name))).toEqual(['waveshare-3in7.full']);
  });

  it("give the 3.7-inch panel's full mode as its grey one, with two inks", () => {
    const { full, grey4 } = getPanel('waveshare-3in7').recipes;
    const planes = grey4.planes.map((plane) => ({ ...plane, codes: plane.codes.slice(0, 2) }));
    expect(full).toEqual({ ...grey4, planes });
  });

  it('include each one that a difference names', () => {
    expect(DIFFERENCES.filter(({ trace }) => !traceNamed(trace))).toEqual([]);
  });

  it('mark a mode as borrowed when only a sibling has a driver for it', () => {
    for (const panel of panels) {
      const borrowed = panel.modes.flatMap((mode) => {
        const own = traces.filter((trace) => trace.panel === panel.id && trace.mode === mode);
        const onlyBorrowed = own.length > 0 && own.every((trace) => trace.borrowedFrom);
        return onlyBorrowed ? [[mode, own[0].borrowedFrom.toUpperCase()]] : [];
      });
      expect(panel.borrowedModes, panel.id).toEqual(Object.fromEntries(borrowed));
    }
  });

  it.each([
    ['a value', (recipe) => ({ ...recipe, init: recipe.init.with(0, 'booster 17 17 18') })],
    ['the order', (recipe) => ({ ...recipe, init: recipe.init.toReversed() })],
    ['a missing wait', (recipe) => ({ ...recipe, init: recipe.init.toSpliced(2, 1) })],
    [
      'the planes',
      (recipe) => ({
        ...recipe,
        planes: recipe.planes.map((plane) => ({ ...plane, codes: [1, 0] })),
      }),
    ],
  ])('would show a mistake in %s', (_, spoil) => {
    const panel = getPanel('gdew0154t8');
    const spoilt = { ...panel, recipes: { full: spoil(panel.recipes.full) } };
    expect(departures(traceNamed('gdew0154t8.full'), spoilt)).not.toEqual([]);
  });
});
