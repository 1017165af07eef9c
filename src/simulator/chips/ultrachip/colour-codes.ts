import {
  BLACK,
  BLUE,
  DARK_GREY,
  GREEN,
  KEEP,
  LIGHT_GREY,
  ORANGE,
  RED,
  WHITE,
  YELLOW,
  type Effects,
} from '../../glass/shades.js';

/** The shade of each pixel code, which depends on the waveforms that go with the glass. */
export function colourCodes(inks: number): Effects {
  if (inks <= 3) return [BLACK, DARK_GREY, LIGHT_GREY, WHITE, RED, RED, RED, RED];
  if (inks === 4) return [BLACK, WHITE, YELLOW, RED];
  if (inks <= 6) return [BLACK, WHITE, YELLOW, RED, KEEP, BLUE, GREEN, KEEP];
  return [BLACK, WHITE, GREEN, BLUE, RED, YELLOW, ORANGE, WHITE];
}

/** Repeats codes over a whole nibble, whose top bit is ignored. */
export function perNibble(codes: Effects): Effects {
  return [...codes, ...codes];
}
