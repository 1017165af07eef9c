// How each maker names its panels, and what its drivers do unless an entry says otherwise.
import type { Panel } from '../core/panel.js';
import { definePanel, type Entry, type PanelDefaults } from './entry.js';

type Entries<More = unknown> = Readonly<Record<string, Entry & More>>;

const idOf = (name: string) => name.toLowerCase().replaceAll('_', '-');

/**
 * Waveshare's panels, keyed by driver name. That name spells out the one on the box:
 * `2in13b_V4` is the "2.13inch e-Paper (B) V4".
 */
export function waveshare(defaults: PanelDefaults, entries: Entries): Panel[] {
  return Object.entries(entries).map(([key, entry]) => {
    const [model = '', ...suffixes] = key.split('_');
    const [, whole = '', fraction = '', letters = ''] = /(\d+)in(\d+)(\D*)/.exec(model) ?? [];
    const kind = letters && ` (${Array.from(letters.toUpperCase()).join('/')})`;
    const product = [`${whole}.${fraction}inch e-Paper${kind}`, ...suffixes].join(' ');
    const identity = {
      id: idOf(`waveshare-${key}`),
      name: `Waveshare ${product}`,
      diagonalInches: Number(`${whole}.${fraction}`),
    };
    // `_UC` is ours: it tells apart the two chips that one driver serves.
    const driver = `epd${key.replace('_UC', '')}`;
    return definePanel(defaults, identity, {
      reset: [200, 2],
      ...entry,
      markings: [product.replace(/ (old|UC)/g, ''), ...(entry.markings ?? [])],
      sources: [`Waveshare ${driver}.py`, ...(entry.sources ?? [])],
    });
  });
}

/** Bare panels, keyed by the part number that GxEPD2 lists them under. Most are Good Display's. */
export function byPartNumber(
  defaults: PanelDefaults,
  entries: Entries<{ inches: number }>,
): Panel[] {
  return Object.entries(entries).map(([part, { inches, ...entry }]) => {
    const maker = part.startsWith('GD') ? 'Good Display ' : part.startsWith('DEPG') ? 'DKE ' : '';
    const identity = {
      id: idOf(part),
      name: `${maker}${part} ${inches}inch`,
      diagonalInches: inches,
    };
    return definePanel(defaults, identity, {
      sources: ['GxEPD2'],
      ...entry,
      markings: [part, ...(entry.markings ?? [])],
    });
  });
}

/** Adafruit's panels, keyed by the class that drives them: `213_Mono_BN` is `ThinkInk_213_Mono_BN`. */
export function adafruit(defaults: PanelDefaults, entries: Entries): Panel[] {
  return Object.entries(entries).map(([key, entry]) => {
    const [size, ...words] = key.split('_');
    const diagonalInches = Number(size) / 100;
    const name = `Adafruit ${diagonalInches}inch ${words.join(' ')}`;
    return definePanel(
      defaults,
      { id: idOf(`adafruit-${key}`), name, diagonalInches },
      {
        reset: [10, 10],
        ...entry,
        markings: [`ThinkInk_${key}`, ...(entry.markings ?? [])],
        sources: [`Adafruit EPD, ThinkInk_${key}`],
      },
    );
  });
}

/** Pimoroni's boards, keyed by id. `variant` tells apart those that are sold under one name. */
export function pimoroni(
  defaults: PanelDefaults,
  entries: Entries<{ product: string; variant?: string; inches: number }>,
): Panel[] {
  return Object.entries(entries).map(([key, { product, variant, inches, ...entry }]) => {
    const name = `Pimoroni ${product}${variant ? ` (${variant})` : ''}`;
    return definePanel(
      defaults,
      { id: `pimoroni-${key}`, name, diagonalInches: inches },
      { sources: ["Pimoroni's Inky library"], ...entry, markings: [product] },
    );
  });
}
