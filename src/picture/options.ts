import type { Palette, Pixels } from '../core/image.js';
import type { Mode } from '../core/panel.js';

/** A file, its bytes, a URL, an image, a canvas or RGBA pixels. */
export type Picture = Blob | ArrayBuffer | Uint8Array | string | URL | CanvasImageSource | Pixels;

export type DitherMethod = 'auto' | 'floyd-steinberg' | 'atkinson' | 'ordered' | 'none';
export type Fit = 'contain' | 'cover' | 'stretch' | 'native';
/** Clockwise, in degrees. */
export type Rotation = 0 | 90 | 180 | 270;

export interface DitherOptions {
  /** `auto`, the default, diffuses photographs and keeps flat graphics and text crisp. */
  readonly dither?: DitherMethod | undefined;
  /** From -1 to 1. 0, the default, leaves the picture alone; so too for the next two. */
  readonly brightness?: number | undefined;
  readonly contrast?: number | undefined;
  readonly saturation?: number | undefined;
  /** From 0, the default, to 1. */
  readonly sharpen?: number | undefined;
  readonly invert?: boolean | undefined;
}

export interface LayoutOptions {
  /** Defaults to `contain`. */
  readonly fit?: Fit | undefined;
  /** Which part `cover` and `native` keep, along the upright picture's axes: 0 to 1, centre 0.5. */
  readonly crop?: { readonly x: number; readonly y: number } | undefined;
  /** `auto`, the default, turns the picture by 90° when that fills more of the panel. */
  readonly rotate?: Rotation | 'auto' | undefined;
  /** Swaps the upright picture's left and right. */
  readonly mirror?: boolean | undefined;
}

export interface PrepareOptions extends DitherOptions, LayoutOptions {
  /** `grey4` selects the panel's four greys. */
  readonly mode?: Mode | 'auto' | undefined;
  /** Replaces the inks' colours. It lists the panel's inks, in the panel's order. */
  readonly palette?: Palette | undefined;
  readonly signal?: AbortSignal | undefined;
}
