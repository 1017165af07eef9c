import { describe, expect, test } from 'vitest';
import {
  CONTROLLERS,
  JD,
  JD_WAKE,
  SSD,
  SSD_WAKE,
  TO_BLACK,
  UC8151,
  UC8151_WAKE,
  UC8159,
  UC8159_WAKE,
  workbench,
} from '../workbench.js';

describe.each(CONTROLLERS)('%s', (id) => {
  const [start, finish] = TO_BLACK[id];

  test('a correct refresh breaks no rule, and the glass changes as it ends', async () => {
    const { run, census, violations, panel, bridge } = workbench(id);
    await run(start, 'delay 100');
    expect([Object.keys(census()), panel.highVoltage, panel.refreshes]).toEqual([
      ['white'],
      true,
      0,
    ]);
    await run(finish);
    await bridge.close();
    expect([Object.keys(census()), panel.highVoltage, panel.refreshes]).toEqual([
      ['black'],
      false,
      1,
    ]);
    expect([panel.asleep, violations]).toEqual([true, []]);
  });

  test('a command during a refresh is lost', async () => {
    const { run, kinds, panel } = workbench(id);
    await run(start, id === SSD ? '10 01' : '07 a5', 'wait');
    expect([kinds(), panel.asleep]).toEqual([['busy'], false]);
  });

  test('only a reset wakes the chip', async () => {
    const { run, kinds, panel } = workbench(id);
    await run(start, finish, '04');
    expect([kinds(), panel.asleep]).toEqual([['asleep'], true]);
    await run('reset');
    expect(panel.asleep).toBe(false);
  });

  test.each(['reset', 'power 0'])('%s during a refresh leaves garbage', async (cut) => {
    const { run, kinds, census, panel } = workbench(id);
    await run(start, 'delay 300', cut, 'delay 60000');
    expect([kinds(), panel.highVoltage, panel.refreshes]).toEqual([['interrupted'], false, 0]);
    expect(Math.min(census().black, census().white)).toBeGreaterThan(1000);
  });

  test('a clock above the limit is reported, and one at the limit is not', async () => {
    const limit = id === SSD ? 20e6 : 10e6;
    for (const [hz, expected] of [
      [limit, []],
      [limit + 1e6, ['clock-too-fast']],
    ]) {
      const { run, kinds } = workbench(id, {}, { hz });
      await run(start, finish);
      expect(kinds()).toEqual(expected);
    }
  });
});

test.each([
  ['busy', SSD, 'reset, 12'],
  ['busy', UC8151, 'reset, wait, 02, 04'],
  ['unknown-command', SSD, 'reset, wait, 71'],
  ['unknown-command', 'waveshare-2in9', 'reset, wait, 26 00'],
  ['unknown-command', UC8159, 'reset, wait, 17 a5'],
  ['unknown-command', JD, 'reset, wait, 13 00'],
  ['parameter-count', SSD, 'reset, wait, 01 2701, 12'],
  ['parameter-count', SSD, 'reset, wait, 12 00'],
  ['parameter-count', UC8151, 'reset, wait, 61 00980098'],
  ['parameter-count', JD, `${JD_WAKE}, 12, 02 00, wait`],
  ['parameter-count', UC8159, 'reset, wait, 07'],
  ['outside-ram', SSD, 'reset, wait, 4e 16, 24 00'],
  ['outside-ram', SSD, 'reset, wait, 4f 2801, 26 00'],
  ['outside-ram', UC8151, 'reset, wait, 61 980098, 13 00*2889'],
  ['outside-ram', UC8151, 'reset, wait, 61 a80098, 13 00*21'],
  ['outside-ram', JD, 'reset, wait, 83 000000070000000101, 10 00*5'],
  ['unwritten-ram', SSD, `${SSD_WAKE}, 24 00*5623, 22 f7, 20, wait`],
  ['unwritten-ram', SSD, `${SSD_WAKE}, 24 00*5624, 22 ff, 20, wait`],
  ['unwritten-ram', SSD, `${SSD_WAKE}, 24 00*5624, 10 03, ${SSD_WAKE}, 22 f7, 20, wait`],
  ['unwritten-ram', SSD, `${SSD_WAKE}, 24 00*5624, power 0, power 1, ${SSD_WAKE}, 22 f7, 20, wait`],
  [
    'unwritten-ram',
    JD,
    `reset, wait, 61 00b80168, 10 00*16560, 07 a5, ${JD_WAKE}, 12 00, wait, 02, wait`,
  ],
  ['no-power', SSD, `${SSD_WAKE}, 22 b4, 20, wait`],
  ['no-power', SSD, 'reset, wait, 15 04'],
  ['no-power', UC8151, 'reset, wait, 12'],
  ['no-power', UC8151, 'reset, wait, 80 11'],
  ['no-power', UC8159, 'reset, wait, 00 cd08, 04, wait, 12'],
  ['no-power', JD, `${JD_WAKE}, 02 00, wait, 12 00`],
  ['no-waveform', SSD, `${SSD_WAKE}, 22 c7, 20, wait`],
  ['no-waveform', UC8151, `${UC8151_WAKE}, 00 3f, 12, 02, wait`],
  ['no-waveform', UC8159, `${UC8159_WAKE}, 00 ef08, 12, 02, wait`],
  ['high-voltage', SSD, 'reset, wait, 22 c0, 20, wait, 10 01'],
  ['high-voltage', UC8151, `${UC8151_WAKE}, 07 a5`],
  ['high-voltage', UC8159, UC8159_WAKE],
  ['high-voltage', JD, `${JD_WAKE}, delay 61000, 02 00, wait`],
  ...['08', '2a', '30 3a', '36', '39 03'].map((step) => [
    'irreversible',
    SSD,
    `reset, wait, ${step}`,
  ]),
  ...['a0 a5', 'a1'].map((step) => ['irreversible', UC8151, `reset, wait, ${step}`]),
  ...['90', '91', 'a0'].map((step) => ['irreversible', JD, `reset, wait, ${step}`]),
  ['irreversible', UC8159, 'reset, wait, 65 01'],
  ['chip-select', 'waveshare-2in7', 'reset, wait, 06 070717'],
])('%s on %s: %s', async (kind, id, steps) => {
  const { run, bridge, violations } = workbench(id);
  await run(steps);
  await bridge.close();
  expect(violations[0]?.kind).toBe(kind);
  if (kind !== 'chip-select') expect(violations).toHaveLength(1);
});

test('RAM survives a reset and light sleep on the SSD1680', async () => {
  const { run, census, violations } = workbench(SSD);
  await run(SSD_WAKE, '24 00*5624, 10 01', SSD_WAKE, '22 f7, 20, wait');
  expect([census(), violations]).toEqual([{ black: 152 * 296 }, []]);
});

test('RAM starts as noise, which the seed fixes', async () => {
  const noise = async (seed) => {
    const { run, glass } = workbench(UC8151, { seed });
    await run(UC8151_WAKE, '12, wait');
    return Buffer.from(glass().inks);
  };
  const [one, again, other] = [await noise(1), await noise(1), await noise(2)];
  expect([one.equals(again), one.equals(other)]).toEqual([true, false]);
  expect(one.filter((ink) => ink === 0).length / one.length).toBeCloseTo(0.5, 1);
});

test('a list that is held shows high voltage left on while time passes', async () => {
  const { run, advance, violations } = workbench(JD);
  await run(JD_WAKE);
  advance(59_000);
  expect(violations).toEqual([]);
  advance(2000);
  expect(violations).toMatchObject([{ kind: 'high-voltage' }]);
});

test('a flood of one kind is bounded and hides no other kind', async () => {
  const { run, violations } = workbench(UC8151);
  await run('reset, wait', ...new Array(200).fill('f0, f1'), 'a1');
  expect([violations.length, violations.at(-1).kind]).toEqual([51, 'irreversible']);
});
