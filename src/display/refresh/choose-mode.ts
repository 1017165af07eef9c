import { EpaperError } from '../../core/errors.js';
import type { InkImage, Rect } from '../../core/image.js';
import { paletteFor, type Mode, type Panel } from '../../core/panel.js';
import type { LastFrame } from '../io/bridge-state.js';

/** Above this share of changed pixels, a partial refresh leaves more ghosting than it is worth. */
const SMALL_CHANGE = 0.25;

export interface Choice {
  readonly mode: Mode | 'unchanged';
  /** With `partial`: the box around the changed pixels. */
  readonly changed?: Rect | undefined;
  /** With `partial`: a full refresh is due, and has been put off for the panel's rest. */
  readonly owesFull?: boolean;
}

/** When partial refreshes give way to a full one. */
export interface RefreshPolicy {
  readonly fullRefreshAfter: number;
  readonly limitPartials: boolean;
}

/** Whether `auto` may pick it: only what a source gives for this very panel is safe unasked. */
function isProven({ modes, borrowedModes, experimentalModes }: Panel, mode: Mode): boolean {
  return modes.includes(mode) && !borrowedModes[mode] && !experimentalModes?.includes(mode);
}

/** A partial refresh in black and white can neither draw a third ink nor take it away. */
export function fitsPartial(panel: Panel, image: InkImage): boolean {
  const inks = paletteFor(panel, 'partial').length;
  return inks === panel.palette.length || image.inks.every((ink) => ink < inks);
}

function difference(before: InkImage, { inks, width, height }: InkImage) {
  let [count, left, top, right, bottom] = [0, width, height, -1, -1];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (inks[at] === before.inks[at]) continue;
      count++;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  const box = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  return { share: count / inks.length, changed: count > 0 ? box : undefined };
}

export function chooseMode(
  panel: Panel,
  wanted: {
    mode: Mode | 'auto';
    image: InkImage;
    grey: boolean;
    force: boolean;
    isResting: boolean;
    isAwake: boolean;
  },
  shown: LastFrame | undefined,
  { fullRefreshAfter, limitPartials }: RefreshPolicy,
): Choice {
  const whole: Choice = { mode: wanted.grey ? 'grey4' : 'full' };
  if (wanted.grey && wanted.mode !== 'auto') return whole;
  if (wanted.grey && !isProven(panel, 'grey4')) {
    throw new EpaperError(
      'unsupported',
      `The picture has four greys, a mode that is borrowed or experimental on ${panel.name}, so auto does not pick it. Pass mode: 'grey4'.`,
    );
  }
  if (wanted.mode !== 'auto' && wanted.mode !== 'partial') return { mode: wanted.mode };
  if (shown?.grey !== wanted.grey) return whole;

  const { share, changed } = difference(shown.image, wanted.image);
  const isAsked = wanted.mode === 'partial';
  const hasAllInks = paletteFor(panel, 'partial').length === panel.palette.length;
  // Where the old picture cannot be sent, the vendor's own partial refresh needs the chip awake.
  const isVendors =
    wanted.isAwake && !!panel.recipes.partial?.whileAwake && !panel.borrowedModes.partial;
  const isPossible = isAsked
    ? fitsPartial(panel, shown.image) && fitsPartial(panel, wanted.image)
    : hasAllInks && !wanted.grey && (isVendors || isProven(panel, 'partial'));
  if (isAsked && !limitPartials) return isPossible ? { mode: 'partial', changed } : whole;
  if (share === 0) return wanted.force ? whole : { mode: 'unchanged' };
  if (!isPossible) return whole;
  const isSmall = isAsked || share <= SMALL_CHANGE;
  if (isSmall && shown.partials < fullRefreshAfter) return { mode: 'partial', changed };
  // A run of partial refreshes goes on until the panel has rested enough for the full one.
  const staysPartial = wanted.isResting && shown.partials > 0;
  return staysPartial ? { mode: 'partial', changed, owesFull: true } : whole;
}
