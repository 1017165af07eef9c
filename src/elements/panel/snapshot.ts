import type { InkImage, Picture, Pixels } from '../../index.js';

function isPixels(picture: unknown): picture is Pixels {
  return picture instanceof Object && 'data' in picture && ArrayBuffer.isView(picture.data);
}

function isLive(picture: unknown): picture is CanvasImageSource {
  return picture instanceof Object && ('getContext' in picture || 'videoWidth' in picture);
}

function isInks(picture: unknown): picture is InkImage {
  return picture instanceof Object && 'inks' in picture && ArrayBuffer.isView(picture.inks);
}

/** It may not have loaded yet, so it is read later and not copied. */
function isImageElement(picture: unknown): boolean {
  return picture instanceof Object && 'naturalWidth' in picture;
}

/** Whether the same object may hold another picture by now. */
export function canChange(picture: unknown): boolean {
  return isPixels(picture) || isInks(picture) || isLive(picture) || isImageElement(picture);
}

/** Copies a picture that can change, so that its owner is free to draw the next one at once. */
export async function snapshot(picture: Picture | InkImage): Promise<Picture | InkImage> {
  if (isInks(picture)) return { ...picture, inks: picture.inks.slice() };
  if (isPixels(picture)) {
    return { width: picture.width, height: picture.height, data: picture.data.slice() };
  }
  // One that cannot be copied goes on as it is, for the library to say what is wrong with it.
  return isLive(picture) ? createImageBitmap(picture).catch(() => picture) : picture;
}
