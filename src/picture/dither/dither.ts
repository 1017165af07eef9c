import type { InkImage, Palette, Pixels } from '../../core/image.js';
import { adjust, tonePhotographs } from '../tone/adjust.js';
import { hasDarkInks, measureTone } from '../tone/measure.js';
import { checkOptions, checkPalette, checkPixels } from '../check.js';
import { KERNELS, diffuse } from './diffuse.js';
import { findFinishedInks } from './finished.js';
import { copySource, findChanges, keepsPhotograph, restoreUnchanged } from './history.js';
import type { Changes, Dithered, History } from './history.js';
import { markRealColours } from './real-colours.js';
import { mixTablesOf } from './gamut.js';
import { NO_INK, describeInks } from '../inks.js';
import type { DitherOptions, Rotation } from '../options.js';
import { pickNearest, pickOrdered } from './pointwise.js';
import { drawQrCodes } from '../line-art/qr-codes.js';
import { runAtOnce, type Work } from '../slices.js';
import { markSolids } from '../line-art/solids.js';
import { drawLineArt, drawLineArtSideways, findDesign } from '../line-art/line-art.js';

/**
 * Turns RGBA pixels into inks, at the same size. Synchronous, and needs no DOM. The `rotation` that
 * `layOut` gives says which way any text runs.
 */
export function dither(
  pixels: Pixels & { readonly rotation?: Rotation },
  palette: Palette,
  options: DitherOptions = {},
): InkImage {
  checkPixels(pixels);
  const { rotation } = pixels;
  return runAtOnce(
    ditherInSteps(pixels, checkPalette(palette), { ...checkOptions(options), rotation }),
  );
}

export interface StepOptions extends DitherOptions {
  /** The palette's colours are the user's, and not the panel's own. */
  readonly hasUserPalette?: boolean;
  /** How far the picture was turned to lie on the panel. */
  readonly rotation?: Rotation | undefined;
}

/** With a `history`, what is the same as in the picture before keeps its inks. */
export function* ditherInSteps(
  pixels: Pixels,
  palette: Palette,
  options: StepOptions,
  history?: History,
): Work<InkImage> {
  const image = { width: pixels.width, height: pixels.height, palette };
  if (!history) return { ...image, inks: (yield* chooseInks(pixels, palette, options)).inks };

  const [settings, source] = [JSON.stringify([image, options]), copySource(pixels)];
  const { last } = history;
  const changes =
    last?.settings === settings ? yield* findChanges(last, source, image.width) : undefined;
  const { curve, solids, inks } = yield* chooseInks(pixels, palette, options, changes);
  history.last = { settings, source, curve, solids, inks };
  return { ...image, inks: inks.slice() };
}

function* chooseInks(
  pixels: Pixels,
  palette: Palette,
  options: StepOptions,
  changes?: Changes,
): Work<Pick<Dithered, 'curve' | 'solids' | 'inks'>> {
  const { dither: method = 'auto', tone, hasUserPalette = false, rotation } = options;
  const set = describeInks(palette);
  const picture = yield* adjust(pixels, options);
  // Under `ordered`, no pixel may depend on what the rest of the picture holds.
  const finished = method !== 'ordered' && (yield* findFinishedInks(picture, set));
  if (finished) return { curve: undefined, solids: finished, inks: finished };

  const inks = yield* markSolids(picture, set);
  yield* markRealColours(picture, set, inks, hasUserPalette);
  const draw = rotation === 90 || rotation === 270 ? drawLineArtSideways : drawLineArt;
  const lineArt = method === 'auto' ? yield* draw(picture, set, inks) : undefined;
  if (method === 'auto') yield* drawQrCodes(picture, inks, set);

  let curve;
  if (tone === 'auto') {
    const design = lineArt ?? (yield* findDesign(picture));
    const isPhotograph = (at: number) => !design[at] && inks[at] === NO_INK;
    curve =
      changes && keepsPhotograph(changes, isPhotograph)
        ? changes.last.curve
        : measureTone(pixels, isPhotograph, set);
    if (curve) yield* tonePhotographs(picture, pixels, design, curve, options);
  }

  const solids = inks.slice();
  if (method === 'none') yield* pickNearest(picture, inks, set);
  else if (method === 'ordered') yield* pickOrdered(picture, inks, yield* mixTablesOf(set));
  else {
    const kernel = KERNELS[method === 'auto' && curve && !hasDarkInks(set) ? 'lifted' : method];
    yield* diffuse(picture, inks, yield* mixTablesOf(set), kernel);
  }
  if (changes) yield* restoreUnchanged(changes, solids, inks);
  return { curve, solids, inks };
}
