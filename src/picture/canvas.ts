import { EpaperError } from '../core/errors.js';

let readsAreTrue = false;

/** A canvas to read pixels from. */
export function createContext(width: number, height: number): OffscreenCanvasRenderingContext2D {
  readsAreTrue ||= readsBackTruly();
  if (readsAreTrue) return contextOf(width, height);
  throw new EpaperError(
    'no-browser-support',
    'This browser scrambles what a page reads from a canvas, to prevent fingerprinting. Allow ' +
      'canvas access for this site (in Firefox, by the picture icon in the address bar) and try again.',
  );
}

function contextOf(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (context) return context;
  throw new EpaperError(
    'picture-too-large',
    'The browser has no memory left for this picture. Use a smaller copy.',
  );
}

/** Some browsers change a few values by a step or two, which does no harm. */
function readsBackTruly(): boolean {
  const context = contextOf(4, 4);
  const written = context.createImageData(4, 4);
  written.data.set(written.data.map((_, at) => (at % 4 === 3 ? 255 : 4 * at)));
  context.putImageData(written, 0, 0);
  const { data } = context.getImageData(0, 0, 4, 4);
  return written.data.every((value, at) => Math.abs(value - (data[at] ?? 0)) <= 8);
}
