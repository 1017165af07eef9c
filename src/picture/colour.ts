import type { Pixels, Rgb } from '../core/image.js';
import { clamp } from '../core/srgb.js';

export { toByte, toLinear } from '../core/srgb.js';
export { clamp };

export type Vector = readonly [number, number, number];
type Matrix = readonly [Vector, Vector, Vector];

/** An opaque picture with one `0xBBGGRR` a pixel. */
export interface Packed {
  readonly colours: Int32Array;
  readonly width: number;
  readonly height: number;
}

export const pack = ([red, green, blue]: Rgb): number => red | (green << 8) | (blue << 16);

export const LUMINANCE: Vector = [0.2126, 0.7152, 0.0722];

/** How light a packed colour looks, from 0 to 255. */
export const lumaOf = (colour: number): number =>
  (54 * (colour & 255) + 183 * ((colour >> 8) & 255) + 19 * (colour >> 16)) >> 8;

// The two matrices of Björn Ottosson's OKLab. A cube root goes between them.
export const RGB_TO_CONES: Matrix = [
  [0.4122214708, 0.5363325363, 0.0514459929],
  [0.2119034982, 0.6806995451, 0.1073969566],
  [0.0883024619, 0.2817188376, 0.6299787005],
];
export const CONES_TO_LAB: Matrix = [
  [0.2104542553, 0.793617785, -0.0040720468],
  [1.9779984951, -2.428592205, 0.4505937099],
  [0.0259040371, 0.7827717662, -0.808675766],
];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function transform(matrix: Matrix, vector: Vector): Vector {
  return [dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)];
}

export function mapVector(vector: Vector, map: (value: number, axis: 0 | 1 | 2) => number): Vector {
  return [map(vector[0], 0), map(vector[1], 1), map(vector[2], 2)];
}

/** For 31-bit integers. Unlike `Math.min`, it never mispredicts a branch. */
export function smaller(a: number, b: number): number {
  return (b + ((a - b) & ((a - b) >> 31))) | 0;
}

export function larger(a: number, b: number): number {
  return (a - ((a - b) & ((a - b) >> 31))) | 0;
}

export function toOklab(light: Vector): Vector {
  return transform(CONES_TO_LAB, mapVector(transform(RGB_TO_CONES, light), Math.cbrt));
}

/** The angle on the colour wheel, in degrees: red 0, green 120, blue ±240. */
export function hueOf([red, green, blue]: Rgb): number {
  return (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
}

/** How far red and blue may lie from green: JPEG and colour profiles leave a tint in greys. */
const GREY_SPREAD = 3;

export function isGrey(colour: number): boolean {
  const green = (colour >> 8) & 255;
  const redOff = (colour & 255) - green + GREY_SPREAD;
  const blueOff = (colour >> 16) - green + GREY_SPREAD;
  return (redOff | blueOff | (2 * GREY_SPREAD - redOff) | (2 * GREY_SPREAD - blueOff)) >= 0;
}

/** The squared distance between two packed colours. */
export function distance(a: number, b: number): number {
  const red = (a & 255) - (b & 255);
  const green = ((a >> 8) & 255) - ((b >> 8) & 255);
  const blue = (a >> 16) - (b >> 16);
  return red * red + green * green + blue * blue;
}

const magnitude = (value: number) => ((value ^ (value >> 31)) - (value >> 31)) | 0;

/** The largest difference between two packed colours in any one channel. */
export function channelGap(a: number, b: number): number {
  const red = magnitude((a & 255) - (b & 255));
  const green = magnitude(((a >> 8) & 255) - ((b >> 8) & 255));
  return larger(red, larger(green, magnitude((a >> 16) - (b >> 16))));
}

export const unpack = (colour: number): Rgb => [colour & 255, (colour >> 8) & 255, colour >> 16];

/** Packs the RGBA pixels that start at byte `at` into `row`, on white. */
export function flattenRow(data: Pixels['data'], at: number, row: Int32Array): void {
  new Uint8Array(row.buffer, row.byteOffset).set(data.subarray(at, at + 4 * row.length));
  for (let x = 0; x < row.length; x++) {
    const rgba = row[x] ?? 0;
    row[x] = rgba >> 24 === -1 ? rgba & 0xffffff : onWhite(rgba);
  }
}

function onWhite(rgba: number): number {
  const cover = (rgba >>> 24) / 255;
  const paper = 255 - (rgba >>> 24);
  return packRounded(
    (rgba & 255) * cover + paper,
    ((rgba >> 8) & 255) * cover + paper,
    ((rgba >> 16) & 255) * cover + paper,
  );
}

export const roundByte = (value: number) => clamp((value + 0.5) | 0, 0, 255);

export function packRounded(red: number, green: number, blue: number): number {
  return roundByte(red) | (roundByte(green) << 8) | (roundByte(blue) << 16);
}

/** A channel this near to 0 or to 255 counts as there: JPEG never leaves a flat colour exact. */
export const DARK_SLACK = 5;
export const LIGHT_SLACK = 3;
