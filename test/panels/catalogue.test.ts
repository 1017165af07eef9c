import { describe, expect, it } from 'vitest';
import { getPanel, panels } from '../../src/index.js';

describe('getPanel', () => {
  it.each([
    ['gdem0266t90', 'gdem0266t90'],
    [' GDEM0266T90\n', 'gdem0266t90'],
    ['Waveshare-7in5bc', 'gdew075z09'],
    ['waveshare-4in2b-v2-old', 'waveshare-4in2b-v2'],
  ])('finds %j', (asked, id) => {
    expect(getPanel(asked).id).toBe(id);
  });

  it.each([
    ['epd2in13_V4', 'Did you mean waveshare-2in13-v4?'],
    ['gdem0266t99', 'Did you mean gdem0266t90?'],
    ['WFT0583CZ61', 'waveshare-7in5-v2-old'],
    ['constructor', 'No panel is called "constructor". Pick'],
    [undefined, 'No panel is called "undefined". Pick'],
  ])('refuses %j with a hint', (asked, hint) => {
    const failure = { code: 'unknown-panel', message: expect.stringContaining(hint) };
    expect(() => getPanel(asked)).toThrow(expect.objectContaining(failure));
  });
});

describe('the catalogue', () => {
  it('gives no id, alias or name twice', () => {
    const names = panels.flatMap(({ id, aliases, name }) => [id, name, ...aliases]);
    expect(new Set(names).size).toBe(names.length);
  });

  it('gives each panel a source, a marking, and a duration for each mode', () => {
    for (const { id, sources, markings, refreshMs, modes, greyPalette } of panels) {
      expect(Math.min(sources.length, markings.length), id).toBeGreaterThan(0);
      expect(Object.keys(refreshMs), id).toEqual(modes);
      expect(greyPalette !== undefined, id).toBe(modes.includes('grey4'));
    }
  });

  it('spells out the name on the box', () => {
    expect(getPanel('waveshare-2in13b-v4')).toMatchObject({
      name: 'Waveshare 2.13inch e-Paper (B) V4',
      diagonalInches: 2.13,
      markings: expect.arrayContaining(['2.13inch e-Paper (B) V4']),
      sources: ['Waveshare epd2in13b_V4.py'],
      trust: 'vendor-trace',
    });
  });

  it.each([
    ['gdew0583z21', 10e6, 180_000, 40],
    ['gdew075z09', 10e6, 180_000, 40],
    ['gdew0154i9fc', 10e6, 180_000, 50],
    ['gdew0154t8', 10e6, 180_000, 50],
    ['gdey0266f51h', 10e6, 0, 40],
    ['gdem0266t90', 20e6, 0, 50],
  ])('has the documented limits of %s', (id, maxSpiHz, minIntervalMs, hottest) => {
    expect(getPanel(id)).toMatchObject({
      trust: 'datasheet-and-trace',
      limits: { maxSpiHz, minIntervalMs, temperature: [0, hottest] },
    });
  });
});
