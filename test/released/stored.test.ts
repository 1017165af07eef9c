// What users stored with a release opens whole. The files in `stored/` are never edited.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { loadSettings } from '../../demo/settings.js';
import { Display, exportPanel, parsePanel, testCard } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { countDifferent } from '../common.js';

const folder = new URL('stored/', import.meta.url);
const stored = (name) => readFileSync(new URL(name, folder), 'utf8');
const definitions = readdirSync(folder).filter((name) => name.startsWith('definition-'));

it.each(definitions)('%s opens whole, and draws', async (name) => {
  const panel = parsePanel(stored(name));
  expect(JSON.parse(exportPanel(panel))).toMatchObject(JSON.parse(stored(name)));
  const { bridge, glass, violations } = simulate(panel);
  await new Display(bridge, panel).showTestCard();
  expect([countDifferent(glass().inks, testCard(panel).inks), violations]).toEqual([0, []]);
});

it('the page’s settings open whole', () => {
  const text = stored('page-settings.json');
  vi.stubGlobal('localStorage', { getItem: (key) => (key === 'epaper-panel:page' ? text : null) });
  onTestFinished(() => vi.unstubAllGlobals());
  expect({ ...loadSettings(), version: 1 }).toMatchObject(JSON.parse(text));
});

it('a rest record still holds the panel to its rest', () => {
  const records = JSON.parse(stored('rest-records.json'));
  const storage = { getItem: (key) => records[key] ?? null, setItem: () => undefined };
  const { bridge } = simulate('gdew075z09');
  const pico = {
    info: { ...bridge.info, kind: 'rp2040', serialNumber: 'E66038B7134F' },
    closed: bridge.closed,
    run: (...parameters) => bridge.run(...parameters),
    close: () => bridge.close(),
    now: () => 1_790_000_000_000 + 60_000,
  };
  // The GDEW075Z09 rests for 180 s.
  expect(new Display(pico, 'gdew075z09', { storage }).restMs()).toBe(120_000);
});
