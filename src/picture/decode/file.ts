import { EpaperError } from '../../core/errors.js';

const PIECE_BYTES = 1 << 21;
// Phones reach 200 megapixels, in files of up to about 60 MB.
const MAX_BYTES = 200e6;
export const MAX_SVG_BYTES = 20e6;
const MAX_PIXELS = 250e6;
const MAX_SIDE = 65_535;

export function limitBytes(bytes: number, limit = MAX_BYTES): void {
  if (bytes <= limit) return;
  throw new EpaperError(
    'picture-too-large',
    `The file is larger than the limit of ${limit / 1e6} MB. Save a smaller copy of the picture.`,
  );
}

export function limitPixels(width: number, height: number): void {
  if (width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE) return;
  throw new EpaperError(
    'picture-too-large',
    `The picture is ${width}×${height} pixels; the limit is ${MAX_PIXELS / 1e6} megapixels and ` +
      `${MAX_SIDE} a side. Save a smaller copy of it.`,
  );
}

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

export function decodeText(bytes: ArrayBuffer): string {
  const head = String.fromCharCode(...new Uint8Array(bytes.slice(0, 100)));
  const marked = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[head.slice(0, 2)];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  try {
    return new TextDecoder(marked ?? declared).decode(bytes);
  } catch (cause) {
    const message = `The file's encoding, "${declared}", is not known here. Save it as UTF-8.`;
    throw new EpaperError('bad-picture', message, { cause });
  }
}

export async function isMarkup(file: Blob): Promise<boolean> {
  return /^\s*</.test(decodeText(await readBytes(file.slice(0, 1024))));
}
