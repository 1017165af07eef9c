import type { Mode } from '../../core/panel.js';

/**
 * What a pixel can look like. The first seven are in the order of the palettes, where `red` is the
 * third ink, which is yellow on some three-colour glass.
 */
// prettier-ignore
export const SHADES = [
  'black', 'white', 'red', 'yellow', 'green', 'blue', 'orange', 'dark-grey', 'light-grey',
] as const;

/** What a refresh does to a pixel: gives it a shade, or leaves it undriven. */
export type Effect = (typeof SHADES)[number] | 'keep';

/** A source level (0 ground, 1 towards black, 2 towards white, 3 the third ink's) and its frames. */
export type Pulse = readonly [level: number, frames: number];

export interface Waveform {
  /** By a pixel's value in RAM. */
  readonly effects: readonly Effect[];
  /** Decides how long the refresh takes. */
  readonly mode: Mode;
}

const TOWARDS_BLACK = 1;
const TOWARDS_WHITE = 2;
const TOWARDS_RED = 3;

/**
 * Pigment covers 63% of its remaining way in this many frames. Fitted to the vendors' tables:
 * their 8-frame pulses must switch a pixel, and their 5-frame touch-ups must not.
 */
const TIME_CONSTANT_FRAMES = 8;
/** A grey is at least this share of the black-to-white range away from both. */
const GREY_MARGIN = 0.15;

/** The lightness that pulses leave a mid-grey pixel at, or nothing if they are too weak to matter. */
function settle(pulses: readonly Pulse[]): number | undefined {
  let lightness = 0.5;
  let memory = 1;
  for (const [level, frames] of pulses) {
    if (level !== TOWARDS_BLACK && level !== TOWARDS_WHITE) continue;
    const target = level === TOWARDS_WHITE ? 1 : 0;
    const left = Math.exp(-frames / TIME_CONSTANT_FRAMES);
    lightness = target + (lightness - target) * left;
    memory *= left;
  }
  return memory > 0.5 ? undefined : lightness;
}

/** Four tables that end at four well-spread lightnesses are a grey waveform. */
function rankGreys(ends: readonly (number | undefined)[]): Effect[] | undefined {
  const sorted = [...new Set(ends)].filter((end) => end !== undefined).sort((a, b) => a - b);
  const [black = 0, dark = 0, light = 0, white] = sorted;
  if (white === undefined) return undefined;
  if (Math.min(dark - black, white - light) < GREY_MARGIN * (white - black)) return undefined;
  const shades = ['black', 'dark-grey', 'light-grey', 'white'] as const;
  return ends.map((end) => shades[sorted.indexOf(end ?? 0)] ?? 'keep');
}

function endsInRed(pulses: readonly Pulse[]): boolean {
  return pulses.findLast(([level, frames]) => level > 0 && frames > 0)?.[0] === TOWARDS_RED;
}

/** What tables that the host loaded do to the ink. */
export function playTables(tables: readonly (readonly Pulse[])[], hasRed: boolean): Waveform {
  const ends = tables.map(settle);
  const greys = hasRed ? undefined : rankGreys(ends);
  if (greys) return { effects: greys, mode: 'grey4' };
  const effects = tables.map((pulses, table): Effect => {
    if (hasRed && endsInRed(pulses)) return 'red';
    const end = ends[table];
    if (end === undefined) return 'keep';
    return end > 0.5 ? 'white' : 'black';
  });
  return { effects, mode: effects.includes('keep') ? 'partial' : 'fast' };
}
