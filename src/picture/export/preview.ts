// Every page with a preview downloads this, so it leaves out the dithering's model of the inks.
import type { InkImage, Palette, Pixels, Rgb } from '../../core/image.js';
import { toByte, toLinear } from '../../core/srgb.js';
import { checkInkImage, checkPalette } from '../check.js';

const PAPER: Rgb = [246, 245, 240];

/** The image in its inks' colours, as a preview shows it. */
export function toPixels(
  image: InkImage,
  palette?: Palette,
): Pixels & { data: Uint8ClampedArray<ArrayBuffer> } {
  const rgba = checkInkImage(image, palette).flatMap(({ color }) => [...color, 255]);
  const colours = new Int32Array(Uint8Array.from(rgba).buffer);
  const { inks, width, height } = image;
  const pixels = new Int32Array(inks.length);
  // eslint-disable-next-line @typescript-eslint/no-non-null-assertion -- a hot loop
  for (let at = 0; at < inks.length; at++) pixels[at] = colours[inks[at]!]!;
  return { data: new Uint8ClampedArray(pixels.buffer), width, height };
}

/**
 * The inks as they look in good light, for a preview. The eye takes a panel's white for white,
 * although it measures as grey, so all inks are brightened alike until that one looks like paper.
 * Dither with the real palette, not with this one.
 */
export function paperPalette(palette: Palette): Palette {
  const inks = checkPalette(palette);
  // A yellow may be lighter than white, but not in its weakest channel.
  const { color: white } = inks.reduce((a, b) =>
    Math.min(...b.color) > Math.min(...a.color) ? b : a,
  );
  const brighten = (color: Rgb, axis: 0 | 1 | 2) =>
    toByte((toLinear(color[axis]) * toLinear(PAPER[axis])) / (toLinear(white[axis]) || 1));
  return inks.map(({ name, color }) => ({
    name,
    color: [brighten(color, 0), brighten(color, 1), brighten(color, 2)],
  }));
}
