import createLibheif from 'libheif-js/libheif-wasm/libheif-bundle.mjs';
import { serve } from './serve.js';

/** The file's description comes first, and fits in this many bytes. */
const HEADER_BYTES = 1 << 16;

serve('HEIC', createLibheif, async ({ HeifDecoder }, bytes) => {
  const images = new HeifDecoder().decode(bytes);
  const image = images.find((one) => one.is_primary()) ?? images[0];
  if (!image) throw new Error('The file holds no picture.');
  const [width, height] = [image.get_width(), image.get_height()];
  const colorSpace = isDisplayP3(bytes) ? 'display-p3' : 'srgb';
  const decoded = await new Promise<ImageData | null>((resolve) =>
    image.display(new ImageData(width, height, { colorSpace }), resolve),
  );
  if (!decoded) throw new Error('The picture does not decode.');
  return { pixels: colorSpace === 'srgb' ? decoded : toSrgb(decoded) };
});

/** iPhones save in Display P3, and libheif leaves colours as they are stored. */
function isDisplayP3(bytes: Uint8Array): boolean {
  // An ICC profile has its name in UTF-16 or ASCII. In an nclx box, primaries 12 are P3's.
  const header = new TextDecoder('latin1').decode(bytes.subarray(0, HEADER_BYTES));
  return header.replaceAll('\0', '').includes('Display P3') || header.includes('colrnclx\0\x0c');
}

function toSrgb(pixels: ImageData): ImageData {
  const { width, height } = pixels;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context?.putImageData(pixels, 0, 0);
  return context?.getImageData(0, 0, width, height) ?? pixels;
}
