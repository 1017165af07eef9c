import { EpaperError } from '../../core/errors.js';
import type { Picture, PrepareOptions } from '../options.js';
import { readBytes } from './file.js';
import { HEAD_BYTES, formatOf, inspect, isBrowserFormat } from './formats.js';

/** What a site's decoder makes of a file. Undefined if the browser can read it, or neither can. */
export async function askDecoder(
  file: Blob,
  { decoder, onWarning = console.warn }: Pick<PrepareOptions, 'decoder' | 'onWarning'>,
  signal = new AbortController().signal,
): Promise<Picture | undefined> {
  if (!decoder) return undefined;
  const format = formatOf(await readBytes(file.slice(0, HEAD_BYTES)));
  const inBrowser = typeof createImageBitmap !== 'undefined';
  if (inBrowser && isBrowserFormat(format)) return undefined;
  if (format === 'HEIC' || isBrowserFormat(format)) {
    // A file that is cut off or too large never reaches the decoder.
    inspect(await readBytes(file));
    // Safari reads HEIC itself.
    const bitmap = inBrowser && (await createImageBitmap(file).catch(() => undefined));
    if (bitmap) {
      bitmap.close();
      return undefined;
    }
  }
  try {
    return await decoder(file, { format, signal, onWarning });
  } catch (cause) {
    if (cause instanceof EpaperError) throw cause;
    const problem = cause instanceof Error ? cause.message : String(cause);
    const message = `The ${format ?? 'picture'} file could not be decoded (${problem}). Save it as PNG or JPEG and use that.`;
    throw new EpaperError('bad-picture', message, { cause });
  }
}
