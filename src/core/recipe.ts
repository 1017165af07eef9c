/** A way to refresh the glass. `docs/reference/display.md` compares them. */
export type Mode = 'full' | 'fast' | 'partial' | 'grey4';

/**
 * One line of a recipe: a command's name and its data in hex, as in `booster 17 17 17`, or
 * `wait 200ms` (for BUSY) or `delay 30ms`. `00*6` repeats a byte, and a word such as `width16`
 * stands for bytes that follow from the panel's size. With two chip selects a command goes to both
 * chips, unless `first:` or `second:` stands before it. `docs/guides/custom-panels.md` has the details.
 */
export type Instruction = string;

/** One pass over the picture. */
export interface Plane {
  /** The command that takes the pixels. */
  readonly command: string;
  /** The value sent for each ink of the mode's palette. */
  readonly codes: readonly number[];
  /** Bits a pixel; 1 unless given. */
  readonly bits?: 1 | 2 | 4;
  /** Carries the picture that the glass holds, not the new one. */
  readonly previous?: boolean;
  /** The columns sent, where they are not simply the picture's. Surplus ones are white. */
  readonly columns?: readonly [first: number, count: number];
  /** Sent ahead of the plane. */
  readonly before?: readonly Instruction[];
  /** Its `before` draws the planes ahead of it, so from there on nothing interrupts the refresh. */
  readonly secondPass?: boolean;
}

/** What a controller needs to know to drive one panel in one mode, in the order that it is sent. */
export interface Recipe {
  /** Sent after the reset. */
  readonly init: readonly Instruction[];
  /** The passes over the picture. */
  readonly planes: readonly Plane[];
  /** Sent after the planes. */
  readonly beforeRefresh?: readonly Instruction[];
  /** The command that changes the glass. The wait for its end is implied. */
  readonly refresh: Instruction;
  /** High voltage off, then deep sleep. It also runs after a failure. */
  readonly powerDown: readonly Instruction[];
  /**
   * For `partial` on a chip whose old picture is whatever it displayed last. While the chip is kept
   * awake, these lines follow `init`, in place of the previous plane and the planes' `before`.
   */
  readonly whileAwake?: readonly Instruction[];
}

/** A recipe for each of a panel's modes. */
export type Recipes = Readonly<Partial<Record<Mode, Recipe>>> & { readonly full: Recipe };
