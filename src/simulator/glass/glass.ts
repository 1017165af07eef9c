import type { Ink, InkImage, Palette } from '../../core/image.js';
import type { Panel } from '../../core/panel.js';
import type { Noise, Plane } from './plane.js';
import { SHADES, type Effect } from './waveform.js';

/** How a chip puts its RAM out in a refresh. */
export interface Scan {
  /** A pixel's value is its bits in `high`, if there is such a plane, then its bits in `low`. */
  readonly low: Plane;
  readonly high?: Plane | undefined;
  /** The RAM column that a source output carries. Negative if it is not driven. */
  column(source: number): number;
  /** The RAM row that a gate output carries. Negative if it is not driven. */
  row(gate: number): number;
}

export interface Refresh {
  readonly scan: Scan;
  /** By a pixel's value. */
  readonly effects: readonly Effect[];
  readonly border: Effect;
}

/** What the glass shows, with the palette that it shows it in. */
export type GlassImage = InkImage & { readonly palette: Palette };

const FIRST_GREY = SHADES.indexOf('dark-grey');

export function hasTwoChips({ bonding }: Panel): boolean {
  return !!(bonding.dual || bonding.twoSelects);
}

/** How many outputs a chip needs to reach all of its part of the glass. */
export function outputsOf(panel: Panel): [sources: number, gates: number] {
  const { width, height, bonding } = panel;
  return [width / (hasTwoChips(panel) ? 2 : 1) + bonding.sourceOffset, height + bonding.gateOffset];
}

/** The ink film, and how it is bonded to the outputs of one chip or two. */
export class Glass {
  /** How many times a refresh has driven a pixel. */
  drivenPixels = 0;
  /** Indexes into `SHADES`. */
  readonly #shades: Uint8Array;
  #border: Effect = 'white';
  #hasGreys = false;

  constructor(private readonly panel: Panel) {
    this.#shades = new Uint8Array(panel.width * panel.height).fill(SHADES.indexOf('white'));
  }

  image(): GlassImage {
    const { width, height, greyPalette } = this.panel;
    const palette = this.#hasGreys && greyPalette ? greyPalette : this.panel.palette;
    const indexes = Uint8Array.from(SHADES, (shade) => inkIndex(palette, shade));
    const inks = this.#shades.slice();
    for (let i = 0; i < inks.length; i++) inks[i] = indexes[inks[i] ?? 0] ?? 0;
    return { width, height, inks, palette };
  }

  border(): Ink | undefined {
    return this.panel.palette[inkIndex(this.panel.palette, this.#border)];
  }

  /** Whether the outcome depends on RAM that still holds its power-on noise. */
  showsNoise({ scan, effects }: Refresh, isSecond: boolean): boolean {
    const columns = this.#columns(scan, isSecond).filter((column) => column >= 0);
    const rows = this.#rows(scan).filter((row) => row >= 0);
    const [first, last] = [Math.min(...columns), Math.max(...columns)];
    const lowMask = (1 << scan.low.bitsPerPixel) - 1;
    const isNoisy = (plane: Plane | undefined, otherBits: number) =>
      plane !== undefined &&
      effects.some((effect, value) => effect !== effects[value & otherBits]) &&
      rows.some((row) => !plane.isWritten(row, first, last));
    return columns.length > 0 && (isNoisy(scan.low, ~lowMask) || isNoisy(scan.high, lowMask));
  }

  develop({ scan, effects, border }: Refresh, isSecond: boolean): void {
    const { low, high } = scan;
    const table = Int8Array.from(effects, shadeIndex);
    const columns = this.#columns(scan, isSecond);
    const shades = this.#shades;
    let driven = 0;
    for (const [y, row] of this.#rows(scan).entries()) {
      for (let x = 0; row >= 0 && x < columns.length; x++) {
        const column = columns[x] ?? -1;
        if (column < 0) continue;
        const upper = high ? high.pixel(column, row) << low.bitsPerPixel : 0;
        const shade = table[upper | low.pixel(column, row)] ?? -1;
        if (shade < 0) continue;
        shades[y * columns.length + x] = shade;
        driven++;
      }
    }
    this.drivenPixels += driven;
    if (border !== 'keep') this.#border = border;
    const isGrey = (shade: number) => shade >= FIRST_GREY;
    this.#hasGreys = table.some(isGrey) || (this.#hasGreys && shades.some(isGrey));
  }

  /** A waveform cut short leaves the pigments anywhere. */
  spoil(noise: Noise): void {
    const inks = this.panel.palette.length;
    this.#shades.set(noise(this.#shades.length).map((byte) => byte % inks));
    this.#hasGreys = false;
  }

  /** Two chips have half of the glass each. On one select, both count from the outer edge. */
  #columns(scan: Scan, isSecond: boolean): Int32Array {
    const { width, bonding } = this.panel;
    const count = hasTwoChips(this.panel) ? width / 2 : width;
    const [first, last] = bonding.twoSelects ? [isSecond ? count : 0, count - 1] : [0, width - 1];
    const isMirrored = bonding.mirrorX !== (isSecond && !bonding.twoSelects);
    const ramWidth = (scan.low.rowBytes * 8) / scan.low.bitsPerPixel;
    return new Int32Array(width).map((_, x) => {
      const source = isMirrored ? last - (x - first) : x - first;
      const column =
        source >= 0 && source < count ? scan.column(bonding.sourceOffset + source) : -1;
      return column < ramWidth ? column : -1;
    });
  }

  /** Folded gates are counted from the last one, where that panel's scan begins. */
  #rows(scan: Scan): Int32Array {
    const { height, bonding } = this.panel;
    return new Int32Array(height).map((_, y) => {
      const line = bonding.mirrorY ? height - 1 - y : y;
      const folded = height - 1 - Math.min(2 * line, 2 * (height - line) - 1);
      const row = scan.row(bonding.gateOffset + (bonding.foldedGates ? folded : line));
      return row < scan.low.height ? row : -1;
    });
  }
}

function shadeIndex(effect: Effect): number {
  return effect === 'keep' ? -1 : SHADES.indexOf(effect);
}

/** By name; a palette with other names is taken to be in the usual order. */
function inkIndex(palette: Palette, shade: Effect): number {
  const named = palette.findIndex((ink) => ink.name === shade);
  if (named >= 0) return named;
  if (shade === 'dark-grey') return palette.length === 4 ? 2 : inkIndex(palette, 'black');
  if (shade === 'light-grey') return palette.length === 4 ? 3 : inkIndex(palette, 'white');
  return shadeIndex(shade) < palette.length ? shadeIndex(shade) : inkIndex(palette, 'black');
}
