import type { Palette } from '../../core/image.js';
import { checkPalette } from '../check.js';
import { mapVector, toByte, toLinear, type Vector } from '../colour.js';
import { describeInks } from '../inks.js';

const PAPER: Vector = [246, 245, 240];

/**
 * The inks as they look in good light, for a preview. The eye takes a panel's white for white,
 * although it measures as grey, so all inks are brightened alike until that one looks like paper.
 * Dither with the real palette, not with this one.
 */
export function paperPalette(palette: Palette): Palette {
  const inks = checkPalette(palette);
  const { white } = describeInks(inks);
  const gains = mapVector(white.light, (light, axis) => toLinear(PAPER[axis]) / (light || 1));
  return inks.map(({ name, color }) => ({
    name,
    color: mapVector(color, (byte, axis) => toByte(gains[axis] * toLinear(byte))),
  }));
}
