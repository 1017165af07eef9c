import { EpaperError } from '../../core/errors.js';
import type { Pixels, Rect } from '../../core/image.js';
import { flattenRow } from '../colour.js';
import type { Size } from './placement.js';

/** A decoded picture, read a band at a time so that a large one is never copied whole. */
export interface Raster extends Size {
  /** Each row of `area` from the top, packed and on white. The array is used again for the next. */
  rows(area: Rect): Iterable<Int32Array>;
}

export function pixelRaster({ data, width, height }: Pixels): Raster {
  return {
    width,
    height,
    *rows(area) {
      const row = new Int32Array(area.width);
      for (let y = area.y; y < area.y + area.height; y++) {
        flattenRow(data, 4 * (y * width + area.x), row);
        yield row;
      }
    },
  };
}

const BAND_PIXELS = 1 << 18;

export function bitmapRaster(bitmap: ImageBitmap): Raster {
  return {
    width: bitmap.width,
    height: bitmap.height,
    *rows({ x, y, width, height }) {
      const depth = Math.min(height, Math.ceil(BAND_PIXELS / width));
      const context = createContext(width, depth);
      for (let top = 0; top < height; top += depth) {
        context.clearRect(0, 0, width, depth);
        context.drawImage(bitmap, -x, -y - top);
        const band = context.getImageData(0, 0, width, Math.min(depth, height - top));
        yield* pixelRaster(band).rows({ x: 0, y: 0, width, height: band.height });
      }
    },
  };
}

let readsAreTrue = false;

/** A canvas to read pixels from. */
export function createContext(width: number, height: number): OffscreenCanvasRenderingContext2D {
  readsAreTrue ||= readsBackTruly();
  if (readsAreTrue) return contextOf(width, height);
  throw new EpaperError(
    'no-browser-support',
    'This browser scrambles what a page reads from a canvas, to prevent fingerprinting. Allow ' +
      'canvas access for this site (in Firefox, by the picture icon in the address bar) and try again.',
  );
}

function contextOf(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (context) return context;
  throw new EpaperError(
    'picture-too-large',
    'The browser has no memory left for this picture. Use a smaller copy.',
  );
}

/** Some browsers change a few values by a step or two, which does no harm. */
function readsBackTruly(): boolean {
  const context = contextOf(4, 4);
  const written = context.createImageData(4, 4);
  written.data.set(written.data.map((_, at) => (at % 4 === 3 ? 255 : 4 * at)));
  context.putImageData(written, 0, 0);
  const { data } = context.getImageData(0, 0, 4, 4);
  return written.data.every((value, at) => Math.abs(value - (data[at] ?? 0)) <= 8);
}
