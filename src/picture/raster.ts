/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Pixels, Rect } from '../core/image.js';
import { flattenRow } from './adjust.js';
import type { Packed } from './colour.js';
import type { Size } from './placement.js';
import type { Work } from './slices.js';

/** A decoded picture, read a band at a time so that a large one is never copied whole. */
export interface Raster extends Size {
  /** Calls `take` with each row of `area` from the top, packed and on white. */
  scan(area: Rect, take: (row: Int32Array, y: number) => void): Work;
}

export function pixelRaster({ data, width, height }: Pixels): Raster {
  return {
    width,
    height,
    *scan(area, take) {
      const row = new Int32Array(area.width);
      for (let y = 0; y < area.height; y++) {
        flattenRow(data, 4 * ((area.y + y) * width + area.x), row);
        take(row, y);
        yield;
      }
    },
  };
}

export function packedRaster({ colours, width, height }: Packed): Raster {
  return {
    width,
    height,
    *scan(area, take) {
      for (let y = 0; y < area.height; y++) {
        const start = (area.y + y) * width + area.x;
        take(colours.subarray(start, start + area.width), y);
        yield;
      }
    },
  };
}

const BAND_PIXELS = 1 << 18;

export function bitmapRaster(bitmap: ImageBitmap): Raster {
  return {
    width: bitmap.width,
    height: bitmap.height,
    *scan({ x, y, width, height }, take) {
      const rows = Math.min(height, Math.ceil(BAND_PIXELS / width));
      const context = createContext(width, rows);
      for (let top = 0; top < height; top += rows) {
        context.clearRect(0, 0, width, rows);
        context.drawImage(bitmap, -x, -y - top);
        const band = context.getImageData(0, 0, width, Math.min(rows, height - top));
        const area = { x: 0, y: 0, width, height: band.height };
        yield* pixelRaster(band).scan(area, (row, line) => take(row, top + line));
      }
    },
  };
}

export function createContext(width: number, height: number): OffscreenCanvasRenderingContext2D {
  return new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
}
