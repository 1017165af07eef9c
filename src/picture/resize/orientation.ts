import type { Rect } from '../../core/image.js';
import type { Rotation } from '../options.js';
import type { Work } from '../slices.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Where the upright picture's top left pixel is stored, and the steps to the right and down. */
export interface Steps {
  readonly origin: number;
  readonly right: number;
  readonly below: number;
}

export const turnSize = ({ width, height }: Size, rotation: Rotation): Size =>
  rotation % 180 ? { width: height, height: width } : { width, height };

/** How to walk a picture that is stored at size `native`, having been turned clockwise. */
export function uprightSteps({ width, height }: Size, rotation: Rotation): Steps {
  return {
    0: { origin: 0, right: 1, below: width },
    90: { origin: width - 1, right: width, below: -1 },
    180: { origin: width * height - 1, right: -1, below: -width },
    270: { origin: width * (height - 1), right: -width, below: 1 },
  }[rotation];
}

/** Writes the rows of `from`, each `width` long, as the columns of `to`, and returns that. */
export function* transpose<Values extends Int32Array | Uint8Array>(
  from: Values,
  to: Values,
  width: number,
): Work<Values> {
  const height = from.length / width;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) to[x * height + y] = from[y * width + x] ?? 0;
    yield;
  }
  return to;
}

/** Where a part of `frame` lies after the frame is turned clockwise. */
export function turnRect(rect: Rect, frame: Size, rotation: Rotation): Rect {
  const { x, y } = rect;
  const [right, bottom] = [frame.width - x - rect.width, frame.height - y - rect.height];
  const corner = {
    0: { x, y },
    90: { x: bottom, y: x },
    180: { x: right, y: bottom },
    270: { x: y, y: right },
  }[rotation];
  return { ...corner, ...turnSize(rect, rotation) };
}
