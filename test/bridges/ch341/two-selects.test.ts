import { describe, expect, it } from 'vitest';
import { openCh341 } from '../../../src/bridges/ch341/bridge.js';
import { DEFAULT_SPI } from '../../../src/core/bridge.js';
import { command, select } from '../../../src/core/program.js';
import { ch341With } from '../../rigs/ch341/model.js';
import { pattern } from '../programs.js';
import { tapTwoChips } from '../tap.js';

async function twoChips(pins) {
  const model = ch341With(tapTwoChips, { wiring: pins });
  const bridge = await openCh341(model.device, { clock: model.clock, pins });
  return { ...model, ...model.panel, bridge };
}

describe.each([
  ['D4', { cs2: 4, pwr: null }],
  ['TxD', { cs2: 8 }],
])('a second select on %s', (_, pins) => {
  it('reaches the first chip, the second or both, and each program starts at the first', async () => {
    const { bridge, lines, violations } = await twoChips(pins);
    const [a, b, c, d] = [1, 2, 3, 4].map((code) => command(code, [0x10 * code]));
    await bridge.run([a, select('second'), b, select('both'), c]);
    await bridge.run([d]);
    expect(lines()).toEqual([
      ['01 10', '03 30', '04 40'],
      ['02 20', '03 30'],
    ]);
    expect(violations).toEqual([]);
  });

  it.each([
    [{}, [1, 5000, 1]],
    [{ selectPerCommand: true }, [5001, 1]],
  ])('frames a command and its data as %j asks', async (settings, selects) => {
    const { bridge, taps } = await twoChips(pins);
    const steps = [select('both'), command(0x10, pattern(5000)), command(0x04)];
    await bridge.run(steps, { spi: { ...DEFAULT_SPI, ...settings } });
    expect(taps.map((seen) => seen.selects)).toEqual([selects, selects]);
    expect(taps[1].commands[0].data).toEqual([...pattern(5000)]);
  });

  it('powers both chips down on closing', async () => {
    const { bridge, lines } = await twoChips(pins);
    const powerDown = [command(0x02, [0]), select('both'), command(0x07, [0xa5])];
    await bridge.run([{ op: 'arm', powerDown }, select('second')]);
    await bridge.close();
    expect(lines()).toEqual([['02 00', '07 a5'], ['07 a5']]);
  });
});

it('asks for cs2 where it is not mapped', async () => {
  const { bridge, lines } = await twoChips({});
  const refusal = { code: 'unsupported', message: expect.stringContaining('cs2') };
  await expect(bridge.run([command(1), select('both')])).rejects.toMatchObject(refusal);
  expect(lines()).toEqual([[], []]);
});

it.each([{ pwrActiveLow: true }, { busyLatch: 6 }, { holdHigh: [6] }])(
  'refuses %j, which takes a Pico',
  (pins) => expect(twoChips(pins)).rejects.toThrow(`cannot do ${Object.keys(pins)[0]}`),
);
