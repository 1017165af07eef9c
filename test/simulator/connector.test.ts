import { describe, expect, test } from 'vitest';
import { VirtualPanel } from '../../src/simulator/index.js';
import { CONTROLLERS, JD, SSD, TO_BLACK, UC8151, workbench } from './workbench.js';

const SAMPLE = 'sample up, sample down';

describe('BUSY under a pull-up and a pull-down', () => {
  test.each([
    ['idle', {}, 'reset, delay 20', [0, 0], [1, 1]],
    ['just after a reset', {}, 'reset', [1, 1], [0, 0]],
    ['with reset not wired', { resetNotWired: true }, 'delay 20, reset', [0, 0], [1, 1]],
    ['with PWR off', {}, 'power 0', [0, 0], [0, 0]],
    ['with PWR low', { powerLow: true }, 'power 1, reset, delay 20', [0, 0], [0, 0]],
    ['with no panel', { noPanel: true }, 'reset, delay 20', [1, 0], [1, 0]],
    ['floating', { busyFloating: true }, 'reset, delay 20', [1, 0], [1, 0]],
    ['stuck high', { busyStuckHigh: true }, 'reset, delay 20', [1, 1], [1, 1]],
    ['stuck low', { busyStuckLow: true }, 'reset, delay 20', [0, 0], [0, 0]],
  ])('%s', async (_, faults, steps, ssd, uc) => {
    const sample = async (id) => (await workbench(id, { faults }).run(steps, SAMPLE)).samples;
    expect([await sample(SSD), await sample(UC8151)]).toEqual([ssd, uc]);
  });

  test('stays high while an SSD sleeps, for good if reset is not wired', async () => {
    const { run, setFaults } = workbench(SSD, { faults: { resetNotWired: true } });
    expect((await run('delay 20, 10 01, reset, delay 20', SAMPLE)).samples).toEqual([1, 1]);
    setFaults({});
    expect((await run('reset, delay 20', SAMPLE)).samples).toEqual([0, 0]);
  });
});

describe.each([SSD, UC8151])('on %s', (id) => {
  const status = `reset, delay 20, read 1 ${id === SSD ? '2f' : '71'}`;
  const toBlack = `${TO_BLACK[id][0]}, delay 10000`.replaceAll('wait', 'delay 100');

  test.each([
    ['noPanel', false, false],
    ['powerLow', false, false],
    ['dcStuck', false, false],
    ['dcStuckLow', false, false],
    ['csNotWired', false, false],
    ['clockNotWired', false, false],
    ['dataNotWired', false, false],
    ['wrongInterfaceSwitch', false, false],
    ['refreshHangs', true, false],
    ['readsBlocked', false, true],
    ['busyFloating', true, true],
  ])('with %s: answers %s, draws %s; and it works once mended', async (fault, answers, draws) => {
    const { run, read, census, setFaults } = workbench(id, { faults: { [fault]: true } });
    const outcome = async () => {
      const [answer] = await read(status);
      await run(toBlack);
      return [answer !== 'ff', !census().white];
    };
    expect(await outcome()).toEqual([answers, draws]);
    setFaults({});
    expect(await outcome()).toEqual([true, true]);
  });
});

test('with DC stuck low, data is taken for commands', async () => {
  const { run, kinds } = workbench(SSD, { faults: { dcStuckLow: true } });
  await run('reset, wait, 24 30');
  expect(kinds()).toEqual(['irreversible']);
});

test('pulling the ribbon during a refresh spoils the glass', async () => {
  const { run, setFaults, kinds } = workbench(JD);
  await run(TO_BLACK[JD][0]);
  setFaults({ noPanel: true });
  expect(kinds()).toEqual(['interrupted']);
});

test.each(CONTROLLERS)('%s draws over three wires, and not when the host uses four', async (id) => {
  const three = workbench(id, { threeWire: true });
  await three.run(...TO_BLACK[id]);
  expect([Object.keys(three.census()), three.violations]).toEqual([['black'], []]);
  const four = workbench(id, { threeWire: true }, { threeWire: false });
  await four.run(TO_BLACK[id][0].replaceAll('wait', 'delay 100'), 'delay 40000');
  expect(Object.keys(four.census())).toEqual(['white']);
});

describe('edge by edge', () => {
  function wired(options = {}) {
    let time = 0;
    const panel = new VirtualPanel(SSD, { now: () => time, ...options });
    const { pins } = panel;
    time = 10;
    pins.set('cs', 0);
    /** `-` leaves the data line released. Returns what the panel drove before each rising edge. */
    const clock = (bits, hz = 1e6) =>
      Array.from(bits, (bit) => {
        pins.set('sda', bit === '-' ? undefined : Number(bit));
        const driven = pins.sda() ?? '-';
        pins.set('sck', 1);
        time += 1000 / hz;
        pins.set('sck', 0);
        return driven;
      }).join('');
    const askStatus = (hz) => {
      pins.set('dc', 0);
      clock('00101111', hz);
      pins.set('dc', 1);
    };
    return { pins, clock, askStatus, kinds: () => panel.violations.map(({ kind }) => kind) };
  }

  test('an answer comes high bit first, and then the line is let go', () => {
    const { clock, askStatus, kinds } = wired();
    askStatus();
    expect([clock('----------'), kinds()]).toEqual(['00000001--', []]);
  });

  test('over three wires each byte of an answer has a D/C clock before it', () => {
    const { clock } = wired({ threeWire: true });
    clock('000011011');
    expect(clock('1--------1--------')).toBe('-01111111-11110000');
  });

  test.each([
    [{}, ['contention']],
    [{ readsBlocked: true }, []],
  ])('driving the line during an answer, with faults %o', (faults, expected) => {
    const { clock, askStatus, kinds } = wired({ faults });
    askStatus();
    clock('11111111');
    expect(kinds()).toEqual(expected);
  });

  test.each([
    [20e6, 2.5e6, []],
    [25e6, 2.5e6, ['clock-too-fast']],
    [20e6, 4e6, ['clock-too-fast']],
  ])('writing at %d Hz and reading at %d Hz', (writeHz, readHz, expected) => {
    const { clock, askStatus, kinds } = wired();
    askStatus(writeHz);
    clock('--------', readHz);
    expect(kinds()).toEqual(expected);
  });

  test('raising the select drops a part-sent byte', () => {
    const { pins, clock, askStatus } = wired();
    clock('101');
    pins.set('cs', 1);
    pins.set('cs', 0);
    askStatus();
    expect(clock('--------')).toBe('00000001');
  });

  test('a burst carries on from a part-sent byte', () => {
    const { pins, clock } = wired();
    pins.set('dc', 0);
    clock('0111');
    pins.shift([0xf2], 1e6);
    clock('1111');
    pins.set('dc', 1);
    expect(clock('--------')).toBe('00000001');
  });
});
