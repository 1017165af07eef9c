import { EpaperError } from '../../core/errors.js';
import { inspect, undecodable } from './formats.js';

const PIECE_BYTES = 1 << 21;

export async function readBytes(file: Blob): Promise<ArrayBuffer> {
  try {
    // In pieces, because the browser copies each one in a single task.
    const bytes = new Uint8Array(file.size);
    for (let at = 0; at < file.size; at += PIECE_BYTES) {
      bytes.set(new Uint8Array(await file.slice(at, at + PIECE_BYTES).arrayBuffer()), at);
    }
    return bytes.buffer;
  } catch (cause) {
    const message =
      'The file cannot be read: it is a folder, or was moved or changed. Pick it again.';
    throw new EpaperError('bad-picture', message, { cause });
  }
}

export function needsBrowser(what: string): EpaperError {
  return new EpaperError(
    'unsupported',
    `Only a browser page can open ${what}. Here, read and decode the file with a library, and pass ` +
      'its RGBA pixels as { data, width, height }. With pngjs, that is PNG.sync.read(readFileSync(path)).',
  );
}

/** The browser turns the picture upright by its EXIF data, and converts its colours to sRGB. */
export async function decode(file: Blob): Promise<ImageBitmap> {
  const format = inspect(await readBytes(file));
  if (typeof createImageBitmap === 'undefined') throw needsBrowser(`a ${format} file`);
  try {
    return await createImageBitmap(file.slice(0, file.size, `image/${format.toLowerCase()}`));
  } catch (cause) {
    throw undecodable(format, cause);
  }
}
