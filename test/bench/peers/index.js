// Other dithering libraries, each as `(pixels, palette) => RGBA bytes or grey levels`.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const here = new URL('.', import.meta.url);
if (!existsSync(new URL('node_modules/.package-lock.json', here))) {
  // Without scripts, since aitjcize's native `canvas` is not needed for pixels in memory.
  execSync('npm install --ignore-scripts --no-package-lock --no-audit --no-fund', {
    cwd: here,
    stdio: 'inherit',
  });
}

const iq = await import('image-q');
const { processImage } = await import('@aitjcize/epaper-image-convert');
const { GRAY8, IntBuffer } = await import('@thi.ng/pixel');
const { FLOYD_STEINBERG, ditherWith } = await import('@thi.ng/pixel-dither');

export function imageQ({ data, width, height }, palette) {
  const inks = new iq.utils.Palette();
  for (const { color } of palette) inks.add(iq.utils.Point.createByRGBA(...color, 255));
  const points = iq.utils.PointContainer.fromUint8Array(data, width, height);
  return iq.applyPaletteSync(points, inks, { imageQuantization: 'floyd-steinberg' }).toUint8Array();
}

/** A canvas that only hands pixels on, so that no drawing is counted against the peer. */
function createCanvas(width, height) {
  const canvas = { width, height, getContext: () => context };
  const context = {
    putImageData: (image) => (canvas.image = image),
    drawImage: (source) => (canvas.image = source.image),
    getImageData: () => ({ data: canvas.image.data.slice(), width, height }),
  };
  return canvas;
}

/** Its default preset. It always wants six inks, so black stands in for those a panel lacks. */
export function aitjcize(pixels, palette) {
  const colours = Object.fromEntries(
    ['black', 'white', 'yellow', 'red', 'blue', 'green'].map((name) => {
      const [r, g, b] = (palette.find((ink) => ink.name === name) ?? palette[0]).color;
      return [name, { r, g, b }];
    }),
  );
  return processImage(pixels, {
    displayWidth: pixels.width,
    displayHeight: pixels.height,
    palette: { theoretical: colours, perceived: colours },
    createCanvas,
  }).canvas.image.data;
}

/** Black and white only. */
export function thing({ data, width, height }) {
  const levels = new IntBuffer(width, height, undefined, new Uint32Array(data.buffer)).as(GRAY8);
  return ditherWith(FLOYD_STEINBERG, levels).data;
}
