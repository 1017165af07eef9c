import type { Pixels } from '../../core/image.js';
import { CATMULL_ROM, NEAREST, TENT, applyFilter, planAxis, type Target } from './filter.js';
import type { Rotation } from '../options.js';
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

  /** The picture on white, in the panel's native orientation. */
  *draw({ box, frame, rotation, mirror }: Placement): Work<Pixels> {
    const raster = yield* this.reduce(box);
    const enlarged = box.width > raster.width || box.height > raster.height;
    const blocky = enlarged && (yield* isDrawing(raster));
    const plan = (side: keyof Size, start: number) => {
      const filter = blocky && box[side] > raster[side] ? NEAREST : CATMULL_ROM;
      return planAxis(raster[side], filter, box[side], start, frame[side]);
    };
    const target = createTarget(frame, rotation, mirror);
    target.pixels.data.fill(255);
    const columns = yield* plan('width', box.x);
    yield* applyFilter(raster, columns, yield* plan('height', box.y), target);
    return target.pixels;
  }

  private *reduce(box: Size): Work<Raster> {
    const { source } = this;
    const width = Math.min(source.width, HEADROOM * box.width);
    const height = Math.min(source.height, HEADROOM * box.height);
    if (2 * width * height > source.width * source.height) return source;
    if (this.reduced?.width !== width || this.reduced.height !== height) {
      const target = createTarget({ width, height }, 0, false);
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

function createTarget(frame: Size, rotation: Rotation, mirror: boolean): Target {
  const [width, height] =
    rotation % 180 ? [frame.height, frame.width] : [frame.width, frame.height];
  const pixels = { data: new Uint8ClampedArray(4 * width * height), width, height };
  const { origin, right, below } = {
    0: { origin: 0, right: 1, below: width },
    90: { origin: width - 1, right: width, below: -1 },
    180: { origin: width * height - 1, right: -1, below: -width },
    270: { origin: width * (height - 1), right: -width, below: 1 },
  }[rotation];
  return mirror
    ? { pixels, origin: origin + (frame.width - 1) * right, right: -right, below }
    : { pixels, origin, right, below };
}
