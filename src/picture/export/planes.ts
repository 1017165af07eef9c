/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { InkImage, Palette } from '../../core/image.js';
import { checkInkImage } from '../check.js';
import { describeInks, type InkInfo } from '../inks.js';

/** Rows from the top, each `stride` bytes long, with the leftmost pixel in the high bits. */
export interface Plane {
  /** `image`, or on a three-ink panel `black` and the colour's name. */
  readonly name: string;
  /** 1, 2 or 4. */
  readonly bitsPerPixel: number;
  /** The bytes in a row. */
  readonly stride: number;
  /** The value stored for each ink, in the palette's order. Rows are padded with white's. */
  readonly codes: readonly number[];
  /** The rows. */
  readonly data: Uint8Array<ArrayBuffer>;
}

/** The values that colour controllers take, as Waveshare's drivers send them. */
const COLOUR_ORDERS = [
  ['black', 'white', 'yellow', 'red'],
  ['black', 'white', 'yellow', 'red', '', 'blue', 'green'],
  ['black', 'white', 'green', 'blue', 'red', 'yellow', 'orange'],
];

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

export function packRows(
  image: InkImage,
  codes: number[],
  padding: number,
  leastBits = 1,
): Omit<Plane, 'name'> {
  const { inks, width, height } = image;
  const highest = Math.max(...codes);
  const bitsPerPixel = Math.max(leastBits, highest < 2 ? 1 : highest < 4 ? 2 : 4);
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
