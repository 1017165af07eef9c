import type { Panel } from '../../src/core/panel.js';

/** Noise in all of a panel's inks, so that a lost or repeated byte shows. */
export function noise({ width, height, palette }: Panel, seed = 1) {
  const inks = new Uint8Array(width * height).map(() => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed % palette.length;
  });
  return { width, height, inks };
}
