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

/** The datasheets of Good Display's older panels ask for three minutes between refreshes. */
export function restedLimits(maxTemperature: number): Limits {
  return { maxSpiHz: 10_000_000, minIntervalMs: 180_000, temperature: [0, maxTemperature] };
}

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
