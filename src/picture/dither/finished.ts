/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
// A picture that is already made of inks keeps them, whichever colours stand for them.
import { hueOf, lumaOf, unpack, type Packed } from '../colour.js';
import { degreesOutside, type InkInfo, type InkSet } from '../inks.js';
import type { Work } from '../slices.js';

/** A dither has at least this share of pixels that differ from all four neighbours. */
const LEAST_DOTS = 0.002;
/** A measured white is darker than this, in luma, and a drawing's white is not. */
const DULL_WHITE = 235;
/** In luma, every published white is several times its black. */
const LEAST_CONTRAST = 2;
/** The most that `misfit` gives for a colour that can stand for an ink. */
const MOST_MISFIT = 4;
/** Waveshare's four greys. Where white is missing, they would each be taken for the next lighter. */
const WAVESHARE_GREYS = [0x000000, 0x808080, 0xc0c0c0, 0xffffff];

/** The picture's inks, if it has one colour for each ink that it uses and no others. */
export function* findFinishedInks(picture: Packed, set: InkSet): Work<Uint8Array | undefined> {
  const most = set.all.reduce((sum, ink) => sum + ink.aliases.length, 0);
  const indexed = yield* indexColours(picture, most);
  if (!indexed) return undefined;
  const { colours, indices } = indexed;
  const exactly = (matches: (ink: InkInfo, colour: number) => boolean) => {
    const found = colours.flatMap((colour) => set.all.find((ink) => matches(ink, colour)) ?? []);
    return found.length === colours.length ? found : undefined;
  };
  let inks =
    exactly((ink, colour) => ink.aliases.includes(colour)) ??
    exactly((ink, colour) => ink.real === colour);
  if (!inks) {
    inks = assignInks(colours, set);
    // A drawing in a few colours is no dither, unless they are a whole measured palette.
    if (!inks || !(isMeasuredPalette(colours, set) || (yield* hasDots(picture)))) return undefined;
  }
  const byIndex = Uint8Array.from(inks, (ink) => ink.index);
  for (let at = 0; at < indices.length; at++) indices[at] = byIndex[indices[at]!]!;
  return indices;
}

/** Lists the picture's colours, and gives up when there are more than `most`. */
function* indexColours({ colours: pixels, width }: Packed, most: number) {
  const colours: number[] = [];
  const indices = new Uint8Array(pixels.length);
  const indexRow = (start: number) => {
    for (let at = start, index = 0; at < start + width && colours.length <= most; at++) {
      if (pixels[at] !== colours[index]) index = colours.indexOf(pixels[at]!);
      if (index < 0) index = colours.push(pixels[at]!) - 1;
      indices[at] = index;
    }
  };
  for (let start = 0; start < pixels.length; start += width) {
    indexRow(start);
    if (colours.length > most) return undefined;
    yield;
  }
  return { colours, indices };
}

function isMeasuredPalette(colours: readonly number[], { all, greys }: InkSet): boolean {
  const colouredInks = all.length - greys.length;
  const isDull = colours.every((colour) => lumaOf(colour) < DULL_WHITE);
  return colours.length === all.length && colouredInks > (isDull ? 0 : 4);
}

function* hasDots({ colours, width }: Packed): Work<boolean> {
  let dots = 0;
  for (let start = width; start + width < colours.length; start += width) {
    for (let at = start + 1; at < start + width - 1; at++) {
      const own = colours[at];
      const across = own !== colours[at - 1] && own !== colours[at + 1];
      if (across && own !== colours[at - width] && own !== colours[at + width]) dots++;
    }
    if (dots >= LEAST_DOTS * colours.length) return true;
    yield;
  }
  return false;
}

interface Assignment {
  readonly inks: InkInfo[];
  readonly misfit: number;
}

/** A different ink for each colour, with the least misfit in all. */
function assignInks(colours: readonly number[], set: InkSet): InkInfo[] | undefined {
  const ranked = colours.flatMap((colour) => set.greys[WAVESHARE_GREYS.indexOf(colour)] ?? []);
  if (set.greys.length === WAVESHARE_GREYS.length && ranked.length === colours.length)
    return ranked;

  const brightest = Math.max(...colours.map(lumaOf));
  // By the inks that are taken, a bit for each: the best way to take them.
  let best = new Map<number, Assignment>([[0, { inks: [], misfit: 0 }]]);
  for (const colour of colours) {
    const next = new Map<number, Assignment>();
    for (const ink of set.all) {
      const own =
        ink === set.black && lumaOf(colour) === brightest ? Infinity : misfit(colour, ink, set);
      for (const [taken, before] of own <= MOST_MISFIT ? best : []) {
        const key = taken | (1 << ink.index);
        if (key === taken || before.misfit + own >= (next.get(key)?.misfit ?? Infinity)) continue;
        next.set(key, { inks: [...before.inks, ink], misfit: before.misfit + own });
      }
    }
    best = next;
  }
  const inks = [...best.values()].sort((a, b) => a.misfit - b.misfit)[0]?.inks;
  const [black, white] = [set.black, set.white].map((ink) => colours[inks?.indexOf(ink) ?? -1]);
  return LEAST_CONTRAST * lumaOf(black ?? 0) <= lumaOf(white ?? 0xffffff) ? inks : undefined;
}

/**
 * How unlike an ink a colour is. Measurements of one ink differ most in brightness, so a coloured
 * ink goes by hue, and each is looked for halfway between its pure and its real colour.
 */
function misfit(colour: number, ink: InkInfo, { black, white }: InkSet): number {
  const rgb = unpack(colour);
  const [lowest, highest] = [Math.min(...rgb), Math.max(...rgb)];
  if (ink.neutral) {
    const lighter = lumaOf(colour) - (lumaOf(ink.pure) + lumaOf(ink.real)) / 2;
    const tint = (highest - lowest) / (20 + highest / 10);
    // Two greys alone are black and white.
    return (lighter / 80) ** 2 + tint ** 2 + (ink === black || ink === white ? 0 : 1);
  }
  if (lowest > 128 || highest - lowest < Math.max(16, highest / 5)) return Infinity;
  const turns = [ink.pure, ink.real].map((known) => hueOf(unpack(known)));
  return turns.reduce((sum, hue) => sum + (degreesOutside([hue, hue], hueOf(rgb)) / 36) ** 2, 0);
}
