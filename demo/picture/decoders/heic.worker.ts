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
  const header = Array.from(bytes.subarray(0, HEADER_BYTES), (byte) => String.fromCharCode(byte));
  // P3 has a red with X = 0.515 in an ICC profile, and the number 12 in an nclx box.
  return ['XYZ \0\0\0\0\0\0\x83', 'colrnclx\0\x0c'].some((mark) => header.join('').includes(mark));
}

function toSrgb(pixels: ImageData): ImageData {
  const { width, height } = pixels;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context?.putImageData(pixels, 0, 0);
  return context?.getImageData(0, 0, width, height) ?? pixels;
}
