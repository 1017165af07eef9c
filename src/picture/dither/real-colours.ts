/* eslint-disable @typescript-eslint/no-non-null-assertion -- hot loops over typed arrays */
import { channelGap, type Packed } from '../colour.js';
import type { InkInfo, InkSet } from '../inks.js';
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
  for (const ink of set.all) {
    yield;
    if (ink.real === ink.pure || !colours.includes(ink.real)) continue;
    // On a white page, the plain grey that a datasheet gives for white is meant as a grey.
    const isPlainGrey = ink !== set.black && ink.real === 0x010101 * (ink.real & 255);
    if (isPlainGrey && !isChosenByUser && colours.includes(set.white.pure)) continue;
    if (!(yield* isFlat(picture, ink))) continue;
    for (let at = 0; at < inks.length; at++) if (colours[at] === ink.real) inks[at] = ink.index;
  }
}

function* isFlat({ colours, width }: Packed, { real }: InkInfo): Work<boolean> {
  let lead = 0;
  for (let start = 0; start < colours.length; start += width) {
    lead += leadInRow(colours.subarray(start, start + width), real);
    yield;
  }
  return lead > 0;
}

function leadInRow(row: Int32Array, colour: number): number {
  let lead = 0;
  for (let x = 0; x < row.length; x++) {
    if (row[x] === colour) lead++;
    else if (Math.abs((row[x]! & 255) - (colour & 255)) > NEAR) continue;
    else if (channelGap(row[x]!, colour) <= NEAR) lead--;
  }
  return lead;
}
