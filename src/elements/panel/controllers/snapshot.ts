import { isInkImage } from '../../../core/image.js';
import { isHtml, isUrl } from '../../../core/picture.js';
import type { InkImage, Picture, Pixels } from '../../../index.js';

function has(picture: unknown, ...names: string[]): boolean {
  return picture instanceof Object && names.some((name) => name in picture);
}

/** A canvas, a video or an array: one of a stream of frames, ready to be copied at once. */
export function isFrame(picture: unknown): boolean {
  return !isHtml(picture) && has(picture, 'getContext', 'videoWidth', 'data', 'inks');
}

/** Whether the same object may hold another picture by now. */
export function canChange(picture: unknown): boolean {
  return isFrame(picture) || has(picture, 'naturalWidth');
}

/** Whether both name one URL or one HTML element, so that the second asks to read it afresh. */
export function isSameAddress(a: unknown, b: unknown): boolean {
  return isUrl(a) && isUrl(b) ? String(a) === String(b) : isHtml(a) && a === b;
}

/** Copies a frame, so that its owner is free to draw the next one at once. */
export async function snapshot(picture: Picture | InkImage): Promise<Picture | InkImage> {
  if (!isFrame(picture)) return picture;
  try {
    if (isInkImage(picture)) return { ...picture, inks: picture.inks.slice() };
    if (!has(picture, 'data')) return await createImageBitmap(picture as CanvasImageSource);
    const { width, height, data } = picture as Pixels;
    return { width, height, data: data.slice() };
  } catch {
    // It goes on as it is, for the library to say what is wrong with it.
    return picture;
  }
}
