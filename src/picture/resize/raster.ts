import type { Pixels, Rect } from '../../core/image.js';
import { createContext } from '../canvas.js';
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
