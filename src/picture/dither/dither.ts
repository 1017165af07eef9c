import type { InkImage, Palette, Pixels } from '../../core/image.js';
import { adjust } from '../tone/adjust.js';
import { checkOptions, checkPalette, checkPixels } from '../check.js';
import { pack, type Packed } from '../colour.js';
import { KERNELS, diffuse } from './diffuse.js';
import { mixTablesOf } from './gamut.js';
import { describeInks } from '../inks.js';
import type { DitherMethod, DitherOptions } from '../options.js';
import { pickNearest, pickOrdered } from './pointwise.js';
import { drawQrCodes } from '../line-art/qr-codes.js';
import { runAtOnce, type Work } from '../slices.js';
import { markSolids, matchInks } from '../line-art/solids.js';
import { drawLineArt } from '../line-art/line-art.js';

/** Turns RGBA pixels into inks, at the same size. Synchronous, and needs no DOM. */
export function dither(pixels: Pixels, palette: Palette, options: DitherOptions = {}): InkImage {
  checkPixels(pixels);
  return runAtOnce(ditherInSteps(pixels, checkPalette(palette), checkOptions(options)));
}

export function* ditherInSteps(
  pixels: Pixels,
  palette: Palette,
  options: DitherOptions,
): Work<InkImage> {
  const picture = yield* adjust(pixels, options);
  const inks = yield* chooseInks(picture, palette, options.dither ?? 'auto');
  return { width: pixels.width, height: pixels.height, inks, palette };
}

function* chooseInks(picture: Packed, palette: Palette, method: DitherMethod): Work<Uint8Array> {
  const set = describeInks(palette);
  // Under `ordered`, no pixel may depend on what the rest of the picture holds.
  if (method !== 'ordered') {
    // Never a blend of the two lists: on pure white, the white ink's own colour is a grey.
    const pure = set.all.map((ink) => ink.aliases);
    const real = palette.map((ink) => [pack(ink.color)]);
    const unchanged = (yield* matchInks(picture, pure)) ?? (yield* matchInks(picture, real));
    if (unchanged) return unchanged;
  }

  const inks = yield* markSolids(picture, set);
  if (method === 'auto') {
    yield* drawLineArt(picture, set, inks);
    yield* drawQrCodes(picture, inks, set);
  }
  if (method === 'none') {
    yield* pickNearest(picture, inks, set);
    return inks;
  }
  const tables = yield* mixTablesOf(set);
  if (method === 'ordered') yield* pickOrdered(picture, inks, tables);
  else yield* diffuse(picture, inks, tables, KERNELS[method]);
  return inks;
}
