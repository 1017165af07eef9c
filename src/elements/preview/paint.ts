import type { Pixels, Rotation } from '../../index.js';
import { nextTurn } from '../../core/tasks.js';
import { rescale } from './rescale.js';

/** `fit` gives up this much of the size to keep every dot a whole number of screen pixels. */
const MOST_WASTE = 0.2;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function uprightSize({ width, height }: Size, rotation: Rotation): Size {
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}

/** Screen pixels to a panel pixel. */
export function screenScale(picture: Size, room: Size, zoom: number | 'fit'): number {
  if (Number(zoom) > 0) {
    const wanted = Number(zoom) * devicePixelRatio;
    return wanted < 1 ? wanted : Math.round(wanted);
  }
  const most =
    devicePixelRatio * Math.min(room.width / picture.width, room.height / picture.height);
  return Math.floor(most) >= most * (1 - MOST_WASTE) ? Math.floor(most) : most;
}

export function scaled({ width, height }: Size, scale: number): Size {
  const times = (length: number): number => Math.max(1, Math.round(length * scale));
  return { width: times(width), height: times(height) };
}

/** Undoes a clockwise turn. A canvas without a GPU takes several times as long over it. */
function turnBack({ data, width, height }: Pixels, rotation: Rotation): ImageData {
  const size = uprightSize({ width, height }, rotation);
  const upright = new ImageData(size.width, size.height);
  const aligned = data.byteOffset % 4 === 0 ? data : new Uint8Array(data);
  const from = new Uint32Array(aligned.buffer, aligned.byteOffset, width * height);
  const to = new Uint32Array(upright.data.buffer);
  const { first, right, down } = {
    0: { first: 0, right: 1, down: width },
    90: { first: width - 1, right: width, down: -1 },
    180: { first: width * height - 1, right: -1, down: -width },
    270: { first: width * (height - 1), right: -width, down: 1 },
  }[rotation];
  for (let y = 0, at = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) to[at++] = from[first + y * down + x * right] ?? 0;
  }
  return upright;
}

/** Draws pixels upright. Enlarging by a whole number is left to `image-rendering`. */
export async function paint(
  canvas: HTMLCanvasElement,
  pixels: Pixels,
  rotation: Rotation,
  scale: number,
): Promise<void> {
  await nextTurn();
  const turned = turnBack(pixels, rotation);
  const { width, height } = scaled(turned, scale);
  const upright = Number.isInteger(scale) ? turned : await rescale(turned, width, height);
  if (canvas.width !== upright.width) canvas.width = upright.width;
  if (canvas.height !== upright.height) canvas.height = upright.height;
  canvas.getContext('2d')?.putImageData(upright, 0, 0);
}
