import { describe, expect, test } from 'vitest';
import { JD, SSD, SSD_WAKE, UC8151, UC8159, workbench } from '../workbench.js';

const SSD_TEMPERATURE = '22 b1, 20, wait, read 2 1b';
const SSD_ANALOG = '22 c0, 20, wait';
const MEASURE = '40, wait, read 2';

describe.each([false, true])('with threeWire %s', (threeWire) => {
  test.each([
    ['status, then nothing', SSD, {}, 'read 2 2f', ['01ff']],
    ['status while busy', SSD, {}, '12, read 1 2f', ['05']],
    [
      'temperature',
      SSD,
      { temperature: 25.5 },
      `read 2 1b, 18 80, ${SSD_TEMPERATURE}`,
      ['7ff0', '1980'],
    ],
    ['frost', SSD, { temperature: -0.0625 }, `18 80, ${SSD_TEMPERATURE}`, ['fff0']],
    ['an external sensor', SSD, { externalTemperature: 30 }, SSD_TEMPERATURE, ['1e00']],
    ['a missing external sensor', SSD, {}, SSD_TEMPERATURE, ['7ff0']],
    [
      'a low supply',
      SSD,
      { supplyVolts: 2.45 },
      `${SSD_ANALOG}, 15 05, wait, read 1 2f, 15 06, wait, read 1 2f`,
      ['01', '11'],
    ],
    ['sensed VCOM', SSD, {}, `${SSD_ANALOG}, 28, wait, read 2 2d`, ['003c']],
    ['options', SSD, {}, '2c 36, 37 80010203040506070809, read 11 2d', ['8036010203040506070809']],
    ['RAM', SSD, {}, `${SSD_WAKE}, 26 1234, 4e 00, 41 01, read 3 27`, ['001234']],

    ['status', UC8151, {}, 'read 1 71, 04, read 1 71, wait, 91, read 1 71', ['13', '14', '55']],
    ['the data flag', UC8151, {}, '61 080002, 10 00, read 1 11, 10 0000, read 1 11', ['00', '80']],
    [
      'temperature and its offset',
      UC8151,
      { temperature: -25 },
      `${MEASURE}, 41 0e, ${MEASURE}`,
      ['e700', 'e500'],
    ],
    [
      'an external sensor',
      UC8151,
      { externalTemperature: 25.125 },
      `41 80, ${MEASURE}, read 2 43`,
      ['1920', '1920'],
    ],
    ['a good supply', UC8151, {}, '51, wait, read 1', ['01']],
    ['a low supply', UC8151, { supplyVolts: 2.4 }, '51, wait, read 1', ['00']],
    ['measured VCOM', UC8151, {}, 'read 1 81, 04, wait, 80 11, wait, read 1 81', ['00', '1c']],

    ['temperature in half degrees', UC8159, { temperature: 45.7 }, MEASURE, ['2d80']],
    ['a stale temperature before the wait', UC8159, {}, 'read 2 40', ['0000']],
    ['measured VCOM', UC8159, {}, '04, wait, 80 11, wait, read 1 81', ['1e']],

    ['revisions', JD, {}, 'read 3 70, read 1 9e', ['030201', '01']],
    [
      'an offset only after power-on',
      JD,
      { temperature: 20.25 },
      `41 03, ${MEASURE}, 04, wait, 41 03, ${MEASURE}`,
      ['1440', '15c0'],
    ],
    [
      'the supply against a chosen level',
      JD,
      { supplyVolts: 2.35 },
      'read 1 51, e4 01, read 1 51',
      ['00', '01'],
    ],
  ])('reads %s on %s', async (_, id, options, steps, expected) => {
    const { read, violations } = workbench(id, { ...options, threeWire });
    expect(await read(`reset, wait, ${steps}`)).toEqual(expected);
    expect(violations).toEqual([]);
  });
});

test.each([
  [UC8151, 'a2', 0, 0x1000],
  [JD, '92', 0, 0x1800],
  [JD, '9f', 0x16f7, 100],
])(
  '%s command %s gives a dummy byte, then its memory to the end',
  async (id, code, start, length) => {
    const { read, panel } = workbench(id);
    const memory = Buffer.from(panel.otp.subarray(start, start + length)).toString('hex');
    expect(await read(`reset, wait, read ${length + 2} ${code}`)).toEqual([`00${memory}ff`]);
  },
);

test('the UC8151D names itself', async () => {
  const [revision] = await workbench(UC8151).read('reset, wait, read 2 70');
  expect(revision).toMatch(/0d$/);
});

test('a sleeping chip does not answer', async () => {
  expect(await workbench(SSD).read('reset, wait, 10 01, read 1 2f')).toEqual(['ff']);
});
