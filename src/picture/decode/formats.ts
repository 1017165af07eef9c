import { EpaperError } from '../../core/errors.js';
import { limitPixels, needsBrowser, readBytes } from './file.js';

/** Walks a file to its end, and passes each size that it declares to `found` on the way. */
type Walk = (file: DataView, found: (width: number, height: number) => void) => void;

const USE_INSTEAD = 'Save it as PNG or JPEG and use that.';

const text = (file: DataView, at: number, length: number) =>
  String.fromCharCode(...Array.from({ length }, (_, index) => file.getUint8(at + index)));

/** Like any read past the end, throws a RangeError unless the file is this long. */
const reach = (file: DataView, length: number) => file.getUint8(length - 1);

const walkPng: Walk = (file, found) => {
  const [header, end] = [0x49484452, 0x49454e44];
  for (let at = 8; file.getUint32(at + 4) !== end; at += 12 + file.getUint32(at)) {
    if (file.getUint32(at + 4) === header) found(file.getUint32(at + 8), file.getUint32(at + 12));
  }
};

const walkJpeg: Walk = (file, found) => {
  const bytes = new Uint8Array(file.buffer);
  for (let at = 2; ;) {
    at = bytes.indexOf(0xff, at);
    const marker = file.getUint8(at < 0 ? bytes.length : ++at);
    if (marker === 0xd9) return;
    // Padding, an escaped 0xff and restart markers have no length.
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8)) continue;
    const startsFrame = marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) found(file.getUint16(at + 6), file.getUint16(at + 4));
    at += 1 + file.getUint16(at + 1);
  }
};

/** Stops after the first frame, which is the one shown. */
const walkGif: Walk = (file, found) => {
  const word = (at: number) => file.getUint16(at, true);
  const tableBytes = (at: number) => (file.getUint8(at) & 0x80 ? 6 << (file.getUint8(at) & 7) : 0);
  found(word(6), word(8));
  for (let at = 13 + tableBytes(10), isFrame = false; !isFrame; at++) {
    isFrame = file.getUint8(at) === 0x2c;
    if (isFrame) found(word(at + 1) + word(at + 5), word(at + 3) + word(at + 7));
    at += isFrame ? 11 + tableBytes(at + 9) : 2;
    while (file.getUint8(at)) at += 1 + file.getUint8(at);
  }
};

const walkWebp: Walk = (file, found) => {
  const bits = (at: number, shift: number, count: number) =>
    (file.getUint32(at, true) >>> shift) & (2 ** count - 1);
  const kind = text(file, 12, 4);
  if (kind === 'VP8X') found(bits(24, 0, 24) + 1, bits(26, 8, 24) + 1);
  else if (kind === 'VP8L') found(bits(21, 0, 14) + 1, bits(21, 14, 14) + 1);
  else found(bits(26, 0, 14), bits(26, 16, 14));
  reach(file, 8 + file.getUint32(4, true));
};

const walkBmp: Walk = (file, found) => {
  const int = (at: number) => file.getInt32(at, true);
  const word = (at: number) => file.getUint16(at, true);
  const isOs2 = int(14) === 12;
  const [width, height] = isOs2 ? [word(18), word(20)] : [Math.abs(int(18)), Math.abs(int(22))];
  found(width, height);
  const compressed = !isOs2 && ![0, 3, 6].includes(int(30));
  const stride = 4 * Math.ceil((width * word(isOs2 ? 24 : 28)) / 32);
  reach(file, int(10) + (compressed ? int(34) : stride * height));
};

const walkIco: Walk = (file) => {
  for (let index = 0, at = 6; index < file.getUint16(4, true); index++, at += 16) {
    reach(file, file.getUint32(at + 8, true) + file.getUint32(at + 12, true));
  }
};

/** AVIF and HEIC: nested boxes, with sizes in `meta/iprp/ipco/ispe`. */
const walkBoxes: Walk = (file, found) => {
  const walk = (at: number, end: number, [inner, ...deeper]: string[]) => {
    while (at + 8 <= end) {
      const type = text(file, at + 4, 4);
      const stated = file.getUint32(at);
      const size = stated === 1 ? Number(file.getBigUint64(at + 8)) : stated;
      // Some phones append data that is no box.
      if (size < 8 || (at + size > end && !/meta|mdat|moov/.test(type))) return;
      if (type === 'ispe') found(file.getUint32(at + 12), file.getUint32(at + 16));
      if (type === inner) walk(at + (type === 'meta' ? 12 : 8), at + size, deeper);
      reach(file, (at += size));
    }
  };
  walk(0, file.byteLength, ['meta', 'iprp', 'ipco']);
};

/* eslint-disable no-control-regex -- file signatures */
const PICTURES: readonly (readonly [name: string, signature: RegExp, walk: Walk])[] = [
  ['PNG', /^\x89PNG/, walkPng],
  ['JPEG', /^\xff\xd8\xff/, walkJpeg],
  ['GIF', /^GIF8/, walkGif],
  ['WebP', /^RIFF.{4}WEBP/s, walkWebp],
  ['BMP', /^BM.{13}\0\0\0/s, walkBmp],
  ['ICO', /^\0\0\x01\0[^\0]\0/, walkIco],
  ['AVIF', /^.{4}ftyp(.{4})*avi[fs]/s, walkBoxes],
  ['HEIC', /^.{4}ftyp(.{4})*(he[iv][cxms]|m[is]f1)/s, walkBoxes],
];

const OTHER_FILES: readonly (readonly [name: string, signature: RegExp, description: string])[] = [
  ['TIFF', /^(II\*\0|MM\0\*|.{4}ftypcrx)/s, 'a TIFF or camera raw file'],
  ['JPEG XL', /^(\xff\x0a|.{4}JXL )/s, 'a JPEG XL picture'],
  ['PSD', /^8BPS/, 'a Photoshop document'],
  ['video', /^(.{4}ftyp|\x1aE\xdf\xa3)/s, 'a video'],
  ['archive', /^(PK\x03\x04|\x1f\x8b)/, 'a compressed archive or document'],
  ['PDF', /%PDF-/, 'a PDF document'],
];
/* eslint-enable no-control-regex */

/** A PDF's signature may stand anywhere in this many bytes. */
export const HEAD_BYTES = 1024;

/** Names a file's format by its first bytes. */
export function formatOf(bytes: ArrayBuffer): string | undefined {
  const head = text(new DataView(bytes), 0, Math.min(HEAD_BYTES, bytes.byteLength));
  const picture = PICTURES.find(([, signature]) => signature.test(head.slice(0, 64)));
  return (picture ?? OTHER_FILES.find(([, signature]) => signature.test(head)))?.[0];
}

/** Whether every browser reads the format. */
export function isBrowserFormat(format: string | undefined): boolean {
  return format !== 'HEIC' && PICTURES.some(([name]) => name === format);
}

/** Names a file's format by its content, and refuses it unless it is whole and within limits. */
export function inspect(bytes: ArrayBuffer): string {
  if (!bytes.byteLength) {
    throw new EpaperError('bad-picture', 'The file is empty. Save or download the picture again.');
  }
  const found = formatOf(bytes);
  const format = PICTURES.find(([name]) => name === found);
  if (!format) {
    const other = OTHER_FILES.find(([name]) => name === found);
    throw new EpaperError(
      'bad-picture',
      other
        ? `The file is ${other[2]}, which cannot be read here. Export the picture as PNG or JPEG.`
        : 'The file is not a picture in a known format. Use PNG, JPEG, WebP, AVIF, GIF, BMP or SVG.',
    );
  }
  const [name, , walk] = format;
  try {
    walk(new DataView(bytes), limitPixels);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const message = `The ${name} file is cut off before its end. Copy or download it again.`;
    throw new EpaperError('bad-picture', message, { cause });
  }
  return name;
}

function undecodable(format: string, cause: unknown): EpaperError {
  const message =
    format === 'HEIC'
      ? `This browser cannot decode HEIC pictures, which iPhones take by default. ${USE_INSTEAD}`
      : `The ${format} file is damaged, or of a kind that this browser cannot decode. ${USE_INSTEAD}`;
  return new EpaperError('bad-picture', message, { cause });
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
