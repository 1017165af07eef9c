/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { quoted } from '../../core/arguments.js';
import type { InkImage, Palette } from '../../core/image.js';
import { refuse } from '../check.js';
import { describeInks } from '../inks.js';
import { imageForFile, type ImageFileOptions } from './image-file.js';
import { packRows } from './planes.js';

/** The options of `exportBmp`. */
export interface BmpOptions extends ImageFileOptions {
  /** 24, the default, stores each pixel's colour. 1 and 4 store an index, and 1 holds two inks. */
  readonly bitsPerPixel?: 1 | 4 | 24 | undefined;
}

const FILE_HEADER_BYTES = 14;
const INFO_HEADER_BYTES = 40;
/** 72 pixels an inch. */
const PIXELS_PER_METRE = 2835;

/**
 * A BMP file, uncompressed and from the bottom row up, as the readers in firmware expect. It is in
 * pure colours unless told otherwise. A palette alone may stand for the options.
 */
// eslint-disable-next-line @typescript-eslint/require-await -- it rejects as `exportPng` does
export async function exportBmp(image: InkImage, options?: BmpOptions | Palette): Promise<Blob> {
  const file = imageForFile(image, options, 'pure');
  const { width, height, palette } = file;
  const { bitsPerPixel = 24 } = (options ?? {}) as BmpOptions;
  const depths = palette.length > 2 ? [4, 24] : [1, 4, 24];
  if (!depths.includes(bitsPerPixel)) {
    const advice = `For ${palette.length} inks, use one of ${depths.join(', ')}.`;
    refuse(`"bitsPerPixel" cannot be ${quoted(bitsPerPixel)}. ${advice}`);
  }
  const { table, data, stride } =
    bitsPerPixel === 24 ? directRows(file, palette) : indexedRows(file, palette, bitsPerPixel);

  const paddedStride = 4 * Math.ceil(stride / 4);
  const rows = new Uint8Array(paddedStride * height);
  for (let y = 0; y < height; y++) {
    rows.set(data.subarray(y * stride, (y + 1) * stride), (height - 1 - y) * paddedStride);
  }
  const offset = FILE_HEADER_BYTES + INFO_HEADER_BYTES + table.length;
  const planesAndDepth = 1 | (bitsPerPixel << 16);
  // prettier-ignore
  const words = [
    offset + rows.length, 0, offset,
    INFO_HEADER_BYTES, width, height, planesAndDepth, 0, rows.length,
    PIXELS_PER_METRE, PIXELS_PER_METRE, table.length / 4, 0,
  ];
  const header = words.flatMap((word) => [0, 8, 16, 24].map((shift) => word >>> shift));
  return new Blob(['BM', new Uint8Array(header), table, rows], { type: 'image/bmp' });
}

function directRows({ inks, width }: InkImage, palette: Palette) {
  const colours = palette.map(({ color }) => color.toReversed());
  const data = new Uint8Array(3 * inks.length);
  for (let at = 0; at < inks.length; at++) data.set(colours[inks[at]!]!, 3 * at);
  return { table: new Uint8Array(0), data, stride: 3 * width };
}

function indexedRows(image: InkImage, palette: Palette, bitsPerPixel: number) {
  const { all, greys } = describeInks(palette);
  const highest = 2 ** bitsPerPixel - 1;
  // Waveshare's reader of greys skips the table, and takes the index for the brightness.
  const codes = all.map((ink) =>
    greys.length === all.length
      ? Math.round((highest * greys.indexOf(ink)) / (greys.length - 1))
      : ink.index,
  );
  const table = new Uint8Array(4 * (highest + 1));
  palette.forEach(({ color }, ink) => table.set(color.toReversed(), 4 * codes[ink]!));
  return { table, ...packRows(image, codes, 0, bitsPerPixel) };
}
