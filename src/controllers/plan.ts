import type { InkImage, Rect } from '../core/image.js';
import type { Mode } from '../core/panel.js';
import type { PowerDownStep } from '../core/program.js';

export interface RefreshRequest {
  readonly mode: Mode;
  /** In the panel's native size, indexing the mode's palette. */
  readonly image: InkImage;
  /** What the glass holds. `partial` needs it. */
  readonly previous?: InkImage | undefined;
  /** With `partial`: nothing outside it has changed, so a chip with windows may send less. */
  readonly window?: Rect | undefined;
}

/** One refresh, for a chip that has just been reset and has gone idle. */
export interface RefreshPlan {
  /** Configuration, picture and high voltage on. Nothing in it changes the glass. */
  readonly load: readonly PowerDownStep[];
  /** From the command that changes the glass to the end of its BUSY wait. */
  readonly refresh: readonly PowerDownStep[];
  /** High voltage off, then deep sleep. Valid on an idle chip at any point of the steps above. */
  readonly powerDown: readonly PowerDownStep[];
}
