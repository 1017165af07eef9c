/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { clamp, distance, lumaOf, mapVector, packRounded, unpack, type Packed } from '../colour.js';
import { findFinders, type Finder } from './qr-finders.js';
import { nearestOfSide, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';

/** In modules: the width of the clear margin that the standard asks for. */
const QUIET_ZONE = 4;
/** Of a code's side: how much of its middle a logo may cover. */
const LOGO_SHARE = 0.4;
/** As a squared distance. A colour further from the finder's two may be a logo or a neighbour. */
const MOST_STRAY = 3 * 32 ** 2;

/**
 * Draws each QR code in two solid inks. Dithered, a code in navy or on cream has dots in its
 * modules, and a scanner reads them as edges.
 */
export function* drawQrCodes(picture: Packed, inks: Uint8Array, set: InkSet): Work {
  const finders = yield* findFinders(picture);
  for (const corner of finders) {
    const near = (a: number, b: number) => Math.abs(a - b) < corner.module + 1;
    const side = (other: Finder) => Math.hypot(other.x - corner.x, other.y - corner.y);
    const others = finders
      .filter((other) => other !== corner && near(7 * other.module, 7 * corner.module))
      .sort((a, b) => side(a) - side(b));
    for (const across of others.filter(({ y }) => near(y, corner.y))) {
      const down = others.find(
        (other) => near(other.x, corner.x) && near(side(other), side(across)),
      );
      if (down && hasTiming(picture, corner, across, down)) {
        yield* drawCode(picture, inks, set, corner, across.x, down.y);
        break;
      }
    }
  }
}

/** Alternating modules join a code's finders. None join those of codes that lie side by side. */
function hasTiming({ colours, width }: Packed, corner: Finder, across: Finder, down: Finder) {
  const { x, y, module, mark, background } = corner;
  const row = width * Math.floor(y + 3 * module * Math.sign(down.y - y));
  const middle = (lumaOf(mark) + lumaOf(background)) / 2;
  const [from, to] = [Math.floor(Math.min(x, across.x)), Math.max(x, across.x)];
  const isDark = (column: number) => lumaOf(colours[row + column]!) < middle;
  let changes = 0;
  for (let column = from; column < to; column++) {
    if (isDark(column) !== isDark(column + 1)) changes++;
  }
  return changes > Math.max(4, 0.75 * ((to - from) / module - 7));
}

function* drawCode(
  { colours, width, height }: Packed,
  inks: Uint8Array,
  set: InkSet,
  { x, y, module, mark, background }: Finder,
  farX: number,
  farY: number,
): Work {
  const isNegative = lumaOf(mark) > lumaOf(background);
  const inkFor = (colour: number, isLight: boolean) => nearestOfSide(colour, isLight, set).index;
  const [markInk, backgroundInk] = [inkFor(mark, isNegative), inkFor(background, !isNegative)];
  const [from, to] = [unpack(background), unpack(mark)];
  const [centreX, centreY] = [(x + farX) / 2, (y + farY) / 2];
  const half = Math.abs(farX - x) / 2 + 3.5 * module;
  const reach = half + QUIET_ZONE * module;
  const span = (centre: number, length: number) =>
    [Math.max(0, Math.round(centre - reach)), Math.min(length, centre + reach - 0.5)] as const;
  const [[left, right], [top, bottom]] = [span(centreX, width), span(centreY, height)];
  for (let row = top; row < bottom; row++) {
    for (let column = left, at = row * width + left; column < right; column++, at++) {
      const colour = colours[at]!;
      const out = Math.max(Math.abs(column + 0.5 - centreX), Math.abs(row + 0.5 - centreY));
      const tone = (lumaOf(colour) - lumaOf(background)) / (lumaOf(mark) - lumaOf(background));
      // The quiet zone holds no marks, so what else lies there stays as it is.
      const share = out > half + 1 ? 0 : clamp(tone, 0, 1);
      const blend = mapVector(from, (part, axis) => part + share * (to[axis] - part));
      if (distance(colour, packRounded(...blend)) <= MOST_STRAY) {
        inks[at] = share > 0.5 ? markInk : backgroundInk;
      } else if (out > LOGO_SHARE * half && out < half) {
        inks[at] = share > 0.5 ? inkFor(colour, isNegative) : backgroundInk;
      }
    }
    yield;
  }
}
