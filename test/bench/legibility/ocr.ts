// Reads lines of text back from inks with Tesseract.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SCALE = 3;
const BLUR = [1, 2, 3, 2, 1];

/** A box of an ink image as a PGM file: enlarged, slightly blurred, and dark on light. */
function toPgm({ width, inks, palette }, box) {
  const lights = palette.map(({ color: [r, g, b] }) => 0.2126 * r + 0.7152 * g + 0.0722 * b);
  const [columns, rows] = [box.width * SCALE, box.height * SCALE];
  const grid = (valueAt) =>
    new Float32Array(columns * rows).map((_, at) => valueAt(at % columns, (at / columns) | 0));
  const blurred = (valueAt, middle, length) =>
    BLUR.reduce((sum, weight, tap) => {
      return sum + weight * valueAt(Math.min(length - 1, Math.max(0, middle + tap - 2)));
    }, 0);
  const lightAt = (x, y) =>
    lights[inks[(box.y + ((y / SCALE) | 0)) * width + box.x + ((x / SCALE) | 0)]];
  const across = grid((x, y) => blurred((column) => lightAt(column, y), x, columns));
  const seen = grid((x, y) => blurred((row) => across[row * columns + x], y, rows));
  const sorted = seen.toSorted();
  const [low, background, high] = [sorted[0], sorted[sorted.length >> 1], sorted.at(-1)];
  const isNegative = background - low < high - background;
  const bytes = Uint8Array.from(
    seen,
    (light) => (255 * (isNegative ? high - light : light - low)) / (high - low || 1),
  );
  return Buffer.concat([Buffer.from(`P5 ${columns} ${rows} 255\n`), bytes]);
}

/** For each `{ box, text }` of `lines`, the share of its words that are read exactly. */
export function readBack(image, lines) {
  const folder = mkdtempSync(join(tmpdir(), 'epaper-ocr-'));
  try {
    const files = lines.map((_, index) => join(folder, `${index}.pgm`));
    lines.forEach(({ box }, index) => writeFileSync(files[index], toPgm(image, box)));
    // One process for all, since starting one takes longer than reading a line.
    writeFileSync(join(folder, 'list'), files.join('\n'));
    const pages = execFileSync('tesseract', [join(folder, 'list'), 'stdout', '--psm', '7'], {
      env: { ...process.env, OMP_THREAD_LIMIT: '1' },
      stdio: ['ignore', 'pipe', 'ignore'],
      encoding: 'utf8',
    }).split('\f');
    return lines.map(({ text }, index) => {
      const [read, words] = [pages[index].split(/\s+/), text.split(' ')];
      return words.filter((word) => read.includes(word)).length / words.length;
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
