import type { Ink, Palette, Rgb } from '../core/image.js';

function palette(colors: Readonly<Record<string, Rgb>>): Palette {
  return Object.entries(colors).map(([name, color]): Ink => ({ name, color }));
}

/** The GDEM0266T90 datasheet's typical L* of 18 and 67, taken as neutral. */
export const MONO = palette({ black: [44, 44, 44], white: [163, 163, 163] });

/** Even steps of L* between those two: assumed, not measured. */
export const GREYS = [
  ...MONO,
  ...palette({ 'dark-grey': [81, 81, 81], 'light-grey': [121, 121, 121] }),
];

/** OpenDisplay's photograph of a 3.97-inch panel. */
export const FOUR_COLOURS = palette({
  black: [10, 7, 14],
  white: [173, 178, 174],
  red: [85, 24, 14],
  yellow: [172, 128, 0],
});

// No measurement of a three-colour panel was found, so the four-colour inks stand in.
export const WITH_RED = FOUR_COLOURS.filter((ink) => ink.name !== 'yellow');
export const WITH_YELLOW = FOUR_COLOURS.filter((ink) => ink.name !== 'red');

/** Spectra 6, as epdoptimize gives it. */
export const SIX_COLOURS = palette({
  black: [31, 34, 38],
  white: [185, 199, 201],
  red: [98, 32, 30],
  yellow: [193, 187, 30],
  green: [53, 86, 58],
  blue: [35, 63, 142],
});

/** ACeP, as Pimoroni's Inky library gives it. */
export const SEVEN_COLOURS = palette({
  black: [57, 48, 57],
  white: [255, 255, 255],
  red: [156, 72, 75],
  yellow: [208, 190, 71],
  green: [58, 91, 70],
  blue: [61, 59, 94],
  orange: [177, 106, 73],
});
