import type { InkImage } from '../../core/image.js';
import { checkedPanel, paletteFor, solidImage, type Mode, type Panel } from '../../core/panel.js';
import { resolvePanel } from '../../panels/panel-or-id.js';

/** Each character, then its 3×5 pixels: an octal digit a row from the top, the left pixel high. */
const FONT = `
  A25755 B65656 C34443 D65556 E74647 F74644 G34553 H55755 I72227 J11152 K55655 L44447 M57755
  N65555 O25552 P65644 Q25563 R65655 S34216 T72222 U55557 V55552 W55775 X55255 Y55222 Z71247
  075557 126227 271747 371317 455711 574717 674757 771111 875757 975717 -00700 ×05250`;
const GLYPHS = new Map(FONT.split(/\s+/).map((glyph) => [glyph[0], glyph.slice(1)]));
const GLYPH_HEIGHT = 5;
const GLYPH_ADVANCE = 4;

/** The pixels that spell `text` in capitals, as [x, y]. Other characters leave a gap. */
function* letter(text: string): Generator<readonly [number, number]> {
  for (const [place, character] of Array.from(text.toUpperCase()).entries()) {
    for (const [y, digit] of Array.from(GLYPHS.get(character) ?? '').entries()) {
      for (let x = 0; x < 3; x++) {
        if (Number(digit) & (4 >> x)) yield [place * GLYPH_ADVANCE + x, y];
      }
    }
  }
}

/**
 * A frame on the outermost pixels, a wedge in the top left corner, and a labelled bar of each ink:
 * a shift, a mirror, a swapped ink or a wrong size is plain at a glance.
 */
export function testCard(panelOrId: Panel | string, mode?: Mode | 'auto'): InkImage {
  const panel = checkedPanel(resolvePanel(panelOrId));
  const { width, height } = panel;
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
