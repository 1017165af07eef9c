import type { Pixels, Rotation } from '../../index.js';
import { shrink } from './shrink.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function uprightSize({ width, height }: Size, rotation: Rotation): Size {
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}

/** Screen pixels to a panel pixel. Above 1 it is whole, since uneven dots would show as moiré. */
export function screenScale(picture: Size, room: Size, zoom: number | 'fit'): number {
  if (Number(zoom) > 0) {
    const wanted = Number(zoom) * devicePixelRatio;
    return wanted < 1 ? wanted : Math.round(wanted);
  }
  const most =
    devicePixelRatio * Math.min(room.width / picture.width, room.height / picture.height);
  return most < 1 ? most : Math.floor(most);
}

export function scaled({ width, height }: Size, scale: number): Size {
  const times = (length: number): number => Math.max(1, Math.round(length * scale));
  return { width: times(width), height: times(height) };
}

/** Draws pixels upright. It shrinks them itself, and leaves enlarging to `image-rendering`. */
export async function paint(
  canvas: HTMLCanvasElement,
  pixels: Pixels,
  rotation: Rotation,
  scale: number,
): Promise<void> {
  const { width, height } = scaled(pixels, Math.min(scale, 1));
  const { data } = scale < 1 ? await shrink(pixels, width, height) : pixels;
  const bytes = new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length);
  const bitmap = await createImageBitmap(new ImageData(bytes, width, height));

  Object.assign(canvas, uprightSize(bitmap, rotation));
  const context = canvas.getContext('2d');
  if (context) {
    context.imageSmoothingEnabled = false;
    context.translate(canvas.width / 2, canvas.height / 2);
    context.rotate((-rotation * Math.PI) / 180);
    context.drawImage(bitmap, -width / 2, -height / 2);
  }
  bitmap.close();
}
