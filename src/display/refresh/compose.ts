import { isRecord } from '../../core/arguments.js';
import { EpaperError } from '../../core/errors.js';
import { isInkImage, type InkImage, type Palette, type Rect } from '../../core/image.js';
import { paletteFor, solidImage, type Panel } from '../../core/panel.js';
import { History } from '../../picture/dither/history.js';
import type { Picture } from '../../picture/options.js';
import { prepareNext } from '../../picture/prepare.js';
import type { ShowOptions } from '../options.js';
import { nativeRegion, Orientation, turned } from './region.js';

/** A picture for all of the glass, or for `region`, in the panel's inks or its four greys. */
export interface Drawing {
  readonly image: InkImage;
  readonly grey: boolean;
  readonly region?: Rect | undefined;
}

const MOST_HISTORIES = 16;

/** The last picture for the whole glass and for each recent region, so that its inks can stay. */
export class Histories {
  readonly orientation = new Orientation();
  readonly #byRegion = new Map<string, History>();

  of(region: Rect | undefined): History {
    const key = JSON.stringify(region ?? null);
    const history = this.#byRegion.get(key) ?? new History();
    this.#byRegion.delete(key);
    this.#byRegion.set(key, history);
    for (const old of [...this.#byRegion.keys()].slice(0, -MOST_HISTORIES))
      this.#byRegion.delete(old);
    return history;
  }
}

function assertPalette({ palette }: InkImage): void {
  const inks: unknown = palette ?? [];
  if (Array.isArray(inks) && inks.every(isRecord)) return;
  const message = "The image's palette is not a list of inks. Give panel.palette, or leave it out.";
  throw new EpaperError('bad-argument', message);
}

function covers(palette: Palette, { palette: inks }: InkImage): boolean {
  return inks?.every((ink) => palette.some(({ name }) => name === ink.name)) ?? true;
}

/** A copy, since the caller may reuse its buffer while the call waits its turn. */
function inPalette(image: InkImage, palette: Palette): InkImage {
  const names = palette.map(({ name }) => name);
  const indexes = (image.palette ?? palette).map(({ name }) => names.indexOf(name));
  const inks = new Uint8Array(image.inks.length);
  for (let at = 0; at < inks.length; at++) {
    const index = indexes[image.inks[at] ?? -1] ?? -1;
    if (index < 0) {
      throw new EpaperError(
        'bad-argument',
        `Pixel ${at} of the image has an ink that this panel and mode lack (they have ${names.join(', ')}). Call prepare() with the same panel and mode.`,
      );
    }
    inks[at] = index;
  }
  return { width: image.width, height: image.height, inks, palette };
}

function assertSize(image: InkImage, sizes: readonly Pick<Rect, 'width' | 'height'>[]): void {
  const fits = sizes.some(({ width, height }) => image.width === width && image.height === height);
  const length = (image.inks as Partial<Uint8Array> | null)?.length;
  if (fits && length === image.width * image.height) return;
  const wanted = sizes.map(({ width, height }) => `${width}×${height}`).join(' or ');
  throw new EpaperError(
    'bad-argument',
    `The image is ${image.width}×${image.height} with ${length ?? 'no'} inks, but must be ${wanted} with one ink a pixel. Call prepare() with this panel.`,
  );
}

export async function toDrawing(
  picture: Picture | InkImage,
  panel: Panel,
  options: ShowOptions,
  histories: Histories,
): Promise<Drawing> {
  const { mode = 'auto' } = options;
  const { orientation } = histories;
  // Only waited for if it must be, so that a canvas is otherwise read as it is now.
  const turn = orientation.turnFor(options);
  const rotation = turn instanceof Promise ? await turn : turn;
  const region = options.region ? nativeRegion(options.region, panel, rotation) : undefined;
  let image: InkImage;
  if (isInkImage(picture)) {
    image = region ? turned(picture, region, rotation) : picture;
    if (!region && typeof options.rotate === 'number') orientation.follow(options.rotate);
  } else if (region) {
    const part = { ...panel, width: region.width, height: region.height };
    const rotate = options.coordinates === 'upright' ? rotation : (options.rotate ?? 0);
    ({ image } = await prepareNext(picture, part, { ...options, rotate }, histories.of(region)));
  } else {
    const prepared = prepareNext(picture, panel, options, histories.of(undefined));
    orientation.follow(prepared.then((result) => result.rotation));
    ({ image } = await prepared);
  }
  assertSize(image, region ? [region, panel] : [panel]);
  assertPalette(image);
  const onlyGreyFits = !covers(panel.palette, image) && covers(paletteFor(panel, 'grey4'), image);
  const grey = mode === 'grey4' || (mode === 'auto' && onlyGreyFits);
  const palette = paletteFor(panel, grey ? 'grey4' : 'full');
  return { image: inPalette(image, palette), grey, region };
}

/** Lays a region's drawing over what is on the glass, or over white when that is not known. */
export function compose(drawing: Drawing, panel: Panel, shown: Drawing | undefined): Drawing {
  const { image, region } = drawing;
  if (!region) return drawing;
  // Black and white are among the greys, so a region drawn over greys stays in that mode.
  const grey = drawing.grey || !!shown?.grey;
  const palette = paletteFor(panel, grey ? 'grey4' : 'full');
  const result = shown ? inPalette(shown.image, palette) : solidImage(panel, 'white', palette);
  const wholeGlass = image.width === panel.width && image.height === panel.height;
  for (let row = 0; row < region.height; row++) {
    const to = (region.y + row) * panel.width + region.x;
    const from = wholeGlass ? to : row * image.width;
    result.inks.set(image.inks.subarray(from, from + region.width), to);
  }
  return { image: result, grey };
}
