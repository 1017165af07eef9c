import type { InkImage, Palette, Pixels } from '../core/image.js';
import type { Mode } from '../core/panel.js';

/** An instance of one of the browser's classes. In a project without the DOM's types it is `never`. */
export type BrowserObject<Name extends string> = Name extends keyof typeof globalThis
  ? (typeof globalThis)[Name] extends { prototype: infer Instance }
    ? Instance
    : never
  : never;

/** A file, its bytes, a URL, an image, a canvas, RGBA pixels or an HTML element. */
export type Picture =
  | Blob
  | ArrayBuffer
  | Uint8Array
  | string
  | URL
  | Pixels
  | BrowserObject<
      'HTMLElement' | 'SVGImageElement' | 'ImageBitmap' | 'OffscreenCanvas' | 'VideoFrame'
    >;

/** How shades are made from dots of ink. */
export type DitherMethod = 'auto' | 'floyd-steinberg' | 'atkinson' | 'ordered' | 'none';
/** How a picture is scaled to the panel. `native` draws it pixel for pixel. */
export type Fit = 'contain' | 'cover' | 'stretch' | 'native';
/** Clockwise, in degrees. */
export type Rotation = 0 | 90 | 180 | 270;
/** `auto` suits a photograph's tones to the panel, and `faithful` keeps its light as it is. */
export type Tone = 'auto' | 'faithful';

/** Panel pixels at each side of the upright picture. A side that is left out has none. */
export interface Sides {
  /** Above the picture. */
  readonly top?: number | undefined;
  /** To its right. */
  readonly right?: number | undefined;
  /** Below it. */
  readonly bottom?: number | undefined;
  /** To its left. */
  readonly left?: number | undefined;
}

/** Panel pixels to keep clear: one number for all sides, or one for each. */
export type Margin =
  number | Sides | readonly [top: number, right: number, bottom: number, left: number];

/** How a picture's colours become inks. */
export interface DitherOptions {
  /** `auto`, the default, diffuses photographs and keeps flat graphics and text crisp. */
  readonly dither?: DitherMethod | undefined;
  /**
   * `auto` spreads a photograph over the panel's range and lifts a dark one. It is the default of
   * `prepare`, unless `dither` is `ordered` or `none`. The default of `dither()` is `faithful`.
   */
  readonly tone?: Tone | undefined;
  /** From -1, darker, to 1, lighter. The default is 0. */
  readonly brightness?: number | undefined;
  /** From -1, flatter, to 1, harder. The default is 0. */
  readonly contrast?: number | undefined;
  /** From -1, grey, to 1, twice as colourful. The default is 0. */
  readonly saturation?: number | undefined;
  /** From 0, the default, to 1. */
  readonly sharpen?: number | undefined;
  /** Draws the picture's negative. */
  readonly invert?: boolean | undefined;
}

/** Where a picture goes on the panel. */
export interface LayoutOptions {
  /** Defaults to `contain`. */
  readonly fit?: Fit | undefined;
  /** Which part stays in view when some is cut off: 0 to 1 along the upright picture's axes. */
  readonly crop?: { readonly x: number; readonly y: number } | undefined;
  /** Zooms in on `crop`. From 1, the default, to 100. */
  readonly magnify?: number | undefined;
  /** Panel pixels kept clear around the picture. The default is 0. */
  readonly margin?: Margin | undefined;
  /** What fills the margin and the bars of `contain`: an ink's name, or `blur`. Else it is white. */
  readonly background?: string | undefined;
  /** `auto`, the default, turns the picture by 90° when that fills more of the panel. */
  readonly rotate?: Rotation | 'auto' | undefined;
  /** Swaps the upright picture's left and right. */
  readonly mirror?: boolean | undefined;
}

/** What a `Decoder` is told beside the file. */
export interface DecodeRequest {
  /** The format that the file's content shows, such as `HEIC`, `PDF` or `TIFF`, if it is known. */
  readonly format: string | undefined;
  /** Fires when the picture is no longer wanted. */
  readonly signal: AbortSignal;
  /** Tells the user of something that was left out, such as a document's other pages. */
  readonly onWarning: (message: string) => void;
}

/** Reads a file that the browser cannot. It gives any kind of picture, or undefined to decline. */
export type Decoder = (
  file: Blob,
  request: DecodeRequest,
) => Promise<Picture | undefined> | Picture | undefined;

/** The options of `prepare`. */
export interface PrepareOptions extends DitherOptions, LayoutOptions {
  /** `grey4` selects the panel's four greys. */
  readonly mode?: Mode | 'auto' | undefined;
  /** Replaces the inks' colours. It lists the panel's inks, in the panel's order. */
  readonly palette?: Palette | undefined;
  /** Reads the files that the browser cannot, such as HEIC and PDF. */
  readonly decoder?: Decoder | undefined;
  /** Told of each part of a picture that could not be drawn. By default, `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /** Stops the work, and rejects the call with `aborted`. */
  readonly signal?: AbortSignal | undefined;
}

/** What a `Preparer` gives. */
export interface Prepared {
  /** The inks, at the panel's native size. */
  readonly image: InkImage;
  /** The picture as fitted to the panel, before the controls and dithering. */
  readonly original: Pixels;
  /** How far the picture was turned, clockwise. */
  readonly rotation: Rotation;
  /** The panel pixels by which the upright picture is wider and taller than its room. */
  readonly overhang: { readonly x: number; readonly y: number };
}
