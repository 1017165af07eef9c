import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assertReversible, planRefresh } from '../../src/controllers/index.js';
import { EpaperError, exportPanel, getPanel, parsePanel } from '../../src/index.js';
import { speckles } from '../common.js';

const ssd = (changes) => ({ version: 1, extends: 'gdem0266t90', ...changes });
const uc = (changes) => ({ version: 1, extends: 'gdew0154t8', ...changes });
const full = (changes) => ({ recipes: { full: changes } });
const plane = (changes) =>
  full({ planes: [{ command: 'writeBlackRam', codes: [0, 1], ...changes }] });
const exported = (id) => JSON.parse(exportPanel(getPanel(id)));
const ink = (name) => ({ name, color: [0, 0, 0] });

function failureOf(input) {
  try {
    parsePanel(input);
  } catch (error) {
    expect(error).toBeInstanceOf(EpaperError);
    expect(error.message).toContain(error.path);
    return error;
  }
  return undefined;
}

describe('a mistake', () => {
  it.each([
    ['', 'not valid JSON', ''],
    ['', 'at line 3', '{\r\n  "version": 1,\r\n}'],
    ['', 'Line 2 is neither UTF-8', Buffer.from('{\n"name": "Büro"}', 'latin1')],
    ['', 'Pass the bytes', Buffer.from('\ufeff{}', 'utf16le').toString()],
    ['', 'file.arrayBuffer()', new Blob(['{}'])],
    ['', 'larger than 256 kB', new Uint8Array(1 << 24)],
    ['', 'an object in { }, not a list', '[]'],
    ['', 'not null', null],
    ['version', 'missing', {}],
    ['version', 'Update epaper-panel', { version: 2, novelty: true }],
    ['extends', 'Did you mean gdem0266t90', { version: 1, extends: 'gdem0266' }],
    ['controller', 'missing', { version: 1 }],
    ['widht', 'no such field', ssd({ widht: 100 })],
    ['__proto__', 'no such field', '{"version": 1, "__proto__": {}}'],
    ['width', 'a whole number, not "152"', ssd({ width: '152' })],
    ['width', 'from 8 to 2048', ssd({ width: 1e9 })],
    ['height', 'beyond the gates', { version: 1, extends: 'waveshare-7in5-hd', height: 700 }],
    ['bonding', 'within 2048', ssd({ width: 2048 })],
    ['bonding.sourceOffset', 'start at output 8', ssd({ bonding: { sourceOffset: 0 } })],
    ['refreshMs.full', 'to 60000', ssd({ refreshMs: { full: 1e7 } })],
    ['limits.temperature', 'lowest', ssd({ limits: { temperature: [50, 0] } })],
    ['palette', '"white"', ssd({ palette: [ink('black'), ink('paper')] })],
    ['palette[1].name', 'its own name', ssd({ palette: [ink('black'), ink('black')] })],
    [
      'palette[0].color[2]',
      'to 255',
      ssd({ palette: [{ name: 'black', color: [0, 0, 256] }, ink('white')] }),
    ],
    ['recipes.full', 'missing', ssd(full(null))],
    ['recipes.fast.planes', 'missing', uc({ recipes: { fast: { init: [] } } })],
    ['recipes.full.init[1]', 'no command "toString"', ssd(full({ init: ['nop', 'toString'] }))],
    ['recipes.full.init[0]', '"128" is not a byte', ssd(full({ init: ['border 128'] }))],
    ['recipes.full.init[0]', 'at most 1024 bytes', ssd(full({ init: ['waveform 00*999 00*999'] }))],
    ['recipes.full.init[0]', 'at most 5000ms', ssd(full({ init: ['delay 99999999ms'] }))],
    ['recipes.full.init[2]', 'in all', ssd(full({ init: Array(3).fill('delay 5000ms') }))],
    ['recipes.full.init', 'to 100 items', ssd(full({ init: Array(1e6).fill('nop') }))],
    ['recipes.full.init[4]', 'too large for "width8"', uc({ width: 400 })],
    ['recipes.full.refresh', 'the command that starts', ssd(full({ refresh: 'delay 1ms' }))],
    ['recipes.full.powerDown', 'High voltage', ssd(full({ powerDown: ['nop'] }))],
    ['recipes.full.powerDown', 'High voltage', uc(full({ powerDown: ['deepSleep a5'] }))],
    ['recipes.full.powerDown', 'High voltage', uc(full({ powerDown: ['powerOff', 'powerOn'] }))],
    ['recipes.full.powerDown[0]', 'deepSleep 01', ssd(full({ powerDown: ['deepSleep 00'] }))],
    ['recipes.full.powerDown[1]', 'asleep', ssd(full({ powerDown: ['deepSleep 01', 'wait 9ms'] }))],
    ['recipes.full.powerDown[0]', 'at most 8 bytes', ssd(full({ powerDown: ['deepSleep 01*99'] }))],
    ['recipes.full.planes', 'column 0', ssd(plane({ columns: [8, 144] }))],
    ['recipes.full.planes[0].command', 'one of', ssd(plane({ command: '0x30' }))],
    ['recipes.full.planes[0].command', 'no command', ssd(plane({ command: 'writeData' }))],
    ['recipes.full.planes[0].codes', 'each of the 2 inks', ssd(plane({ codes: [0, 1, 1] }))],
    ['recipes.full.planes[0].codes[1]', 'below 2', ssd(plane({ codes: [0, 3] }))],
    ['recipes.full.planes[0].bits', 'at most 1', ssd(plane({ bits: 2 }))],
    ['recipes.full.planes[0].previous', 'Only the partial', ssd(plane({ previous: true }))],
    ['recipes.full.planes[0].columns[1]', 'multiple of 8', ssd(plane({ columns: [0, 153] }))],
    ['set[0]', 'Only commands', ssd({ set: ['delay 5ms'] })],
    ['recipes.full.set[0]', 'too large for "height8"', ssd(full({ set: ['rowCounter height8'] }))],
    [
      'controller',
      'gdem0266t90 has the ssd16xx',
      ssd({ controller: 'uc81xx', set: ['frameRate 3c'] }),
    ],
    ['controller', 'The JD79667 has the jd796xx', { ...exported('gdew0154t8'), chip: 'jd79667' }],
  ])('at "%s" is told: %s', (path, hint, input) => {
    const message = expect.stringContaining(hint);
    expect(failureOf(input)).toMatchObject({ code: 'bad-definition', path, message });
  });
});

describe('an irreversible command', () => {
  it.each([
    ['set[0]', ssd({ set: ['programWaveform'] })],
    ['recipes.full.init[0]', ssd(full({ init: ['0x39 03'] }))],
    ['recipes.full.planes[0].before[0]', ssd(plane({ before: ['programVcom'] }))],
    ['recipes.full.beforeRefresh[0]', ssd(full({ beforeRefresh: ['0X8'] }))],
    ['recipes.full.refresh', uc(full({ refresh: 'activateProgram' }))],
    ['recipes.full.powerDown[0]', uc(full({ powerDown: ['programMode', 'deepSleep a5'] }))],
    ['set[0]', { version: 1, extends: 'gdew075z09', set: ['flashBypass 01'] }],
    ['set[0]', { version: 1, extends: 'gdew075z09', set: ['flashBypass 00*0 01'] }],
    ['set[0]', { version: 1, extends: 'gdew075z09', set: ['flashBypass top8'] }],
    // Harmless on the controller named, but not if that is the wrong one.
    ['set[0]', uc({ set: ['scanStart 01'] })],
    ['recipes.full.init[1]', uc(full({ init: ['partialWindow', 'partialIn'] }))],
    ['recipes.partial.set[0]', uc({ recipes: { partial: { set: ['partialIn'] } } })],
  ])('is refused at %s (case %#)', (path, input) => {
    expect(failureOf(input)).toMatchObject({ code: 'irreversible', path });
  });

  it.each(['gdem0266t90', 'gdew0154t8', 'gdey0266f51h', 'gdew075z09', 'waveshare-7in3e'])(
    'of any controller is refused by opcode on %s',
    (id) => {
      const opcodes = Array.from({ length: 256 }, (_, code) => code.toString(16).padStart(2, '0'));
      const base = { ...exported(id), width: 16, height: 16 };
      const refused = opcodes.filter((code) => {
        const recipes = { full: { ...base.recipes.full, beforeRefresh: [`0x${code} 01`] } };
        return failureOf({ ...base, recipes })?.code === 'irreversible';
      });
      expect(refused.join(' ')).toBe('08 2a 30 36 39 65 88 90 91 a0 a1 aa b0 b6 b9');
    },
  );
});

it('refuses or can plan any definition with one field replaced', () => {
  const pathsIn = (value, path = []) => [
    path,
    ...Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, inner]) =>
      pathsIn(inner, [...path, key]),
    ),
  ];
  const plausible = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.nat(300),
    fc.constantFrom('0x30', 'wait 1ms', 'vcom left8', 'uc8159'),
  );
  const outcomes = { refused: 0, planned: 0 };
  for (const id of ['gdem0266t90', 'gdew0154t8', 'waveshare-2in13g']) {
    const paths = fc.constantFrom(...pathsIn(exported(id)).slice(1));
    const check = (path, value) => {
      const definition = exported(id);
      path.slice(0, -1).reduce((inner, key) => inner[key], definition)[path.at(-1)] = value;
      if (failureOf(definition)) return void outcomes.refused++;
      const panel = parsePanel(definition);
      for (const mode of panel.modes) {
        const image = speckles(panel, mode);
        assertReversible(
          panel,
          Object.values(planRefresh(panel, { mode, image, previous: image })).flat(),
        );
      }
      outcomes.planned++;
    };
    fc.assert(fc.property(paths, plausible, check), { seed: 6, numRuns: 300 });
  }
  expect(Math.min(outcomes.refused, outcomes.planned)).toBeGreaterThan(50);
});
