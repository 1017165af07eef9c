/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { hexByte } from '../../core/bytes.js';
import type { InkImage, Palette, Pixels } from '../../core/image.js';
import { checkInkImage } from '../check.js';
import { pack } from '../colour.js';
import { describeInks, type InkInfo } from '../inks.js';

/** Rows from the top, each `stride` bytes long, with the leftmost pixel in the high bits. */
export interface Plane {
  /** `image`, or on a three-ink panel `black` and the colour's name. */
  readonly name: string;
  readonly bitsPerPixel: number;
  readonly stride: number;
  /** The value stored for each ink, in the palette's order. Rows are padded with white's. */
  readonly codes: readonly number[];
  readonly data: Uint8Array<ArrayBuffer>;
}

/** The values that colour controllers take, as Waveshare's drivers send them. */
const COLOUR_ORDERS = [
  ['black', 'white', 'yellow', 'red'],
  ['black', 'white', 'yellow', 'red', '', 'blue', 'green'],
  ['black', 'white', 'green', 'blue', 'red', 'yellow', 'orange'],
];

/** The image in its inks' colours, as a preview shows it. */
export function toPixels(
  image: InkImage,
  palette?: Palette,
): Pixels & { data: Uint8ClampedArray<ArrayBuffer> } {
  const colours = Int32Array.from(
    checkInkImage(image, palette),
    (ink) => pack(ink.color) | (255 << 24),
  );
  const { inks, width, height } = image;
  const pixels = new Int32Array(inks.length);
  for (let at = 0; at < inks.length; at++) pixels[at] = colours[inks[at]!]!;
  return { data: new Uint8ClampedArray(pixels.buffer), width, height };
}

/** The image packed as display drivers for microcontrollers take it. */
export function exportPlanes(image: InkImage, palette?: Palette): Plane[] {
  const inks = checkInkImage(image, palette);
  const { all, greys, black, white } = describeInks(inks);
  const plane = (name: string, codeOf: (ink: InkInfo) => number) => ({
    name,
    ...packRows(image, all.map(codeOf), codeOf(white)),
  });
  if (greys.length === all.length) return [plane('image', (ink) => greys.indexOf(ink))];
  if (all.length === 3) {
    return [black, ...all.filter((ink) => !ink.neutral)].map(({ index }) =>
      plane(inks[index]!.name, (ink) => (ink.index === index ? 0 : 1)),
    );
  }
  const names = inks.map((ink) => ink.name);
  const order = COLOUR_ORDERS.find(
    (known) => known.filter(Boolean).sort().join() === [...names].sort().join(),
  );
  return [plane('image', ({ index }) => order?.indexOf(names[index]!) ?? index)];
}

export function packRows(image: InkImage, codes: number[], padding: number): Omit<Plane, 'name'> {
  const { inks, width, height } = image;
  const highest = Math.max(...codes);
  const bitsPerPixel = highest < 2 ? 1 : highest < 4 ? 2 : 4;
  const perByte = 8 / bitsPerPixel;
  const stride = Math.ceil(width / perByte);
  const data = new Uint8Array(stride * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; at++) {
      for (const end = x + perByte; x < end; x++) {
        data[at] =
          (data[at]! << bitsPerPixel) | (x < width ? codes[inks[y * width + x]!]! : padding);
      }
    }
  }
  return { bitsPerPixel, stride, codes, data };
}

/** Leaves nothing that could end a comment or a declaration. */
const identifier = (text: string) => text.replace(/[^a-z\d]+/gi, '_').replace(/^_|_$/g, '');

/** C source with one array for each of `exportPlanes`, and macros for the size and stride. */
export function exportCArray(image: InkImage, palette?: Palette, name = 'picture'): string {
  const inks = checkInkImage(image, palette);
  const planes = exportPlanes(image, inks);
  const prefix = identifier(name).replace(/^(?=\d)/, 'picture_') || 'picture';
  const macro = prefix.toUpperCase();
  const { bitsPerPixel, stride } = planes[0]!;
  const lines = [
    '/* Rows run from the top. The leftmost pixel is in the high bits of a byte.',
    `   Each row takes ${stride} bytes (the stride) and is padded with white. */`,
    '#include <stdint.h>',
    '',
    `#define ${macro}_WIDTH ${image.width}`,
    `#define ${macro}_HEIGHT ${image.height}`,
    `#define ${macro}_BITS_PER_PIXEL ${bitsPerPixel}`,
    `#define ${macro}_STRIDE ${stride}`,
  ];
  for (const [index, { name: planeName, codes, data }] of planes.entries()) {
    const legend = inks.map((ink, at) => `${identifier(ink.name)} = ${codes[at]!}`).join(', ');
    const array = `${prefix}_${identifier(planeName) || index}`;
    lines.push('', `/* ${legend} */`, `const uint8_t ${array}[${data.length}] = {`);
    for (let at = 0; at < data.length; at += 16) {
      const bytes = Array.from(data.subarray(at, at + 16), hexByte);
      lines.push(`  0x${bytes.join(', 0x')},`);
    }
    lines.push('};');
  }
  return `${lines.join('\n')}\n`;
}
