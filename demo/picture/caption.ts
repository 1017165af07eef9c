import { prepare, type InkImage, type Mode, type Panel, type Rotation } from 'epaper-panel';
import { drawCaption, uprightSize } from './cards.js';

/** Stamps a caption on a picture that is already dithered, so that no control can blur it. */
export async function stampCaption(
  image: InkImage,
  caption: string,
  { panel, rotation, mode }: { panel: Panel; rotation: Rotation; mode: Mode | 'auto' },
): Promise<InkImage> {
  const { card, depth } = drawCaption(uprightSize(panel, rotation), caption);
  const captioned = await prepare(card, panel, { mode, rotate: rotation, dither: 'none' });
  const { width, height } = image;
  const band = {
    0: { left: 0, right: width, top: height - depth, bottom: height },
    90: { left: 0, right: depth, top: 0, bottom: height },
    180: { left: 0, right: width, top: 0, bottom: depth },
    270: { left: width - depth, right: width, top: 0, bottom: height },
  }[rotation];

  const inks = image.inks.slice();
  for (let row = band.top * width; row < band.bottom * width; row += width) {
    inks.set(captioned.inks.subarray(row + band.left, row + band.right), row + band.left);
  }
  return { ...image, inks };
}
