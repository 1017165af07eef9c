/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import type { Pixels } from '../../core/image.js';
import { LUMINANCE, flattenRow, packRounded, roundByte, type Packed } from '../colour.js';
import type { DitherOptions } from '../options.js';
import type { Work } from '../slices.js';
import { applyTone, type ToneCurve } from './curve.js';

/** Lays the picture on white and applies the controls. Black and white stay black and white. */
export function* adjust(pixels: Pixels, options: DitherOptions): Work<Packed> {
  return yield* applyControls(yield* flatten(pixels), options);
}

function* flatten({ data, width, height }: Pixels): Work<Packed> {
  const colours = new Int32Array(width * height);
  for (let start = 0; start < colours.length; start += width) {
    flattenRow(data, 4 * start, colours.subarray(start, start + width));
    yield;
  }
  return { colours, width, height };
}

function* applyControls(picture: Packed, options: DitherOptions): Work<Packed> {
  const { colours, width, height } = picture;
  const { brightness = 0, contrast = 0, saturation = 0, sharpen = 0, invert = false } = options;
  const bytes = brightness || contrast || invert ? byteTable(brightness, contrast, invert) : null;
  for (let start = 0; start < colours.length && (bytes || saturation); start += width) {
    const row = colours.subarray(start, start + width);
    if (bytes) lookUpRow(row, bytes);
    if (saturation) saturateRow(row, 1 + saturation);
    yield;
  }
  if (!sharpen) return picture;
  const sharpened = new Int32Array(colours.length);
  for (let y = 0; y < height; y++) {
    sharpenRow(picture, y, sharpen / 2, sharpened);
    yield;
  }
  return { colours: sharpened, width, height };
}

/**
 * Gives the photographs in `picture`, which `adjust` made of `pixels`, the curve. It goes ahead of
 * the user's controls, which it would otherwise undo. `design` is 0 for a pixel of a photograph.
 */
export function* tonePhotographs(
  picture: Packed,
  pixels: Pixels,
  design: Uint8Array,
  curve: ToneCurve,
  options: DitherOptions,
): Work {
  const { brightness, contrast, saturation, sharpen, invert } = options;
  const hasControls = [brightness, contrast, saturation, sharpen, invert].some(Boolean);
  const toned = hasControls ? yield* flatten(pixels) : picture;
  yield* applyTone(toned, design, curve);
  if (!hasControls) return;
  const { colours } = yield* applyControls(toned, options);
  for (let at = 0; at < design.length; at++) if (!design[at]) picture.colours[at] = colours[at]!;
}

function byteTable(brightness: number, contrast: number, invert: boolean): Uint8Array {
  const steepness = 3 ** contrast;
  return Uint8Array.from({ length: 256 }, (_, byte) => {
    const value = ((invert ? 255 - byte : byte) / 255) ** (3 ** -brightness);
    const fromEnd = (2 * Math.min(value, 1 - value)) ** steepness / 2;
    return roundByte(255 * (value < 0.5 ? fromEnd : 1 - fromEnd));
  });
}

function lookUpRow(row: Int32Array, bytes: Uint8Array): void {
  for (let x = 0; x < row.length; x++) {
    const colour = row[x]!;
    row[x] =
      bytes[colour & 255]! | (bytes[(colour >> 8) & 255]! << 8) | (bytes[colour >> 16]! << 16);
  }
}

function saturateRow(row: Int32Array, gain: number): void {
  for (let x = 0; x < row.length; x++) {
    const red = row[x]! & 255;
    const green = (row[x]! >> 8) & 255;
    const blue = row[x]! >> 16;
    const grey = (1 - gain) * (LUMINANCE[0] * red + LUMINANCE[1] * green + LUMINANCE[2] * blue);
    row[x] = packRounded(grey + gain * red, grey + gain * green, grey + gain * blue);
  }
}

function sharpenRow(picture: Packed, y: number, amount: number, sharpened: Int32Array): void {
  const { colours, width, height } = picture;
  const up = y > 0 ? width : 0;
  const down = y < height - 1 ? width : 0;
  for (let x = 0, at = y * width; x < width; x++, at++) {
    const left = colours[x > 0 ? at - 1 : at]!;
    const right = colours[x < width - 1 ? at + 1 : at]!;
    let colour = 0;
    for (let shift = 0; shift < 24; shift += 8) {
      const own = (colours[at]! >> shift) & 255;
      const across = ((left >> shift) & 255) + ((right >> shift) & 255);
      const along = ((colours[at - up]! >> shift) & 255) + ((colours[at + down]! >> shift) & 255);
      colour |= roundByte(own + amount * (4 * own - across - along)) << shift;
    }
    sharpened[at] = colour;
  }
}
