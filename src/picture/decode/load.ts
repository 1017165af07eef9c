import { EpaperError } from '../../core/errors.js';
import { isHtml } from '../../core/html.js';
import { isInkImage, type InkImage, type Palette, type Pixels } from '../../core/image.js';
import { checkPalette, checkPixels } from '../check.js';
import { download } from './download.js';
import { toPixels } from '../export/planes.js';
import { limitBytes, limitPixels } from './formats.js';
import { purePalette } from '../inks.js';
import type { Picture, PrepareOptions } from '../options.js';
import type { Job, Source } from '../pipeline.js';
import { createContext } from '../resize/raster.js';
import { isMarkup, openSvg, type Svg } from './svg.js';

export type LoadSettings = Pick<Job, 'panel' | 'palette' | 'options'> &
  Pick<PrepareOptions, 'onWarning'>;

/** Brings any kind of picture into one of the few forms that the pipeline reads. */
export async function load(
  picture: Picture | InkImage,
  settings: LoadSettings,
  signal?: AbortSignal,
): Promise<Source | Svg> {
  const { palette, onWarning = console.warn } = settings;
  if (typeof picture === 'string' || picture instanceof URL) {
    return openFile(await download(String(picture), signal));
  }
  if (isInkImage(picture))
    return toPixels(picture, purePalette(checkPalette(picture.palette ?? palette)));
  if (isHtml(picture)) {
    const { openHtml } = await import('./html/open.js').catch((cause: unknown) => {
      const message = 'The code that draws HTML failed to load. Reload the page while online.';
      throw new EpaperError('no-browser-support', message, { cause });
    });
    return openHtml(picture, settings, onWarning, signal);
  }
  if (isBlob(picture)) return openFile(picture);
  if (picture instanceof ArrayBuffer || ArrayBuffer.isView(picture)) {
    limitBytes(picture.byteLength);
    return openFile(new Blob([picture as BlobPart]));
  }
  if ('data' in Object(picture)) {
    checkPixels(picture as Pixels);
    const { data, width, height } = picture as Pixels;
    return { data, width, height };
  }
  return capture(picture as CanvasImageSource, signal);
}

/** By tag, since `instanceof` fails on a file from another frame. */
export function isBlob(value: unknown): value is Blob {
  return /^\[object (Blob|File)]$/.test(Object.prototype.toString.call(value));
}

async function openFile(file: Blob): Promise<Blob | Svg> {
  limitBytes(file.size);
  return (await isMarkup(file)) ? openSvg(file) : file;
}

async function capture(source: CanvasImageSource, signal?: AbortSignal): Promise<Source | Svg> {
  let bitmap;
  try {
    if ('currentSrc' in source && 'decode' in source) {
      await source.decode();
      // From its file, an SVG is drawn at the panel's resolution and not at the element's.
      if (/^data:image\/svg|\.svg([?#]|$)/i.test(source.currentSrc)) {
        const file = await download(source.currentSrc, signal).catch(() => undefined);
        if (file) return await openFile(file);
      }
      limitPixels(source.naturalWidth, source.naturalHeight);
    }
    bitmap = await createImageBitmap(source);
    const probe = createContext(1, 1);
    probe.drawImage(bitmap, 0, 0);
    probe.getImageData(0, 0, 1, 1);
    return bitmap;
  } catch (cause) {
    bitmap?.close();
    throw cause instanceof EpaperError ? cause : captureError(cause);
  }
}

function captureError(cause: unknown): EpaperError {
  if (!(cause instanceof DOMException)) {
    const message =
      'That is not a picture. Pass a file, its bytes, a URL, an image, a canvas, RGBA pixels or an HTML element.';
    return new EpaperError('bad-argument', message, { cause });
  }
  if (cause.name === 'SecurityError') {
    const message =
      'The image or canvas holds a picture from another site, loaded without CORS. Set ' +
      'crossOrigin = "anonymous" on the image, or save the picture and use the file.';
    return new EpaperError('picture-unreachable', message, { cause });
  }
  const message =
    'The image, canvas or video is empty or failed to load. Check its source and size.';
  return new EpaperError('bad-picture', message, { cause });
}
