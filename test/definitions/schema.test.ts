import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { exportPanel, panels, parsePanel } from '../../src/index.js';

const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));
const fits = new Ajv().compile(read('../../panel.schema.json'));

describe('the published schema, under an independent validator', () => {
  it('accepts the frozen sample, a change and every export', () => {
    const change = {
      $schema: 'panel.schema.json',
      version: 1,
      extends: 'gdem0266t90',
      recipes: { fast: null },
    };
    const exports = panels.map((panel) => JSON.parse(exportPanel(panel)));
    expect([read('version-1.json'), change, ...exports].filter((each) => !fits(each))).toEqual([]);
  });

  it.each([
    { version: 2 },
    { extends: undefined },
    { widht: 100 },
    { width: 100.5 },
    { name: '' },
    { controller: 'st7789' },
    { bonding: { mirrorX: 'yes' } },
    { recipes: { full: { planes: [{ command: 'writeBlackRam' }] } } },
    { recipes: { turbo: {} } },
  ])('refuses %j, as parsePanel does', (changes) => {
    const json = JSON.stringify({ version: 1, extends: 'gdem0266t90', ...changes });
    expect(fits(JSON.parse(json))).toBe(false);
    expect(() => parsePanel(json)).toThrow(/^Panel definition, /);
  });
});
