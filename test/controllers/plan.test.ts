import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assertReversible, planRefresh } from '../../src/controllers/index.js';
import { delay, waitForIdle } from '../../src/core/program.js';
import { getPanel, panels } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { countDifferent, hex, speckles } from '../common.js';
import { refreshFromCold, WAKE } from './run.js';

const dataOf = (steps, code) => steps.find((step) => step.code === code).data;

function anyPlan(panel, mode, window?) {
  const image = {
    width: panel.width,
    height: panel.height,
    inks: new Uint8Array(panel.width * panel.height),
  };
  return planRefresh(panel, { mode, image, previous: image, window });
}

function invertedIn(image, { x, y, width, height }) {
  const inks = image.inks.slice();
  for (let row = y; row < y + height; row++) {
    for (let column = x; column < x + width; column++) inks[row * image.width + column] ^= 1;
  }
  return { ...image, inks };
}

describe('every plan', () => {
  it('is reversible, and fails if the refresh never starts', () => {
    for (const panel of panels) {
      for (const mode of panel.modes) {
        const { load, refresh, powerDown } = anyPlan(panel, mode);
        assertReversible(panel, [...load, ...refresh, ...powerDown]);
        const timeoutMs = Math.max(2 * panel.refreshMs[mode], 4000);
        const wait = { op: 'wait', busyLevel: panel.busyLevel, mustStart: true, timeoutMs };
        const select = panel.bonding.twoSelects ? [{ op: 'select', chips: 'both' }] : [];
        const hasTwoPasses = panel.recipes[mode].planes.some((plane) => plane.secondPass);
        expect(hasTwoPasses ? refresh.slice(-2) : refresh).toMatchObject([
          ...select,
          { op: 'command' },
          wait,
        ]);
      }
    }
  });
});

describe.each(
  panels.filter((panel) => panel.trust === 'datasheet-and-trace').map((panel) => [panel.id, panel]),
)('%s', (_, panel) => {
  it.each(panel.modes)('has no fixed wait in %s mode', (mode) => {
    const steps = Object.values(anyPlan(panel, mode)).flat();
    expect(steps.filter((step) => step.op === 'delay')).toEqual([]);
  });

  it.each(panel.modes)(
    'can power down at any point of a %s load, with the glass unchanged',
    async (mode) => {
      const { load, powerDown } = anyPlan(panel, mode);
      for (let sent = 0; sent <= load.length; sent++) {
        const { bridge, panel: chip, violations } = simulate(panel);
        const idle = waitForIdle(panel.busyLevel, 400);
        await bridge.run([...WAKE, idle, ...load.slice(0, sent), idle, ...powerDown, delay(10)]);
        expect(chip).toMatchObject({ refreshes: 0, highVoltage: false, asleep: true });
        expect(violations).toEqual([]);
      }
    },
  );
});

describe('a partial refresh', () => {
  const withPartial = panels.filter((panel) => panel.modes.includes('partial'));

  it.each(withPartial.map((panel) => [panel.id, panel]))(
    'lands any window exactly on %s, after a power cut',
    async (_, panel) => {
      const { width, height } = panel;
      const anywhere = fc
        .tuple(fc.nat(width - 1), fc.nat(width - 1), fc.nat(height - 1), fc.nat(height - 1))
        .map(([x0, x1, y0, y1]) => ({
          x: Math.min(x0, x1),
          y: Math.min(y0, y1),
          width: Math.abs(x1 - x0) + 1,
          height: Math.abs(y1 - y0) + 1,
        }));
      const windows = [
        { x: Math.min(101, width - 13), y: 60, width: 13, height: 7 },
        { x: 0, y: 0, width: 1, height: 1 },
        { x: width - 1, y: height - 1, width: 1, height: 1 },
        ...fc.sample(anywhere, { seed: 6, numRuns: 3 }),
      ];
      const simulation = simulate(panel);
      let previous = speckles(panel, 'partial');
      await refreshFromCold(simulation, panel, { mode: 'full', image: previous });
      for (const window of windows) {
        const image = invertedIn(previous, window);
        await refreshFromCold(simulation, panel, { mode: 'partial', image, previous, window });
        expect(countDifferent(simulation.glass().inks, image.inks), JSON.stringify(window)).toBe(0);
        previous = image;
      }
      expect(simulation.violations).toEqual([]);
    },
  );

  it.each([
    // Banks of eight columns, and an end that is greater than the start, as the datasheet demands.
    [{ x: 101, y: 60, width: 13, height: 7 }, '6077003c004201', 21],
    [{ x: 0, y: 0, width: 1, height: 1 }, '000f0000000101', 4],
    [{ x: 151, y: 151, width: 1, height: 1 }, '88970096009701', 4],
  ])('sends only the window %j to a UC8151', (window, bounds, length) => {
    const { load } = anyPlan(getPanel('gdew0154t8'), 'partial', window);
    expect(hex(dataOf(load, 0x90))).toBe(bounds);
    expect([dataOf(load, 0x10).length, dataOf(load, 0x13).length]).toEqual([length, length]);
  });

  it('sends both planes whole to an SSD1680, which refreshes all of its RAM', () => {
    const { load } = anyPlan(getPanel('gdem0266t90'), 'partial', {
      x: 0,
      y: 0,
      width: 1,
      height: 1,
    });
    expect([dataOf(load, 0x24).length, dataOf(load, 0x26).length]).toEqual([5624, 5624]);
  });

  it.each([
    ['gdew0154t8', '010e000001'], // Adafruit's ThinkInk_154_Grayscale4_T8.h
    ['waveshare-4in2', '0120010001'], // Waveshare's epd4in2.py
  ])('has the tables that no trace holds for %s', (id, frames) => {
    const { load } = anyPlan(getPanel(id), 'partial');
    const tables = [0x20, 0x21, 0x22, 0x23, 0x24].map((code) => hex(dataOf(load, code)));
    const groups = ['00', '00', '20', '10', '00'].map((levels) => levels + frames);
    expect(tables).toEqual(groups.map((group, index) => group.padEnd(index ? 84 : 88, '0')));
  });
});
