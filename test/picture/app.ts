// What the tests in Chromium call, as globals.
import { Display, Preparer, layOut, prepare } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import { inkShares, paint, panelOf, pixelAt, scenery } from './paint.js';
import { PALETTES } from './palettes.js';

Object.assign(globalThis, {
  Display,
  simulate,
  Preparer,
  layOut,
  prepare,
  inkShares,
  paint,
  pixelAt,
  scenery,
  panel: (width, height, palette = 'Six') => panelOf(width, height, PALETTES[palette]),
  failure: (promise) =>
    promise.then(
      () => 'no error',
      (error) => `${error.code}: ${error.message}`,
    ),

  /** The ink in the middle of each quarter of the prepared picture. */
  async quarters(picture, options) {
    const { inks, palette } = await prepare(picture, panelOf(64, 32, PALETTES.Six), {
      dither: 'none',
      rotate: 0,
      ...options,
    });
    return [8, 24].flatMap((y) => [16, 48].map((x) => palette[inks[64 * y + x]].name)).join(' ');
  },
});
