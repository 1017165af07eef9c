import { DEFAULT_RESET, MODES, type Bonding, type Limits, type Panel } from '../core/panel.js';
import type { Recipes } from '../core/recipe.js';
import { GREYS } from './inks.js';

/** What the panels of one file share. */
export interface PanelDefaults extends Pick<Panel, 'controller' | 'busyLevel' | 'palette'> {
  /** Generous allowances, for panels whose durations no source reports. */
  readonly refreshMs: Panel['refreshMs'];
}

type Optional =
  'aliases' | 'markings' | 'palette' | 'borrowedModes' | 'experimentalModes' | 'trust' | 'sources';

/** What one panel adds to those defaults. */
export interface Entry extends Partial<Pick<Panel, Optional>>, Recipes {
  readonly size: readonly [width: number, height: number];
  /** Left out where no source names it. */
  readonly chip?: string;
  readonly refreshMs?: Partial<Panel['refreshMs']>;
  readonly bonding?: Partial<Bonding>;
  readonly limits?: Partial<Limits>;
  /** The shortest of any driver for this very panel, with its maker's number of pulses. */
  readonly reset?: readonly [highMs: number, lowMs: number, pulses?: number];
}

export const STRAIGHT: Bonding = { sourceOffset: 0, gateOffset: 0, mirrorX: false, mirrorY: false };

/** The clock of Waveshare's drivers, for panels without a datasheet. */
export const VENDOR_LIMITS: Limits = { maxSpiHz: 4_000_000, minIntervalMs: 0 };

export const UNNAMED_CHIP = 'unnamed chip';

type Identity = Pick<Panel, 'id' | 'name' | 'diagonalInches'>;

export function definePanel(defaults: PanelDefaults, identity: Identity, entry: Entry): Panel {
  const modes = MODES.filter((mode) => entry[mode]);
  const refreshMs = { ...defaults.refreshMs, ...entry.refreshMs };
  const [highMs, lowMs, pulses = 1] = entry.reset ?? [DEFAULT_RESET.highMs, DEFAULT_RESET.lowMs];
  return {
    ...identity,
    aliases: entry.aliases ?? [],
    markings: entry.markings ?? [],
    width: entry.size[0],
    height: entry.size[1],
    palette: entry.palette ?? defaults.palette,
    ...(entry.grey4 && { greyPalette: GREYS }),
    modes,
    borrowedModes: entry.borrowedModes ?? {},
    ...(entry.experimentalModes && { experimentalModes: entry.experimentalModes }),
    refreshMs: {
      full: refreshMs.full,
      ...Object.fromEntries(modes.map((mode) => [mode, refreshMs[mode] ?? refreshMs.full])),
    },
    controller: defaults.controller,
    chip: entry.chip ?? UNNAMED_CHIP,
    busyLevel: defaults.busyLevel,
    bonding: { ...STRAIGHT, ...entry.bonding },
    limits: { ...VENDOR_LIMITS, ...entry.limits },
    reset: { highMs, lowMs, pulses },
    trust: entry.trust ?? 'vendor-trace',
    sources: entry.sources ?? [],
    recipes: { full: entry.full, ...Object.fromEntries(modes.map((mode) => [mode, entry[mode]])) },
  };
}

/**
 * Waveshare's panels, keyed by driver name. That name spells out the one on the box:
 * `2in13b_V4` is the "2.13inch e-Paper (B) V4".
 */
export function waveshare(defaults: PanelDefaults, entries: Record<string, Entry>): Panel[] {
  return Object.entries(entries).map(([key, entry]) => {
    const [model = '', ...suffixes] = key.split('_');
    const [, whole = '', fraction = '', letters = ''] = /(\d+)in(\d+)(\D*)/.exec(model) ?? [];
    const kind = letters && ` (${Array.from(letters.toUpperCase()).join('/')})`;
    const product = [`${whole}.${fraction}inch e-Paper${kind}`, ...suffixes].join(' ');
    const identity = {
      id: `waveshare-${key.toLowerCase().replaceAll('_', '-')}`,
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
