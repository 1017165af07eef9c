import { isRecord, quoted } from '../core/arguments.js';
import { EpaperError } from '../core/errors.js';
import type { InkImage, Palette, Pixels } from '../core/image.js';
import { MODES, paletteFor, type Panel } from '../core/panel.js';
import type { DitherOptions, LayoutOptions, PrepareOptions } from './options.js';

const MAX_INKS = 16;

const CHOICES = {
  dither: ['auto', 'floyd-steinberg', 'atkinson', 'ordered', 'none'],
  tone: ['auto', 'faithful'],
  fit: ['contain', 'cover', 'stretch', 'native'],
  rotate: ['auto', 0, 90, 180, 270],
  mode: ['auto', ...MODES],
  invert: [true, false],
  mirror: [true, false],
};
const RANGES: Record<string, [lowest: number, highest: number, neutral: number]> = {
  brightness: [-1, 1, 0],
  contrast: [-1, 1, 0],
  saturation: [-1, 1, 0],
  sharpen: [0, 1, 0],
  magnify: [1, 100, 1],
};
const SIDES = ['top', 'right', 'bottom', 'left'];

export function refuse(message: string): never {
  throw new EpaperError('bad-argument', message);
}

const within = (value: unknown, low: number, high: number) =>
  typeof value === 'number' && value >= low && value <= high;

/** Lets a check read what a caller without types may have passed. */
const fields = (value: unknown) => Object(value) as Record<string, unknown>;

export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return;
  refuse(`"${name}" cannot be ${quoted(value)}. Use one of ${choices.map(quoted).join(', ')}.`);
}

/** Returns the picture options alone, as plain data that can go to a worker. */
export function checkOptions(options: unknown): DitherOptions & LayoutOptions {
  if (typeof options !== 'object' || !options) {
    refuse(`The options must be an object such as { dither: "ordered" }, not ${quoted(options)}.`);
  }
  const given = fields(options);
  const checked: Record<string, unknown> = {};
  for (const [name, choices] of Object.entries<unknown[]>(CHOICES)) {
    checkChoice(name, (checked[name] = given[name]), choices);
  }
  for (const [name, [lowest, highest, neutral]] of Object.entries(RANGES)) {
    const value = (checked[name] = given[name]);
    if (value !== undefined && !within(value, lowest, highest)) {
      const advice = `Use a number from ${lowest} to ${highest}; ${neutral} is neutral.`;
      refuse(`"${name}" cannot be ${quoted(value)}. ${advice}`);
    }
  }
  if (given.margin !== undefined) checked.margin = checkMargin(given.margin);
  if (given.crop !== undefined) {
    const { x, y } = fields(given.crop);
    if (!within(x, 0, 1) || !within(y, 0, 1)) refuse('"crop" must be { x, y }, each from 0 to 1.');
    checked.crop = { x, y };
  }
  return checked;
}

/** Returns the four sides, clockwise from the top. */
function checkMargin(margin: unknown): unknown[] {
  const named = isRecord(margin) && Object.keys(margin).every((side) => SIDES.includes(side));
  const sides = Array.isArray(margin)
    ? Array.from<unknown>(margin)
    : SIDES.map((side) => (named ? (margin[side] ?? 0) : margin));
  const isLength = (side: unknown) => Number.isInteger(side) && within(side, 0, Infinity);
  if (sides.length === SIDES.length && sides.every(isLength)) return sides;
  refuse(
    '"margin" must be a whole number of pixels, 0 or more, or { top, right, bottom, left } with ' +
      'such a number for each side.',
  );
}

export function checkPalette(palette: unknown): Palette {
  if (!Array.isArray(palette) || !within(palette.length, 2, MAX_INKS)) {
    refuse(`A palette must be a list of 2 to ${MAX_INKS} inks. Pass panel.palette, or a copy.`);
  }
  return Array.from(palette, (ink, index) => {
    const { name, color } = fields(ink);
    const isRgb =
      Array.isArray(color) && color.length === 3 && color.every((part) => within(part, 0, 255));
    if (typeof name !== 'string' || !isRgb) {
      refuse(`Ink ${index} of the palette must be { name, color: [r, g, b] }, each from 0 to 255.`);
    }
    const [red, green, blue] = color as [number, number, number];
    return { name, color: [Math.round(red), Math.round(green), Math.round(blue)] };
  });
}

/** Returns the palette to prepare a picture with. */
export function checkPanel(panel: Panel, options: PrepareOptions): Palette {
  if (!countPixels(panel))
    refuse(`${quoted(panel)} is not a panel. Pass a panel's id, or the result of getPanel(id).`);
  const own = checkPalette(paletteFor(panel, options.mode));
  if (options.palette === undefined) return own;
  const palette = checkPalette(options.palette);
  const names = (inks: Palette) => inks.map((ink) => ink.name).join(', ');
  if (names(palette) !== names(own)) {
    refuse(`The palette lists ${names(palette)}. For this panel and mode, list ${names(own)}.`);
  }
  return palette;
}

/** 0 unless both sides are whole and positive. */
function countPixels(size: unknown): number {
  const sides = [fields(size).width, fields(size).height];
  const valid = sides.every((side) => Number.isInteger(side) && within(side, 1, Infinity));
  return valid ? Number(sides[0]) * Number(sides[1]) : 0;
}

/** By tag, since `instanceof` fails on an array from another frame. */
function holdsBytes(array: unknown, count: number): boolean {
  const isBytes = /Uint8(Clamped)?Array/.test(Object.prototype.toString.call(array));
  return isBytes && count > 0 && fields(array).length === count;
}

export function checkPixels(pixels: Pixels): void {
  if (!holdsBytes(fields(pixels).data, 4 * countPixels(pixels))) {
    refuse(
      'Pixels must be { data, width, height }, at least 1×1, where data is a Uint8Array or ' +
        'Uint8ClampedArray of width × height × 4 bytes (RGBA).',
    );
  }
}

/** Returns the palette that the image indexes: `palette`, or else its own. */
export function checkInkImage(image: InkImage, palette?: Palette): Palette {
  if (!holdsBytes(fields(image).inks, countPixels(image))) {
    refuse(
      'An InkImage must be { width, height, inks }, with a Uint8Array of width × height inks.',
    );
  }
  const checked = checkPalette(palette ?? image.palette);
  const { inks } = image;
  for (let at = 0; at < inks.length; at++) {
    const ink = inks[at] ?? 0;
    if (ink >= checked.length) {
      refuse(`Pixel ${at} has ink ${ink}. Use the palette's inks, 0 to ${checked.length - 1}.`);
    }
  }
  return checked;
}
