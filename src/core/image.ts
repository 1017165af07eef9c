/** A colour in sRGB, each part from 0 to 255. */
export type Rgb = readonly [red: number, green: number, blue: number];

/** An ink as it really looks on the glass, in sRGB. */
export interface Ink {
  /** Such as `black`, `white` or `red`. */
  readonly name: string;
  /** How it looks, which is duller than its name suggests. */
  readonly color: Rgb;
}

/** The inks of a panel, in the order that an image's indexes count them. */
export type Palette = readonly Ink[];

/** One palette index a pixel, row by row. */
export interface InkImage {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** The palette index of each pixel. */
  readonly inks: Uint8Array;
  /** The palette that `inks` indexes. Without it, the panel's palette for the mode is meant. */
  readonly palette?: Palette;
}

/** RGBA, row by row, as in `ImageData`. */
export interface Pixels {
  /** Four bytes for each pixel. */
  readonly data: Uint8ClampedArray | Uint8Array;
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
}

/** A rectangle, in pixels. */
export interface Rect {
  /** Its left edge. */
  readonly x: number;
  /** Its top edge. */
  readonly y: number;
  /** How many columns it covers. */
  readonly width: number;
  /** How many rows it covers. */
  readonly height: number;
}

export function isInkImage(value: unknown): value is InkImage {
  return typeof value === 'object' && value !== null && 'inks' in value;
}

export function haveSameInks(a: InkImage, b: InkImage): boolean {
  const isSameKind = a.width === b.width && a.palette?.length === b.palette?.length;
  return isSameKind && a.height === b.height && a.inks.every((ink, at) => ink === b.inks[at]);
}
