import { buildGamut, type Gamut } from './gamut.js';
import type { InkSet } from './inks.js';
import type { Work } from './slices.js';
import { greyScale, type GreyScale } from './tones.js';

/** The tables that say how a palette's inks mix. */
export type Shades = GreyScale | Gamut;

const KEPT_PALETTES = 8;
const kept = new Map<string, Shades>();

/** Filling the tables takes longer than dithering with them, so the last few are kept. */
export function* shadesOf(set: InkSet): Work<Shades> {
  const key = JSON.stringify(set.all);
  const shades =
    kept.get(key) ?? (set.greys.length < set.all.length ? yield* buildGamut(set) : greyScale(set));
  kept.delete(key);
  kept.set(key, shades);
  for (const old of [...kept.keys()].slice(0, -KEPT_PALETTES)) kept.delete(old);
  return shades;
}
