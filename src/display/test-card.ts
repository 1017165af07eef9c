import type { InkImage } from '../core/image.js';
import { checkedPanel, paletteFor, solidImage, type Mode, type Panel } from '../core/panel.js';
import { GLYPH_ADVANCE, GLYPH_HEIGHT, letter } from './lettering.js';

/**
 * A frame on the outermost pixels, a wedge in the top left corner, and a labelled bar of each ink:
 * a shift, a mirror, a swapped ink or a wrong size is plain at a glance.
 */
export function testCard(panel: Panel, mode?: Mode | 'auto'): InkImage {
  const { width, height } = checkedPanel(panel);
  const palette = paletteFor(panel, mode);
  const image = solidImage(panel, 'white', palette);
  const black = palette.findIndex(({ name }) => name === 'black');

  const box = (left: number, top: number, across: number, down: number, ink = black) => {
    const right = Math.min(width, left + across);
    for (let y = Math.max(0, top); y < Math.min(height, top + down); y++) {
      image.inks.fill(ink, y * width + Math.max(0, left), y * width + Math.max(0, right));
    }
  };
  const frame = (left: number, top: number, across: number, down: number) => {
    box(left, top, across, 1);
    box(left, top + down - 1, across, 1);
    box(left, top, 1, down);
    box(left + across - 1, top, 1, down);
  };

  const labels = palette.map(({ name }) => name);
  const columns = GLYPH_ADVANCE * Math.max(8, ...labels.map(({ length }) => length));
  const rows = (GLYPH_HEIGHT + 3) * (palette.length + 3);
  const scale = Math.max(1, Math.floor(Math.min(width / (1.8 * columns), height / rows)));
  const write = (text: string, left: number, top: number) => {
    for (const [x, y] of letter(text)) box(left + x * scale, top + y * scale, scale, scale);
  };

  frame(0, 0, width, height);
  frame(3, 3, width - 6, height - 6);
  const margin = 6 + scale;
  const wedge = (2 * GLYPH_HEIGHT + 2) * scale;
  for (let y = 0; y < wedge; y++) box(margin, margin + y, wedge - y, 1);
  write('TOP LEFT', margin + wedge + 2 * scale, margin);
  write(`${width}×${height}`, margin + wedge + 2 * scale, margin + (GLYPH_HEIGHT + 2) * scale);

  const barsTop = margin + wedge + 3 * scale;
  const barsLeft = margin + columns * scale;
  const pitch = Math.floor((height - margin - barsTop + scale) / palette.length);
  labels.forEach((label, ink) => {
    const bar = [
      barsLeft,
      barsTop + ink * pitch,
      width - margin - barsLeft,
      pitch - scale,
    ] as const;
    write(label, margin, bar[1] + Math.floor((bar[3] - GLYPH_HEIGHT * scale) / 2));
    box(...bar, ink);
    frame(...bar);
  });
  return image;
}
