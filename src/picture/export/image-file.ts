import { isRecord, quoted } from '../../core/arguments.js';
import type { InkImage, Palette } from '../../core/image.js';
import { checkChoice, checkInkImage, refuse } from '../check.js';
import { purePalette } from '../inks.js';
import type { Rotation } from '../options.js';
import { turnSize, uprightSteps } from '../resize/orientation.js';

/** How `exportPng` and `exportBmp` draw an image. */
export interface ImageFileOptions {
  /** The palette that the image indexes. Defaults to the image's own. */
  readonly palette?: Palette | undefined;
  /** `pure` draws red as `#f00`, as other firmware expects. `real` draws the inks as they look. */
  readonly colors?: 'pure' | 'real' | undefined;
  /**
   * How far the picture was turned to fit the panel, as `Preparer` and `layOut` report it. The file
   * is turned back, and so is upright. Without it, the file has the panel's native orientation.
   */
  readonly rotation?: Rotation | undefined;
  /** An ink's name. The file is then black where that ink is and white elsewhere. */
  readonly layer?: string | undefined;
}

const LAYER: Palette = [
  { name: 'black', color: [0, 0, 0] },
  { name: 'white', color: [255, 255, 255] },
];

/** The image as a file holds it: turned, and with the file's colours for its palette. */
export function imageForFile(
  image: InkImage,
  given: ImageFileOptions | Palette | undefined,
  usualColors: 'pure' | 'real',
): Required<InkImage> {
  const options: unknown = Array.isArray(given) ? { palette: given } : (given ?? {});
  if (!isRecord(options)) {
    refuse(`Pass a palette or options such as { colors: "pure" }, not ${quoted(options)}.`);
  }
  const { palette, colors = usualColors, rotation = 0, layer } = options as ImageFileOptions;
  const real = checkInkImage(image, palette);
  const names = real.map((ink) => ink.name);
  checkChoice('colors', colors, ['pure', 'real']);
  checkChoice('rotation', rotation, [0, 90, 180, 270]);
  checkChoice('layer', layer, names);

  const codes = names.map((name, ink) => (layer === undefined ? ink : Number(name !== layer)));
  const { width, height } = turnSize(image, rotation);
  const { origin, right, below } = uprightSteps(image, rotation);
  const inks = new Uint8Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      inks[at++] = codes[image.inks[origin + y * below + x * right] ?? 0] ?? 0;
    }
  }
  const colours = colors === 'pure' ? purePalette(real) : real;
  return { width, height, inks, palette: layer === undefined ? colours : LAYER };
}
