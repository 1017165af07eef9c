import type { Pixels } from '../../core/image.js';
import { CATMULL_ROM, NEAREST, TENT, applyFilter, createTarget, planAxis } from './filter.js';
import type { Placement, Size } from './placement.js';
import { pixelRaster, type Raster } from './raster.js';
import type { Work } from '../slices.js';

/** A picture with no more colours than this is a drawing, and is enlarged without blur. */
const DRAWING_COLOURS = 16;
/** A far larger picture is first reduced to this many times its final size, by a cheaper filter. */
const HEADROOM = 3;

/** Scales, crops and turns one picture. */
export class Resampler {
  /** Kept, so that moving the crop need not read the whole picture again. */
  private reduced: Raster | undefined;

  constructor(private readonly source: Raster) {}

  /** The picture in the panel's native orientation. What lies outside its box is left blank. */
  *draw({ box, base, frame, rotation, mirror, magnify }: Placement): Work<Pixels> {
    const raster = yield* this.reduce(base, magnify);
    const enlarged = box.width > raster.width || box.height > raster.height;
    const blocky = enlarged && (yield* isDrawing(raster));
    const plan = (side: keyof Size, start: number) => {
      const filter = blocky && box[side] > raster[side] ? NEAREST : CATMULL_ROM;
      return planAxis(raster[side], filter, box[side], start, frame[side]);
    };
    const target = createTarget(frame, rotation, mirror);
    const columns = yield* plan('width', box.x);
    yield* applyFilter(raster, columns, yield* plan('height', box.y), target);
    return target.pixels;
  }

  private *reduce(base: Size, magnify: number): Work<Raster> {
    const { source } = this;
    // In doublings, so that most turns of a mouse wheel find the copy that is kept.
    const times = HEADROOM * 2 ** Math.floor(Math.log2(magnify));
    const width = Math.min(source.width, times * base.width);
    const height = Math.min(source.height, times * base.height);
    if (2 * width * height > source.width * source.height) return source;
    if (this.reduced?.width !== width || this.reduced.height !== height) {
      const target = createTarget({ width, height });
      const columns = yield* planAxis(source.width, TENT, width);
      yield* applyFilter(source, columns, yield* planAxis(source.height, TENT, height), target);
      this.reduced = pixelRaster(target.pixels);
    }
    return this.reduced;
  }
}

function* isDrawing(raster: Raster): Work<boolean> {
  const seen = new Set<number>();
  for (const row of raster.rows({ x: 0, y: 0, width: raster.width, height: raster.height })) {
    for (const colour of row) seen.add(colour);
    if (seen.size > DRAWING_COLOURS) return false;
    yield;
  }
  return true;
}
