/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, unpack, type Packed } from '../colour.js';
import type { InkSet } from '../inks.js';
import type { Work } from '../slices.js';

/** A flat colour is more common than all the colours this near to it together. */
const NEAR = 2;

/**
 * Gives a flat colour that equals an entry of the palette that ink. A photograph passes through
 * such colours too, but no more often than through those beside them.
 */
export function* markRealColours(
  picture: Packed,
  set: InkSet,
  inks: Uint8Array,
  isChosenByUser: boolean,
): Work {
  const { colours } = picture;
  const reals = set.all.map((ink) => ink.real);
  const leads = yield* countLeads(picture, reals);
  for (const { index, real } of set.all.filter((ink) => leads[ink.index]! > 0)) {
    // On a white page, the plain grey that a datasheet gives for white is meant as a grey.
    const isPlainGrey = index !== set.black.index && real === 0x010101 * (real & 255);
    if (isPlainGrey && !isChosenByUser && colours.includes(set.white.pure)) continue;
    for (let at = 0; at < inks.length; at++) if (colours[at] === real) inks[at] = index;
    yield;
  }
}

/** For each of `wanted`, the pixels that have that colour less those that are only near it. */
function* countLeads({ colours, width }: Packed, wanted: readonly number[]): Work<Int32Array> {
  // One bit for each colour, set at the values of red and of blue that are near its own.
  const [reds, blues] = [new Int32Array(256), new Int32Array(256)];
  wanted.map(unpack).forEach(([red, , blue], bit) => {
    for (let off = -NEAR; off <= NEAR; off++) {
      reds[red + off]! |= 1 << bit;
      blues[blue + off]! |= 1 << bit;
    }
  });
  const leads = new Int32Array(wanted.length);
  for (let start = 0; start < colours.length; start += width) {
    countRow(colours.subarray(start, start + width), reds, blues, wanted, leads);
    yield;
  }
  return leads;
}

function countRow(
  row: Int32Array,
  reds: Int32Array,
  blues: Int32Array,
  wanted: readonly number[],
  leads: Int32Array,
): void {
  for (let x = 0; x < row.length; x++) {
    for (let bits = reds[row[x]! & 255]! & blues[row[x]! >> 16]!; bits; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits);
      const gap = channelGap(row[x]!, wanted[bit]!);
      if (gap <= NEAR) leads[bit]! += gap ? -1 : 1;
    }
  }
}
