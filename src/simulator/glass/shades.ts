/** What a pixel can look like. The first seven are in the order of the palettes. */
export const BLACK = 0;
export const WHITE = 1;
/** The third ink, which is yellow on some three-colour glass. */
export const RED = 2;
export const YELLOW = 3;
export const GREEN = 4;
export const BLUE = 5;
export const ORANGE = 6;
export const DARK_GREY = 7;
export const LIGHT_GREY = 8;
export const SHADE_NAMES = [
  'black',
  'white',
  'red',
  'yellow',
  'green',
  'blue',
  'orange',
  'dark-grey',
  'light-grey',
];

/** In place of a shade: the pixel is not driven, and stays as it is. */
export const KEEP = 0xff;

/** The shade that a refresh gives to each pixel value in RAM. */
export type Effects = readonly number[];

export function isGrey(shade: number): boolean {
  return shade === DARK_GREY || shade === LIGHT_GREY;
}
