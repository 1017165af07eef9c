import { PNG } from 'pngjs';

export const BADGE_BLACK_PIXELS = 152 * 40;

/** A 152 × 296 picture: white, with a black bar at the top. */
export function badgePng() {
  const png = new PNG({ width: 152, height: 296 });
  png.data.fill(255).fill(Buffer.of(0, 0, 0, 255), 0, BADGE_BLACK_PIXELS * 4);
  return PNG.sync.write(png);
}
