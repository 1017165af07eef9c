import { afterEach, expect, it, vi } from 'vitest';
import { DEFAULTS, loadSettings, saveSettings } from '../../demo/settings.js';

function storing(text: string | null) {
  vi.stubGlobal('localStorage', { getItem: () => text, setItem: (_, value) => (text = value) });
}

afterEach(() => vi.unstubAllGlobals());

it('gives back what was saved', () => {
  storing(null);
  const settings = { ...DEFAULTS, rotate: 270, caption: 'Zoë', pins: { 'ch341 pwr': null } };
  saveSettings(settings);
  expect(loadSettings()).toEqual(settings);
});

it.each([
  null,
  '',
  '{"version":1,',
  'null',
  '[]',
  '7',
  '{"caption":"x"}',
  '{"version":3,"caption":"x"}',
])('starts from the defaults when storage holds %s', (text) => {
  storing(text);
  expect(loadSettings()).toEqual(DEFAULTS);
});

it('keeps the valid values beside damaged ones', () => {
  const damaged = {
    rotate: 45,
    brightness: 9,
    contrast: '0.5',
    mirror: 'yes',
    qrText: 'x'.repeat(401),
    inkColors: { a: [0, 0] },
    pins: [],
    customPanels: null,
    unheardOf: 1,
  };
  storing(JSON.stringify({ version: 1, ...damaged, fit: 'stretch' }));
  expect(loadSettings()).toEqual({ ...DEFAULTS, fit: 'stretch' });
});

it.each([
  [{ board: 'ch341', pins: {} }, { 'ch341 pwr': 4 }],
  [{ board: 'ch341', pins: { 'ch341 pwr': null } }, { 'ch341 pwr': null }],
  [{ board: 'rp2040', pins: { 'rp2040 cs': 5 } }, { 'rp2040 cs': 5 }],
])('keeps PWR where version 1 had it, with %j', (stored, pins) => {
  storing(JSON.stringify({ version: 1, ...stored }));
  const settings = loadSettings();
  expect(settings).toEqual({ ...DEFAULTS, ...stored, pins });
  saveSettings(settings);
  expect(loadSettings()).toEqual(settings);
});
