import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { planRefresh } from '../../src/controllers/index.js';
import { Display, exportPanel, getPanel, panels, parsePanel } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { countDifferent, speckles } from '../common.js';
import { departures } from '../panels/compare.js';
import { traces } from '../traces/index.js';

// Frozen: files like it are out there, so it must load unchanged for good.
const SAMPLE = readFileSync(new URL('version-1.json', import.meta.url), 'utf8');

const extend = (id, changes) => parsePanel({ version: 1, extends: id, ...changes });

/** The commands of a plan as hex, with pixels cut short. */
function sent(panel, mode = 'full') {
  const image = speckles(panel, mode);
  const steps = Object.values(planRefresh(panel, { mode, image, previous: image })).flat();
  const commands = steps.filter((step) => step.op === 'command');
  return commands.map(({ code, data }) =>
    Buffer.from([code, ...data.slice(0, 16)]).toString('hex'),
  );
}

describe('a version 1 file', () => {
  const panel = parsePanel(SAMPLE);

  it('gives a custom panel', () => {
    expect(panel).toMatchObject({
      id: 'shelf-label',
      name: 'Étiquette 2.13″',
      trust: 'custom',
      busyLevel: 1,
      modes: ['full', 'partial'],
    });
  });

  it.each(['full', 'partial'])('sends what the vendor of that glass sends in %s mode', (mode) => {
    const trace = traces.find(({ name }) => name === `waveshare-2in13-v4.${mode}`);
    expect(departures(trace, panel)).toEqual([]);
  });

  const windows = SAMPLE.replaceAll('\n', '\r\n');
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  it.each([
    ['an object', JSON.parse(SAMPLE)],
    ['text with a byte-order mark', `\ufeff${windows}`],
    ['UTF-8', Buffer.from(SAMPLE)],
    ['an ArrayBuffer', new TextEncoder().encode(SAMPLE).buffer],
    ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${windows}`)],
    ['UTF-16', utf16(`\ufeff${windows}`)],
    ['big-endian UTF-16', utf16(`\ufeff${windows}`).swap16()],
    ['UTF-16 with no mark', utf16(windows)],
    ['big-endian UTF-16 with no mark', utf16(windows).swap16()],
  ])('loads the same as %s', (_, input) => {
    expect(parsePanel(input)).toEqual(panel);
  });

  it('is not touched by later changes to the object', () => {
    const definition = JSON.parse(SAMPLE);
    const loaded = parsePanel(definition);
    definition.recipes.full.init.push('programWaveform');
    expect(loaded).toEqual(panel);
  });
});

describe('an export', () => {
  it.each(panels.map((panel) => [panel.id, panel]))('of %s loads back the same', (_, panel) => {
    const loaded = parsePanel(exportPanel(panel));
    // Plans are a pure function of the panel, so equal panels give equal programs.
    expect(loaded).toEqual({ ...panel, aliases: [], trust: 'custom' });
    expect(extend(panel.id).recipes).toEqual(panel.recipes);
  });

  it('keeps odd text as it is', () => {
    const panel = extend('gdem0266t90', { name: '</script> [\n 1,2 ] "x"' });
    expect(parsePanel(exportPanel(panel))).toEqual(panel);
  });
});

describe('changes to a listed panel', () => {
  it('carry a new size into the commands', () => {
    expect(sent(extend('gdem0266t90', { width: 122, height: 250 }))).toEqual(
      expect.arrayContaining(['01f90000', '44000f', '450000f900']),
    );
    expect(sent(extend('gdew0154t8', { width: 104, height: 212 }))).toContain('616800d4');
    expect(sent(extend('gdew0583z21', { width: 640, height: 384 }))).toContain('6102800180');
  });

  it('carry an offset into the window', () => {
    const panel = extend('gdem0266t90', {
      height: 200,
      bonding: { sourceOffset: 16, gateOffset: 4 },
    });
    expect(sent(panel)).toEqual(
      expect.arrayContaining(['01cb0000', '440113', '450400cb00', '4e01', '4f0400']),
    );
  });

  it('set a value in place, in every mode or in one', () => {
    const panel = extend('gdew0154t8', {
      set: ['booster 07 07 17'],
      recipes: { full: { set: ['vcom 10'] }, grey4: null },
    });
    const base = sent(getPanel('gdew0154t8'));
    expect(sent(panel)).toEqual(base.with(0, '06070717').toSpliced(5, 0, '8210'));
    expect(sent(panel, 'partial')).toEqual(
      sent(getPanel('gdew0154t8'), 'partial').with(1, '06070717'),
    );
    expect(panel.modes).toEqual(['full', 'partial']);
    expect(panel.greyPalette).toBeUndefined();
  });

  it('take a waveform, and replace only the last update sequence', () => {
    const set = ['waveform 80 48 40 00*150', 'updateSequence cf'];
    const commands = sent(extend('gdem0266t90', { recipes: { fast: { set } } }), 'fast');
    expect(commands.filter((line) => /^(22|32)/.test(line))).toEqual([
      '22b1',
      '2291',
      '32804840'.padEnd(34, '0'),
      '22cf',
    ]);
  });

  it('take a palette, and keep the limits that protect the glass', () => {
    const palette = getPanel('waveshare-1in54c').palette;
    expect(extend('GDEW0583Z21', { palette, limits: { maxSpiHz: 1e6 } })).toMatchObject({
      id: 'gdew0583z21-custom',
      palette,
      limits: { maxSpiHz: 1e6, minIntervalMs: 180_000 },
    });
  });

  const MIRRORS = [
    [false, false],
    [true, false],
    [false, true],
    [true, true],
  ];
  describe.each(['gdem0266t90', 'waveshare-1in54-v2', 'gdew0154t8', 'gdey0266f51h', 'gdew075z09'])(
    'of %s',
    (id) => {
      it.each(MIRRORS)(
        'draw at an odd size and offset, with mirrors %s and %s',
        async (mirrorX, mirrorY) => {
          const bonding = { sourceOffset: 11, gateOffset: 3, mirrorX, mirrorY };
          const panel = extend(id, { width: 101, height: 77, bonding });
          const { bridge, glass, violations } = simulate(panel);
          const display = new Display(bridge, panel);
          for (const [seed, mode] of panel.modes.entries()) {
            const image = speckles(panel, mode, seed);
            await display.show(image, { mode, force: true });
            expect(countDifferent(glass().inks, image.inks), mode).toBe(0);
          }
          expect(violations).toEqual([]);
        },
      );
    },
  );
});
