import { describe, expect, test } from 'vitest';
import { getPanel } from '../../../src/panels/index.js';
import { simulate } from '../../../src/simulator/index.js';
import {
  JD,
  JD_WAKE,
  program,
  SSD,
  SSD_WAKE,
  TO_BLACK,
  UC8151,
  UC8151_WAKE,
  UC8159,
  UC8159_WAKE,
  workbench,
} from '../workbench.js';

const [B, W] = ['black', 'white'];
const table = (levels) => `${levels}2000000001+00*36`;
const UC8151_PARTIAL = `00 3f, 21 ${table('00')}, 22 ${table('80')}, 23 ${table('40')}, 24 ${table('00')}`;

describe.each([
  [SSD, (old, next) => `${SSD_WAKE}, 26 ${old}*5624, 24 ${next}*5624, 22 ff, 20, wait`],
  [
    UC8151,
    (old, next) => `${UC8151_WAKE}, ${UC8151_PARTIAL}, 10 ${old}*2888, 13 ${next}*2888, 12, wait`,
  ],
])('a differential refresh on %s', (id, partial) => {
  test.each([
    ['the right old plane gives the new picture', '00', [W, W, B, B, W, W, B, B]],
    ['a wrong old plane leaves the pixels that it calls unchanged', 'f0', [B, B, B, B, W, W, B, B]],
  ])('%s', async (_, old, expected) => {
    const { run, inksAt, violations } = workbench(id);
    await run(...TO_BLACK[id], partial(old, 'cc'));
    expect([inksAt(0, 0, 8), violations]).toEqual([expected, []]);
  });
});

describe('the SSD1680', () => {
  const forced = (hex) => `${SSD_WAKE}, 1a ${hex}00, 22 91, 20, wait, 24 50*5624, 26 30*5624`;

  test('shows greys at a forced 90 °C, until the next full refresh', async () => {
    const { run, inksAt, glass } = workbench(SSD);
    await run(forced('5a'), '22 c7, 20, wait');
    expect(inksAt(0, 0, 4)).toEqual([W, 'light-grey', 'dark-grey', B]);
    await run('22 f7, 20, wait');
    expect([inksAt(0, 0, 4), glass().palette]).toEqual([[B, W, B, W], getPanel(SSD).palette]);
  });

  test.each([
    ['c7', 'fast'],
    ['f7', 'full'],
    ['ff', 'partial'],
  ])('after a forced 100 °C, sequence %s takes as long as a %s refresh', async (sequence, mode) => {
    const { run, bridge } = workbench(SSD);
    await run(forced('64'));
    const began = bridge.now();
    await run(`22 ${sequence}, 20, wait`);
    const share = (bridge.now() - began) / getPanel(SSD).refreshMs[mode];
    expect(share).toBeCloseTo(1, 0.5);
  });

  test('shifts the picture by 8 pixels when the source range and the window disagree', async () => {
    const { run, inksAt } = workbench(SSD);
    await run('reset, wait, 47 f7, wait, 4e 01, 24 7f, 22 f7, 20, wait');
    expect([inksAt(0, 0), inksAt(8, 0)]).toEqual([[B], [W]]);
    await run('21 0080, 20, wait');
    expect([inksAt(0, 0), inksAt(8, 0)]).toEqual([[W], [B]]);
  });

  test.each([
    ['down the columns', '11 07, 24 ff7f', [0, 1]],
    ['leftwards, with mirrored bytes', '11 02, 44 1200, 4e 12, 24 7f', [151, 0]],
    ['with the gates reversed', '01 270101, 24 7f', [0, 295]],
    ['with gate pairs swapped', '01 270104, 24 7f', [0, 1]],
    ['with the gates split', '01 270102, 4f 0100, 24 7f', [0, 2]],
    ['inverted', '47 77, wait, 21 0880, 24 80', [0, 0]],
  ])('writes %s', async (_, steps, [x, y]) => {
    const { run, inksAt, census } = workbench(SSD);
    await run(SSD_WAKE, '47 f7, wait', steps, '22 f7, 20, wait');
    expect([inksAt(x, y), census().black]).toEqual([[B], 1]);
  });

  test('leaves the rows beyond its gate count alone', async () => {
    const { run, census } = workbench(SSD);
    await run(SSD_WAKE, '01 970000, 24 00*5624, 22 f7, 20, wait');
    expect(census().black).toBe(152 * 152);
  });
});

test.each([
  [UC8151, `${UC8151_WAKE}, 13 00*2888, 91, 90 101f0020002301, 13 00*8, 12`],
  [UC8159, `${UC8159_WAKE}, 10 00*122880, 91, 90 0010001f0020002301, 10 00*32, 12`],
  [JD, `${JD_WAKE}, 10 00*16560, 83 0010001c0020002301, 10 00*16, 12 00`],
])('a window on %s changes nothing outside it', async (id, steps) => {
  const { run, inksAt, census, violations } = workbench(id);
  await run(steps, 'wait');
  expect([census().black, inksAt(15, 32, 2), inksAt(31, 35, 2)]).toEqual([64, [W, B], [B, W]]);
  expect(violations).toEqual([]);
});

test.each([
  [UC8151, `${UC8151_WAKE}, 50 87, 13 70*2888, 12`, [W, B, B, B]],
  [UC8159, `${UC8159_WAKE}, 10 034b*61440, 12`, [B, W, 'red', W]],
  [UC8159, `${UC8159_WAKE}, 50 67, 10 0347*61440, 12`, [W, B, 'red', 'red']],
  [JD, `${JD_WAKE}, 10 1b*16560, 12 00`, [B, W, 'yellow', 'red']],
  [JD, `${JD_WAKE}, 50 27, 10 1b*16560, 12 00`, ['red', 'yellow', W, B]],
])('pixel codes and polarity on %s', async (id, steps, expected) => {
  const { run, inksAt } = workbench(id);
  await run(steps, 'wait');
  expect(inksAt(0, 0, 4)).toEqual(expected);
});

test.each([
  [SSD, '3c 00', '3c 80', '3c 05', '20', B],
  [SSD, '3c 50', '3c c0', '3c 60', '20', B],
  [UC8151, '50 57', '50 17', '50 97', '12', B],
  [UC8159, '50 97', '50 f7', '50 77', '12', 'red'],
  [JD, '50 57', '50 97', '50 37', '12 00', 'yellow'],
])(
  'the border of %s: %s inks it, %s leaves it, %s whitens it',
  async (id, ink, float, white, refresh, name) => {
    const { run, panel } = workbench(id);
    await run(TO_BLACK[id][0], 'wait');
    const seen = [];
    for (const setting of [ink, float, white]) {
      await run(setting, refresh, 'wait');
      seen.push(panel.border.name);
    }
    expect(seen).toEqual([name, name, W]);
  },
);

test.each([
  ['a5', { refreshes: 1, highVoltage: false, asleep: false }],
  ['a7', { refreshes: 1, highVoltage: false, asleep: true }],
  ['a6', { refreshes: 0, highVoltage: false, asleep: false }],
])('the JD79667 runs its auto sequence for code %s', async (code, expected) => {
  const { run, panel, violations } = workbench(JD);
  await run(`reset, wait, 61 00b80168, 10 ff*16560, 17 ${code}, wait`);
  expect(panel).toMatchObject(expected);
  expect(violations).toEqual([]);
});

test.each([
  ['as its datasheet has it', '45 00f9', 122 * 250],
  ['as the other chips take it, which is one row high', '45 0000f900', 122],
])('the IL3895 is sent a window %s', async (_, window, black) => {
  const { run, census } = workbench('waveshare-2in13');
  await run('reset, wait, 24 ff*4750, 44 000f', window, '24 00*4000, 22 f7, 20, wait');
  expect(census().black).toBe(black);
});

describe('a custom panel', () => {
  test('gets its family’s chip, and inks by position if their names are its own', async () => {
    const palette = ['ink', 'paper'].map((name) => ({ name, color: [0, 0, 0] }));
    const custom = { ...getPanel(SSD), id: 'mine', chip: 'X1', width: 16, height: 2, palette };
    const { bridge, glass, violations } = simulate(custom);
    await bridge.run(program(SSD, 'reset, wait, 44 0102, 4e 01, 24 7ffffffe, 22 f7, 20, wait'));
    expect([glass().inks.join(''), violations]).toEqual([`0${'1'.repeat(30)}0`, []]);
  });

  test('keeps the presets of the listed panel that it was made from', async () => {
    const { bridge, glass } = simulate({ ...getPanel('waveshare-4in2bc'), id: 'mine' });
    await bridge.run(program(UC8151, 'reset, wait, 04, wait, 10 ff*15000, 13 7f*15000, 12, wait'));
    expect([...glass().inks.subarray(0, 2)]).toEqual([2, 1]);
  });
});
