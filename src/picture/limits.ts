import { EpaperError } from '../core/errors.js';
import type { Size } from './placement.js';

// Phones reach 200 megapixels, in files of up to about 60 MB.
const MAX_BYTES = 200e6;
export const MAX_SVG_BYTES = 20e6;
const MAX_PIXELS = 250e6;
const MAX_SIDE = 65_535;

export function limitBytes(bytes: number, limit = MAX_BYTES): void {
  if (bytes <= limit) return;
  throw new EpaperError(
    'picture-too-large',
    `The file is larger than the limit of ${limit / 1e6} MB. Save a smaller copy of the picture.`,
  );
}

export function limitPixels({ width, height }: Size): void {
  if (width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE) return;
  throw new EpaperError(
    'picture-too-large',
    `The picture is ${width}×${height} pixels; the limit is ${MAX_PIXELS / 1e6} megapixels and ` +
      `${MAX_SIDE} a side. Save a smaller copy of it.`,
  );
}
