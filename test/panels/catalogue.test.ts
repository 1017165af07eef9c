import { describe, expect, it } from 'vitest';
import { boards, getPanel, loadPanel, panels, products } from '../../src/index.js';
import { FILES } from '../../src/panels/files.js';

describe('getPanel', () => {
  it.each([
    ['gdem0266t90', 'gdem0266t90'],
    [' GDEM0266T90\n', 'gdem0266t90'],
    ['Waveshare-7in5bc', 'gdew075z09'],
    ['waveshare-4in2b-v2-old', 'waveshare-4in2b-v2'],
    ['GDEY029T94', 'gdey029t94'],
    ['gdew029i6fd', 'gdew029t5d'],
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

describe('loadPanel', () => {
  it('gives the very objects that getPanel does', async () => {
    for (const name of panels.flatMap(({ id, aliases }) => [id, ...aliases])) {
      expect(await loadPanel(` ${name.toUpperCase()}`), name).toBe(getPanel(name));
    }
  });

  it('needs only the file that holds the panel', async () => {
    for (const name of panels.flatMap(({ id, aliases }) => [id, ...aliases])) {
      const { PANELS } = await FILES.find(({ ids }) => ids.test(name)).load();
      expect(PANELS, name).toContain(getPanel(name));
    }
  });

  it.each([
    ['epd2in13_V4', 'Did you mean waveshare-2in13-v4?'],
    ['adafruit-213-mono-b7x', 'Did you mean adafruit-213-mono-b72'],
    ['', 'No panel is called ""'],
    [undefined, 'No panel is called "undefined"'],
  ])('refuses %j as getPanel does', async (asked, hint) => {
    const failure = { code: 'unknown-panel', message: expect.stringContaining(hint) };
    await expect(loadPanel(asked)).rejects.toMatchObject(failure);
  });
});

describe('the products', () => {
  it('name panels by their ids', () => {
    const ids = products.flatMap((product) => product.panels);
    expect(ids.map((id) => getPanel(id).id)).toEqual(ids);
  });

  it('include each board that has a panel, with that panel', () => {
    const listed = products.filter((product) => product.board);
    expect(listed.map(({ board, panels: ids }) => [board, ...ids]).sort()).toEqual(
      boards
        .filter((board) => board.panel)
        .map(({ id, panel }) => [id, panel])
        .sort(),
    );
  });

  it('have a size in their name only if their panels have it', () => {
    for (const { name, panels: ids } of products) {
      const [, inches] = /([\d.]+)inch/.exec(name) ?? [];
      const sizes = inches ? ids.map((id) => getPanel(id).diagonalInches) : [];
      for (const size of sizes) expect(Math.abs(size - inches), name).toBeLessThan(0.06);
    }
  });
});

describe('the catalogue', () => {
  it('lists as aliases the panels that are sent the same', () => {
    const byCommands = new Map();
    for (const panel of panels) {
      const plans = panel.modes.map((mode) => {
        const { init, planes, beforeRefresh = [], refresh, powerDown } = panel.recipes[mode];
        // Settings that come ahead of the picture have the same effect in any order.
        return [mode, init.toSorted(), planes, beforeRefresh, refresh, powerDown];
      });
      const key = JSON.stringify([panel.width, panel.height, panel.palette, panel.bonding, plans]);
      byCommands.set(key, [...(byCommands.get(key) ?? []), panel.id]);
    }
    // Two sizes of glass with the same pixels.
    const apart = [['waveshare-3in6e', 'waveshare-4in0e']];
    expect([...byCommands.values()].filter((ids) => ids.length > 1)).toEqual(apart);
  });

  it("finds Waveshare's panels by Good Display's part numbers", () => {
    const pairs = `GDEH029A1 2in9, GDEY075Z08 7in5b-v2, GDEW075T8 7in5, GDEM0154F51H 1in54g,
      GDEH0154Z90 1in54b-v2, GDEY0213F51 2in13g, GDEW0154Z04 1in54b, GDEM035F51 3in5g,
      GDEH0213Z19 2in13b-v3, GDEM0397F81 3in97g, GDEY0213Z98 2in13b-v4, GDEP0565D90 5in65f,
      GDEW0213Z16 2in13bc, GDEM0397T81 3in97, GDEY0266Z90 2in66b, GDEM133Z91 13in3b,
      GDEW027C44 2in7b, GDEQ0426T82 4in26, GDEH029Z13 2in9b-v3, GDEQ0583T31 5in83-v2,
      GDEW029Z10 2in9bc, GDEY0213B74 2in13-v4, GDEW042Z15 4in2bc, GDEY027T91 2in7-v2,
      GDEQ042Z21 4in2b-v2-old-uc, GDEY042T81 4in2-v2, GDEW0583Z83 5in83b-v2, GDEY0579T93 5in79,
      GDEW075Z08 7in5b-v2-old, GDEY0579Z93 5in79b`;
    for (const [part, id] of pairs.split(/,\s+/).map((pair) => pair.split(' '))) {
      expect(getPanel(part).id).toBe(`waveshare-${id}`);
    }
  });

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
