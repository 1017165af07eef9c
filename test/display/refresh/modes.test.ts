import { describe, expect, it } from 'vitest';
import { Display, exportPanel, getPanel, parsePanel } from '../../../src/index.js';
import { failure } from '../../common.js';
import { onSimulator, stripes, touchedUp, wrongPixels } from '../setup.js';

describe.each(['gdem0266t90', 'gdew0154t8'])('%s', (id) => {
  it('auto sends nothing, a partial or a full refresh, by how much has changed', async () => {
    const { display, sim, programs } = onSimulator(id, { fullRefreshAfter: 2 });
    const base = stripes(id);
    const pictures = [
      base,
      base,
      touchedUp(base),
      touchedUp(base, 500),
      touchedUp(base, 900),
      base,
      stripes(id, 1),
    ];
    const modes = [];
    for (const picture of pictures) {
      sim.advance(180_000);
      programs.length = 0;
      const { mode } = await display.show(picture);
      modes.push(mode);
      expect(programs.length === 0).toBe(mode === 'unchanged');
      expect(wrongPixels(sim.glass(), picture)).toBe(0);
    }
    expect(modes).toEqual(['full', 'unchanged', 'partial', 'partial', 'full', 'partial', 'full']);
    expect(sim.violations).toEqual([]);
  });

  it.each([false, true])(
    'lands 13×7 at (101, 60) after a power cut (window: %s)',
    async (partialWindow) => {
      const { display, sim } = onSimulator(id, { settings: { partialWindow } });
      const expected = stripes(id);
      await display.show(expected);
      await sim.bridge.run([
        { op: 'power', on: false },
        { op: 'delay', ms: 1000 },
      ]);
      const patch = {
        width: 13,
        height: 7,
        inks: new Uint8Array(91).map((_, at) => Number(at % 5 === 0)),
      };
      const result = await display.show(patch, { region: { x: 101, y: 60, width: 13, height: 7 } });
      patch.inks.forEach((ink, at) => {
        expected.inks[(60 + Math.floor(at / 13)) * expected.width + 101 + (at % 13)] = ink;
      });
      expect(result.mode).toBe('partial');
      expect(wrongPixels(sim.glass(), expected)).toBe(0);
      expect(sim.violations).toEqual([]);
    },
  );

  it('does a full refresh when partial has no known base', async () => {
    const { display, tap, sim } = onSimulator(id);
    const options = { mode: 'partial', force: true };
    expect((await display.show(stripes(id), options)).mode).toBe('full');
    await display.show(stripes(id, 0, 'grey4'), { mode: 'grey4', force: true });
    expect(wrongPixels(sim.glass(), stripes(id, 0, 'grey4'))).toBe(0);
    expect((await display.show(stripes(id), options)).mode).toBe('full');
    sim.setFaults({ refreshHangs: true });
    await failure(display.show(stripes(id, 1), options));
    sim.setFaults({});
    expect((await display.show(stripes(id), options)).mode).toBe('full');
    expect((await new Display(tap, id).show(stripes(id), options)).mode).toBe('full');
  });
});

it('auto never picks a borrowed mode, which can still be asked for', async () => {
  const id = 'gdew0154i9fc';
  const { display } = onSimulator(id);
  await display.show(stripes(id));
  expect((await display.show(touchedUp(stripes(id)), { force: true })).mode).toBe('full');
  expect((await display.show(stripes(id), { mode: 'partial' })).mode).toBe('partial');
  const greys = await failure(display.show(stripes(id, 0, 'grey4'), { force: true }));
  expect(greys.message).toContain("mode: 'grey4'");
});

it.each([
  ['waveshare-1in54', getPanel('waveshare-1in54')],
  ['waveshare-2in13', getPanel('waveshare-2in13')],
  ['waveshare-2in9', getPanel('waveshare-2in9')],
  ['an export', parsePanel(exportPanel(getPanel('waveshare-2in9')))],
  ['an extension', parsePanel({ version: 1, extends: 'waveshare-2in9' })],
])('auto never picks the experimental partial mode of %s', async (_, panel) => {
  const { display, sim } = onSimulator(panel);
  await display.show(stripes(panel));
  expect((await display.show(touchedUp(stripes(panel)))).mode).toBe('full');
  expect((await display.show(stripes(panel), { mode: 'partial' })).mode).toBe('partial');
  expect(wrongPixels(sim.glass(), stripes(panel))).toBe(0);
});

it('prepares a picture for its region, and keeps the greys around it', async () => {
  const id = 'gdew0154t8';
  const { display, sim } = onSimulator(id);
  const expected = stripes(id, 0, 'grey4');
  expect((await display.show(expected)).mode).toBe('grey4');
  const black = {
    width: 4,
    height: 2,
    data: new Uint8ClampedArray(32).map((_, at) => (at % 4 === 3 ? 255 : 0)),
  };
  await display.show(black, { region: { x: 3, y: 5, width: 8, height: 4 }, force: true });
  for (let y = 5; y < 9; y++) expected.inks.fill(0, y * 152 + 3, y * 152 + 11);
  expect(wrongPixels(sim.glass(), expected)).toBe(0);
});

it('after forget(), even of a call that still waits, the same picture gets a full refresh', async () => {
  const id = 'gdem0266t90';
  const { display } = onSimulator(id);
  await display.show(stripes(id));
  display.forget();
  expect(display.image).toBeUndefined();
  const calls = [display.show(stripes(id))];
  display.forget();
  calls.push(display.show(stripes(id)), display.show(stripes(id)));
  expect((await Promise.all(calls)).map(({ mode }) => mode)).toEqual(['full', 'full', 'unchanged']);
});
