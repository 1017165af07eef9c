import { quoted } from '../../core/arguments.js';
import { EpaperError } from '../../core/errors.js';
import { isHtml, isUrl } from '../../core/picture.js';
import { isInkImage, type InkImage, type Pixels } from '../../core/image.js';
import { checkInkImage, checkPixels } from '../check.js';
import { download } from './download.js';
import { isMarkup, limitBytes, limitPixels, needsBrowser } from './file.js';
import { toPixels } from '../export/preview.js';
import type { Picture, PrepareOptions } from '../options.js';
import type { Job, Source, StoredPixels } from '../pipeline.js';
import { createContext } from '../canvas.js';
import type { Svg } from './svg.js';

export type LoadSettings = Pick<Job, 'panel' | 'palette' | 'options'> &
  Pick<PrepareOptions, 'onWarning' | 'decoder'>;

/** Brings any kind of picture into one of the few forms that the pipeline reads. */
export async function load(
  picture: Picture | InkImage,
  settings: LoadSettings,
  signal?: AbortSignal,
): Promise<Source | Svg> {
  const { palette, onWarning = console.warn } = settings;
  if (isUrl(picture)) {
    if (typeof location === 'undefined' && !/^(https?|data|blob):/i.test(String(picture))) {
      throw needsBrowser(`the file ${quoted(String(picture))}`);
    }
    return openFile(await download(String(picture), signal), settings, signal);
  }
  if (isInkImage(picture)) {
    const inks = checkInkImage(picture, picture.palette ?? palette);
    // Copied now, since the caller may write to them once this call returns.
    const image = { ...picture, inks: picture.inks.slice() };
    const { purePalette } = await import('../inks.js').catch(importFailed);
    return toPixels(image, purePalette(inks));
  }
  if (isHtml(picture)) {
    const { openHtml } = await import('./html/open.js').catch(importFailed);
    return openHtml(picture, settings, onWarning, signal);
  }
  if (isBlob(picture)) return openFile(picture, settings, signal);
  if (picture instanceof ArrayBuffer || ArrayBuffer.isView(picture)) {
    limitBytes(picture.byteLength);
    return openFile(new Blob([picture as BlobPart]), settings, signal);
  }
  if ('data' in Object(picture)) {
    checkPixels(picture as Pixels);
    const { data, width, height } = picture as Pixels;
    return { data, width, height };
  }
  return capture(picture as CanvasImageSource, settings, signal);
}

/** What only some pictures need is imported on first use, to keep the first download small. */
export function importFailed(cause: unknown): never {
  const message = 'The code that prepares pictures failed to load. Reload the page while online.';
  throw new EpaperError('no-browser-support', message, { cause });
}

/** By tag, since `instanceof` fails on a file from another frame. */
export function isBlob(value: unknown): value is Blob {
  return /^\[object (Blob|File)]$/.test(Object.prototype.toString.call(value));
}

async function openFile(
  file: Blob,
  settings: LoadSettings,
  signal?: AbortSignal,
): Promise<Source | Svg> {
  limitBytes(file.size);
  if (await isMarkup(file)) {
    const { openSvg } = await import('./svg.js').catch(importFailed);
    return openSvg(file, settings.onWarning ?? console.warn);
  }
  if (!settings.decoder) return file;
  const { askDecoder } = await import('./decoder.js').catch(importFailed);
  const decoded = await askDecoder(file, settings, signal);
  if (!decoded) return file;
  const source = await load(decoded, { ...settings, decoder: undefined }, signal);
  return 'width' in source && !('file' in source) ? store(source) : source;
}

function store(source: Pixels | ImageBitmap): StoredPixels {
  const { width, height } = source;
  limitPixels(width, height);
  if ('data' in source) return { file: new Blob([source.data as BlobPart]), width, height };
  const context = createContext(width, height);
  context.drawImage(source, 0, 0);
  source.close();
  return store(context.getImageData(0, 0, width, height));
}

async function capture(
  source: CanvasImageSource,
  settings: LoadSettings,
  signal?: AbortSignal,
): Promise<Source | Svg> {
  let bitmap;
  try {
    if ('currentSrc' in source && 'decode' in source) {
      await source.decode();
      // From its file, an SVG is drawn at the panel's resolution and not at the element's.
      if (/^data:image\/svg|\.svg([?#]|$)/i.test(source.currentSrc)) {
        const file = await download(source.currentSrc, signal).catch(() => undefined);
        if (file) return await openFile(file, settings, signal);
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
