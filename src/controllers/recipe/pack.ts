import type { InkImage } from '../../core/image.js';
import type { Layout } from './layout.js';

/** Packs one code a pixel, leftmost in the high bits. A row must fill whole bytes. */
export function packPlane(
  { width, height, inks }: InkImage,
  { columns, rows }: Layout,
  codes: readonly number[],
  bits: number,
  padCode: number,
): Uint8Array {
  const bytes = new Uint8Array((rows.length * columns.length * bits) / 8);
  const codeOf = Uint8Array.from(codes);
  const xs = Int32Array.from(columns, (x) => (x < width ? x : -1));
  const perByte = 8 / bits;
  let written = 0;
  for (const y of rows) {
    const inside = y >= 0 && y < height;
    const start = y * width;
    for (let column = 0; column < xs.length;) {
      let byte = 0;
      for (const end = column + perByte; column < end; column++) {
        const x = xs[column] ?? -1;
        byte = (byte << bits) | (inside && x >= 0 ? (codeOf[inks[start + x] ?? 0] ?? 0) : padCode);
      }
      bytes[written++] = byte;
    }
  }
  return bytes;
}
