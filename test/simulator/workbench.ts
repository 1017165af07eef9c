// A simulated panel and a terse way to send it commands, written from the datasheets.
import { DEFAULT_SPI } from '../../src/core/bridge.js';
import { command, delay, waitForIdle } from '../../src/core/program.js';
import { getPanel } from '../../src/panels/index.js';
import { simulate } from '../../src/simulator/index.js';
import { hex } from '../common.js';

export const SSD = 'gdem0266t90';
export const UC8151 = 'gdew0154i9fc';
export const UC8159 = 'gdew075z09';
export const JD = 'gdey0266f51h';

const SSD_WINDOW = '21 0080, 44 0012, 45 00002701';
export const SSD_WAKE = `reset, wait, ${SSD_WINDOW}`;
export const UC8151_WAKE = 'reset, wait, 00 1f, 61 980098, 50 97, 04, wait';
export const UC8159_WAKE = 'reset, wait, 00 cf08, 30 3a, 61 02800180, 50 77, 04, wait';
export const JD_WAKE = 'reset, wait, 61 00b80168, 50 37, 04, wait';

/** For each controller: steps up to the start of a refresh to black, and steps that end safely. */
export const TO_BLACK = {
  [SSD]: [`${SSD_WAKE}, 24 00*5624, 22 f7, 20`, 'wait, 10 01'],
  [UC8151]: [`${UC8151_WAKE}, 10 ff*2888, 13 00*2888, 12`, 'wait, 02, wait, 07 a5'],
  [UC8159]: [`${UC8159_WAKE}, 10 00*122880, 12`, 'wait, 02, wait, 07 a5'],
  [JD]: [`${JD_WAKE}, 10 00*16560, 12 00`, 'wait, 02 00, wait, 07 a5'],
};
export const CONTROLLERS = Object.keys(TO_BLACK);

/** `ff*3` is three bytes of ff, and `+` joins such runs. */
function bytes(text = '') {
  const runs = text.split('+').map((run) => run.split('*'));
  return Buffer.from(
    runs.map(([digits, times = 1]) => digits.repeat(Number(times))).join(''),
    'hex',
  );
}

/** Steps are `reset`, `wait`, `delay 5`, `power 0`, `read 2`, `read 2 1b`, or an opcode and data. */
export function program(id, text) {
  const wait = waitForIdle((id.id ? id : getPanel(id)).busyLevel, 30_000);
  return text.split(', ').map((step) => {
    const [name, value, code] = step.split(' ');
    if (name === 'reset') return { op: 'reset', lowMs: 2 };
    if (name === 'wait') return wait;
    if (name === 'delay') return delay(Number(value));
    if (name === 'select') return { op: 'select', chips: value };
    if (name === 'power') return { op: 'power', on: value === '1' };
    if (name === 'sample') return { op: 'sample', pull: value };
    if (name === 'read')
      return { op: 'read', length: Number(value), code: code && parseInt(code, 16) };
    return command(parseInt(name, 16), bytes(value));
  });
}

export function workbench(id, options = {}, spi = {}) {
  const simulation = simulate(id, options);
  const settings = { ...DEFAULT_SPI, threeWire: options.threeWire ?? false, ...spi };
  const run = (...texts) => simulation.bridge.run(program(id, texts.join(', ')), { spi: settings });
  return {
    ...simulation,
    run,
    /** The answers to the reads, in hex. */
    read: async (text) => (await run(text)).reads.map(hex),
    kinds: () => [...new Set(simulation.violations.map(({ kind }) => kind))],
    /** How many pixels show each ink. */
    census() {
      const { inks, palette } = simulation.glass();
      const counts = palette.map(() => 0);
      for (const ink of inks) counts[ink]++;
      return Object.fromEntries(
        palette.map(({ name }, ink) => [name, counts[ink]]).filter(([, count]) => count),
      );
    },
    /** The names of `count` pixels in a row. */
    inksAt(x, y, count = 1) {
      const { inks, palette, width } = simulation.glass();
      return Array.from(
        inks.subarray(y * width + x, y * width + x + count),
        (ink) => palette[ink].name,
      );
    },
  };
}
