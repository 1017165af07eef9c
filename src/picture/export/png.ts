import { crc32 } from '../../core/bytes.js';
import type { InkImage, Palette } from '../../core/image.js';
import { imageForFile, type ImageFileOptions } from './image-file.js';
import { packRows } from './planes.js';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const INDEXED = 3;

const bigEndian = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, content: ArrayLike<number>): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(content.length + 12);
  bytes.set(bigEndian(content.length));
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(content, 8);
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), content.length + 8);
  return bytes;
}

/**
 * An indexed PNG, in the inks' real colours unless told otherwise. A palette alone may stand for
 * the options. Prepared again for the same panel, the file gives the same inks.
 */
export async function exportPng(
  image: InkImage,
  options?: ImageFileOptions | Palette,
): Promise<Blob> {
  const file = imageForFile(image, options, 'real');
  const { width, height, palette: inks } = file;
  const { data, stride, bitsPerPixel } = packRows(file, [...inks.keys()], 0);
  // Each row starts with its filter, 0 for none.
  const rows = new Uint8Array((stride + 1) * height);
  for (let y = 0; y < height; y++) {
    rows.set(data.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  }
  const deflated = new Blob([rows]).stream().pipeThrough(new CompressionStream('deflate'));
  const parts = [
    new Uint8Array(SIGNATURE),
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), bitsPerPixel, INDEXED, 0, 0, 0]),
    chunk(
      'PLTE',
      inks.flatMap((ink) => ink.color),
    ),
    chunk('IDAT', new Uint8Array(await new Response(deflated).arrayBuffer())),
    chunk('IEND', []),
  ];
  return new Blob(parts, { type: 'image/png' });
}
