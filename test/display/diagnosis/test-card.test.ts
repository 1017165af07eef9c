import { expect, it } from 'vitest';
import { panels, paletteFor, testCard } from '../../../src/index.js';

it('has all four edges, no symmetry, and a bar of each ink, on every panel', () => {
  for (const panel of panels) {
    for (const mode of panel.greyPalette ? ['full', 'grey4'] : ['full']) {
      const { width, height, inks } = testCard(panel, mode);
      const palette = paletteFor(panel, mode);
      const at = (x, y) => palette[inks[y * width + x]].name;
      const across = (y) => Array.from({ length: width }, (_, x) => at(x, y));
      const down = (x) => Array.from({ length: height }, (_, y) => at(x, y));

      const edges = [across(0), across(height - 1), down(0), down(width - 1)];
      expect(new Set(edges.flat()), panel.id).toEqual(new Set(['black']));
      expect(at(1, 1)).toBe('white');
      const rows = Array.from({ length: height }, (_, y) =>
        inks.subarray(y * width, (y + 1) * width),
      );
      expect(rows.some((row) => row.some((ink, x) => ink !== row[width - 1 - x]))).toBe(true);
      expect(rows.some((row, y) => row.some((ink, x) => ink !== rows[height - 1 - y][x]))).toBe(
        true,
      );
      expect(new Set(down(Math.floor(width * 0.85))).size, panel.id).toBe(palette.length);
    }
  }
});
