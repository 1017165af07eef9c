import type { Palette, Pixels, Rect } from '../../core/image.js';
import { describeInks } from '../inks.js';
import type { Work } from '../slices.js';
import { applyFilter, createTarget, planAxis, type Filter } from './filter.js';
import { place, type Size } from './placement.js';
import { pixelRaster, type Raster } from './raster.js';

const GAUSSIAN: Filter = { radius: 2.5, weight: (x) => Math.exp(-x * x) };
/** A blurred background is enlarged from a copy with this many pixels along its longer side. */
const BLURRED_SIDE = 24;

/** Calls `fill` for each run of pixels outside `area`, with its first index and the one after it. */
export function forEachOutside(
  { width, height }: Size,
  area: Rect,
  fill: (start: number, end: number) => void,
): void {
  let start = 0;
  for (let y = area.y; y < area.y + area.height; y++) {
    fill(start, y * width + area.x);
    start = y * width + area.x + area.width;
  }
  fill(start, width * height);
}

/** Fills what lies around `area` with an ink's pure colour, or with the area enlarged and blurred. */
export function* drawBackground(
  pixels: Pixels,
  area: Rect,
  background: string | undefined,
  palette: Palette,
): Work {
  if (area.width === pixels.width && area.height === pixels.height) return;
  const colours = new Int32Array(pixels.data.buffer);
  if (background === 'blur') {
    const blurred = new Int32Array((yield* blur(pixels, area)).data.buffer);
    forEachOutside(pixels, area, (start, end) => colours.set(blurred.subarray(start, end), start));
    return;
  }
  const ink = describeInks(palette).all[palette.findIndex(({ name }) => name === background)];
  const opaque = (ink?.pure ?? 0xffffff) | (255 << 24);
  forEachOutside(pixels, area, (start, end) => colours.fill(opaque, start, end));
}

function* blur(pixels: Pixels, area: Rect): Work<Pixels> {
  const whole = pixelRaster(pixels);
  const part: Raster = {
    ...area,
    rows: (rect) => whole.rows({ ...rect, x: area.x + rect.x, y: area.y + rect.y }),
  };
  const scale = BLURRED_SIDE / Math.max(pixels.width, pixels.height);
  const small = {
    width: Math.ceil(pixels.width * scale),
    height: Math.ceil(pixels.height * scale),
  };
  return yield* cover(pixelRaster(yield* cover(part, small)), pixels);
}

function* cover(raster: Raster, size: Size): Work<Pixels> {
  const { box } = place(raster, size, { fit: 'cover', rotate: 0 });
  const target = createTarget(size);
  const columns = yield* planAxis(raster.width, GAUSSIAN, box.width, box.x, size.width);
  const rows = yield* planAxis(raster.height, GAUSSIAN, box.height, box.y, size.height);
  yield* applyFilter(raster, columns, rows, target);
  return target.pixels;
}
