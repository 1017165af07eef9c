import type { Ink, InkImage, Palette } from '../../core/image.js';
import type { Panel } from '../../core/panel.js';
import type { Noise } from '../noise.js';
import type { Plane } from './plane.js';
import {
  BLACK,
  DARK_GREY,
  isGrey,
  KEEP,
  LIGHT_GREY,
  SHADE_NAMES,
  WHITE,
  type Effects,
} from './shades.js';

/** What one chip puts out in a refresh. */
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
  /** One for each chip. */
  readonly scans: readonly Scan[];
  readonly effects: Effects;
  readonly border: number;
}

export type GlassImage = InkImage & { readonly palette: Palette };

/** The ink film, and how it is bonded to the outputs of one chip or two. */
export class Glass {
  readonly #panel: Panel;
  readonly #shades: Uint8Array;
  #border = WHITE;
  #hasGreys = false;

  constructor(panel: Panel) {
    this.#panel = panel;
    this.#shades = new Uint8Array(panel.width * panel.height).fill(WHITE);
  }

  image(): GlassImage {
    const { width, height, greyPalette } = this.#panel;
    const palette = this.#hasGreys && greyPalette ? greyPalette : this.#panel.palette;
    const indexes = Uint8Array.from(SHADE_NAMES, (_, shade) => inkIndex(palette, shade));
    const shades = this.#shades;
    const inks = new Uint8Array(shades.length);
    for (let i = 0; i < inks.length; i++) inks[i] = indexes[shades[i] ?? 0] ?? 0;
    return { width, height, inks, palette };
  }

  border(): Ink | undefined {
    const { palette } = this.#panel;
    return palette[inkIndex(palette, this.#border)];
  }

  /** Whether the outcome depends on RAM that still holds its power-on noise. */
  showsNoise({ scans, effects }: Refresh): boolean {
    return scans.some((scan, chip) => {
      const columns = this.#columns(scan, chip, scans.length).filter((column) => column >= 0);
      const rows = this.#rows(scan).filter((row) => row >= 0);
      const first = Math.min(...columns);
      const last = Math.max(...columns);
      const lowMask = (1 << scan.low.bitsPerPixel) - 1;
      const isNoisy = (plane: Plane | undefined, otherBits: number) =>
        plane !== undefined &&
        effects.some((effect, value) => effect !== effects[value & otherBits]) &&
        rows.some((row) => !plane.isWritten(row, first, last));
      return columns.length > 0 && (isNoisy(scan.low, ~lowMask) || isNoisy(scan.high, lowMask));
    });
  }

  develop({ scans, effects, border }: Refresh): void {
    const table = Uint8Array.from(effects);
    const { width } = this.#panel;
    scans.forEach((scan, chip) => {
      const columns = this.#columns(scan, chip, scans.length);
      this.#rows(scan).forEach((row, y) => {
        if (row < 0) return;
        developRow(this.#shades.subarray(y * width, (y + 1) * width), scan, row, columns, table);
      });
    });
    if (border !== KEEP) this.#border = border;
    this.#hasGreys = effects.some(isGrey) || (this.#hasGreys && this.#shades.some(isGrey));
  }

  /** A waveform cut short leaves the pigments anywhere. */
  spoil(noise: Noise): void {
    const inks = this.#panel.palette.length;
    this.#shades.set(noise(this.#shades.length).map((byte) => byte % inks));
    this.#hasGreys = false;
  }

  /** Of two chips, each has half of the glass and counts its sources from the outer edge. */
  #columns(scan: Scan, chip: number, chips: number): Int32Array {
    const { width, bonding } = this.#panel;
    const mirrored = bonding.mirrorX !== (chip === 1);
    const ramWidth = (scan.low.rowBytes * 8) / scan.low.bitsPerPixel;
    return new Int32Array(width).map((_, x) => {
      const source = mirrored ? width - 1 - x : x;
      const column = source < width / chips ? scan.column(bonding.sourceOffset + source) : -1;
      return column < ramWidth ? column : -1;
    });
  }

  /** Folded gates are counted from the last one, where that panel's scan begins. */
  #rows(scan: Scan): Int32Array {
    const { height, bonding } = this.#panel;
    return new Int32Array(height).map((_, y) => {
      const line = bonding.foldedGates ? height - 1 - Math.min(2 * y, 2 * (height - y) - 1) : y;
      const row = scan.row(bonding.gateOffset + (bonding.mirrorY ? height - 1 - line : line));
      return row < scan.low.height ? row : -1;
    });
  }
}

function developRow(
  shades: Uint8Array,
  { low, high }: Scan,
  row: number,
  columns: Int32Array,
  effects: Uint8Array,
): void {
  for (let x = 0; x < shades.length; x++) {
    const column = columns[x] ?? -1;
    if (column < 0) continue;
    const upper = high ? pixelAt(high, row, column) << low.bitsPerPixel : 0;
    const shade = effects[upper | pixelAt(low, row, column)] ?? KEEP;
    if (shade !== KEEP) shades[x] = shade;
  }
}

function pixelAt({ bytes, rowBytes, bitsPerPixel }: Plane, row: number, column: number): number {
  const bit = column * bitsPerPixel;
  const byte = bytes[row * rowBytes + (bit >> 3)] ?? 0;
  return ((byte << (bit & 7)) & 0xff) >> (8 - bitsPerPixel);
}

/** By name; a palette with other names is taken to be in the usual order. */
function inkIndex(palette: Palette, shade: number): number {
  const named = palette.findIndex((ink) => ink.name === SHADE_NAMES[shade]);
  if (named >= 0) return named;
  if (shade === DARK_GREY) return palette.length === 4 ? 2 : inkIndex(palette, BLACK);
  if (shade === LIGHT_GREY) return palette.length === 4 ? 3 : inkIndex(palette, WHITE);
  return shade < palette.length ? shade : inkIndex(palette, BLACK);
}
