import { describe, expect, test } from 'vitest';
import { getPanel } from '../../src/panels/index.js';
import { simulate } from '../../src/simulator/index.js';
import { CONTROLLERS, JD, SSD, TO_BLACK, UC8151, UC8159, workbench } from './workbench.js';

const SAMPLE = 'sample up, sample down';
const MEASURE = '40, wait, read 2';

async function timeOf({ bridge, run }, steps) {
  const began = bridge.now();
  await run(steps);
  return bridge.now() - began;
}

test.each(CONTROLLERS)('%s draws with every variation that spares its vendor', async (id) => {
  const { run, census, violations } = workbench(id, {
    variations: {
      ...{ readsHang: true, readsNonsense: true, temperatureNeedsPower: true },
      ...{ busyLowInSleep: true, busyNeedsPullUp: true, refreshTimeFactor: 1.5 },
      ...{ startMs: 150, resetPulses: 1, shortestResetMs: 2, resetCutsPowerMs: 2 },
    },
  });
  await run(...TO_BLACK[id]);
  expect([Object.keys(census()), violations]).toEqual([['black'], []]);
});

test.each([
  [SSD, 'read 2 1b'],
  [UC8151, '40'],
])('readsHang holds the BUSY of %s until a reset', async (id, ask) => {
  const { run } = workbench(id, { variations: { readsHang: true } });
  await expect(run('reset, wait', ask, 'wait')).rejects.toMatchObject({ step: 3 });
  await run('reset, wait');
});

test('readsNonsense gives another answer each time', async () => {
  const { read } = workbench(JD, { variations: { readsNonsense: true } });
  const answers = await read('reset, wait, read 3 70, read 3 70');
  expect(new Set([...answers, '030201']).size).toBe(3);
});

test.each([
  [SSD, { busyLowInSleep: true }, 'reset, wait, 10 01', [0, 0]],
  [SSD, { busyNeedsPullUp: true }, 'reset', [1, 0]],
  [SSD, { busyNeedsPullUp: true }, 'reset, wait', [0, 0]],
  [UC8151, { busyNeedsPullUp: true }, 'reset, wait', [1, 0]],
  [UC8151, { startMs: 150 }, 'reset, delay 149', [0, 0]],
  [UC8151, { startMs: 150 }, 'reset, delay 151', [1, 1]],
])('BUSY of %s with %o after %s', async (id, variations, steps, expected) => {
  expect((await workbench(id, { variations }).run(steps, SAMPLE)).samples).toEqual(expected);
});

test.each([
  [UC8151, true, 'd800'],
  [UC8151, false, '1700'],
  ['waveshare-2in7', false, 'd800'],
  [UC8159, true, '1700'],
  [JD, true, '1700'],
])('on %s with temperatureNeedsPower %s, the first reading is %s', async (id, on, before) => {
  const { read } = workbench(
    id,
    { variations: { temperatureNeedsPower: on } },
    { selectPerByte: true },
  );
  expect(await read(`reset, wait, ${MEASURE}, 04, wait, ${MEASURE}`)).toEqual([before, '1700']);
});

describe('a sleeping chip', () => {
  test.each([
    [{ resetPulses: 3 }, [2, 2], false],
    [{ resetPulses: 3 }, [2, 2, 2], true],
    [{ shortestResetMs: 10 }, [9], false],
    [{ shortestResetMs: 10 }, [10], true],
    [{ resetCutsPowerMs: 5 }, [6], false],
    [{ resetCutsPowerMs: 5 }, [6, 5], true],
  ])('with %o and pulses of %j ms takes commands: %s', async (variations, pulses, listens) => {
    const { bridge, run, panel } = workbench(UC8151, { variations });
    await run('reset, reset, reset, wait, 07 a5');
    await bridge.run(pulses.map((lowMs) => ({ op: 'reset', lowMs })));
    await run('wait, 04, wait');
    expect(panel.highVoltage).toBe(listens);
  });
});

test.each([
  [UC8159, {}, '30 3a', 1],
  [UC8159, {}, '30 3c', 2],
  [UC8159, { refreshTimeFactor: 0.5 }, '30 3a', 0.5],
  [UC8151, {}, '30 3c', 1],
  [UC8151, {}, '30 17', 6.125],
  [JD, {}, '30 08', 1],
  [JD, {}, '30 01', 2],
])('a refresh of %s with %o and %s takes %d times as long', async (id, variations, rate, times) => {
  const bench = workbench(id, { variations });
  await bench.run(TO_BLACK[id][0].replace('04, wait', `${rate}, 04, wait`));
  const usualMs = 0.9 * getPanel(id).refreshMs.full;
  expect((await timeOf(bench, 'wait')) / usualMs).toBeCloseTo(times, 3);
});

test.each([
  [{ readHangs: true }, /no variation "readHangs".*readsHang/],
  [{ startMs: -1 }, /startMs is -1/],
  [{ startMs: true }, /startMs/],
])('%o is refused', (variations, message) => {
  expect(() => simulate(JD, { variations })).toThrow(message);
});
