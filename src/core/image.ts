export type Rgb = readonly [red: number, green: number, blue: number];

/** An ink as it really looks on the glass, in sRGB. */
export interface Ink {
  readonly name: string;
  readonly color: Rgb;
}

export type Palette = readonly Ink[];

/** One palette index a pixel, row by row. */
export interface InkImage {
  readonly width: number;
  readonly height: number;
  readonly inks: Uint8Array;
  /** The palette that `inks` indexes. Without it, the panel's palette for the mode is meant. */
  readonly palette?: Palette;
}

/** RGBA, row by row, as in `ImageData`. */
export interface Pixels {
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
}

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function isInkImage(value: unknown): value is InkImage {
  return typeof value === 'object' && value !== null && 'inks' in value;
}

export function haveSameInks(a: InkImage, b: InkImage): boolean {
  const isSameKind = a.width === b.width && a.palette?.length === b.palette?.length;
  return isSameKind && a.height === b.height && a.inks.every((ink, at) => ink === b.inks[at]);
}
