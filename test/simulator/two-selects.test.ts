import { expect, test } from 'vitest';
import { getPanel } from '../../src/panels/index.js';
import { workbench } from './workbench.js';

const FOUR_COLOURS = { ...getPanel('waveshare-10in85g'), width: 16, height: 2 };
const WITHOUT_DC = { ...FOUR_COLOURS, limits: { ...FOUR_COLOURS.limits, selectPerCommand: true } };
const HALVES = 'reset, wait, 10 00ff*2, select second, 10 aa*4, select both, 04, wait';
const row = (left, middle, right) =>
  [left, middle, right, right].flatMap((ink) => Array(4).fill(ink));

test('each chip draws its own half, from left to right', async () => {
  const { run, inksAt, violations } = workbench(FOUR_COLOURS);
  await run(HALVES, '12 00, wait');
  expect([inksAt(0, 1, 16), violations]).toEqual([row('black', 'red', 'yellow'), []]);
});

test('a program starts with the first chip', async () => {
  const { run, inksAt, panel } = workbench(FOUR_COLOURS);
  await run(HALVES);
  await run('12 00, wait, 02 00, wait, 07 a5');
  expect(inksAt(0, 1, 16)).toEqual(row('black', 'red', 'white'));
  expect(panel).toMatchObject({ highVoltage: true, asleep: false });
});

test('two chips that answer at once are reported', async () => {
  const { run, panel, kinds } = workbench(FOUR_COLOURS);
  await run('reset, wait, select both, 70');
  for (const [pin, level] of Object.entries({ cs: 0, cs2: 0, dc: 1 })) panel.pins.set(pin, level);
  panel.pins.sda();
  expect(kinds()).toEqual(['contention']);
});

test.each([
  [{ selectPerCommand: true }, {}, true],
  [{ selectPerCommand: true }, { dcStuckLow: true }, true],
  [{ selectPerCommand: true }, { dcStuck: true }, true],
  [{}, {}, false],
])('a chip without DC, with SPI %o and faults %o, draws: %s', async (spi, faults, draws) => {
  const { run, census, violations } = workbench(WITHOUT_DC, { faults }, spi);
  await run(HALVES, '12 00, wait');
  expect([census().yellow === 16, violations.length === 0]).toEqual([draws, draws]);
});
