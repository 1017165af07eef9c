import type { Rect } from 'epaper-panel';
import { newCanvas, type Pen } from './canvas.js';

const LINE_HEIGHT = 1.2;
const SMALLEST_SIZE = 9;
const SOLID_FROM_ALPHA = 128;
const STROKE_FROM_ALPHA = 56;
/** Where regular strokes get narrower than a pixel. */
const THIN_BELOW_SIZE = 15;

interface Style {
  readonly color: string;
  readonly bold?: boolean;
  readonly maxSize?: number;
}

function wrap(pen: Pen, pieces: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const piece of pieces) {
    if (line && pen.measureText((line + piece).trim()).width > width) {
      lines.push(line.trim());
      line = '';
    }
    line += piece;
  }
  return [...lines, line.trim()];
}

/** Sets the largest font at which the text fits. Words are split only as a last resort. */
function typeset(pen: Pen, text: string, { bold, maxSize = Infinity }: Style) {
  const { width, height } = pen.canvas;
  const words = text.split(/(?<=\s)|(?=\p{Script=Han})/u);
  let size = Math.max(SMALLEST_SIZE, Math.floor(Math.min(maxSize, height / LINE_HEIGHT)));
  for (; size >= SMALLEST_SIZE; size = Math.floor(size * 0.96)) {
    pen.font = `${bold ? 700 : 500} ${size}px system-ui, sans-serif`;
    const lines = wrap(pen, words, width);
    const fits = lines.every((line) => pen.measureText(line).width <= width);
    if (fits && lines.length * size * LINE_HEIGHT <= height) return { lines, size };
  }
  const room = Math.max(1, Math.floor(height / (SMALLEST_SIZE * LINE_HEIGHT)));
  const lines = wrap(pen, Array.from(text), width - SMALLEST_SIZE);
  const kept = lines.slice(0, room).join('\n') + (lines.length > room ? '…' : '');
  return { lines: kept.split('\n'), size: SMALLEST_SIZE };
}

/** Makes each pixel opaque or clear. A thin stroke that straddles two pixels keeps the stronger. */
function harden({ data, width }: ImageData, thin: boolean): void {
  const soft = data.slice();
  const isCrest = (at: number, step: number) => {
    const [before, here, after] = [soft[at - step] ?? 0, soft[at] ?? 0, soft[at + step] ?? 0];
    return thin && here >= STROKE_FROM_ALPHA && here > before && here >= after;
  };
  for (let at = 3; at < data.length; at += 4) {
    const solid = (soft[at] ?? 0) >= SOLID_FROM_ALPHA || isCrest(at, 4) || isCrest(at, 4 * width);
    data[at] = solid ? 255 : 0;
  }
}

/** Centres text in a box with no grey edges, which a panel could only show as stray dots. */
export function drawText(target: Pen, text: string, box: Rect, style: Style): void {
  const [width, height] = [Math.floor(box.width), Math.floor(box.height)];
  if (width < 1 || height < 1) return;
  const pen = newCanvas(width, height);
  const { lines, size } = typeset(pen, text.trim(), style);
  const top = (height - lines.length * size * LINE_HEIGHT) / 2;
  lines.forEach((line, index) => {
    const left = (width - pen.measureText(line).width) / 2;
    pen.fillText(line, Math.round(left), Math.round(top + (index * LINE_HEIGHT + 0.95) * size));
  });

  const pixels = pen.getImageData(0, 0, width, height);
  harden(pixels, !style.bold && size < THIN_BELOW_SIZE);
  pen.putImageData(pixels, 0, 0);
  pen.globalCompositeOperation = 'source-in';
  pen.fillStyle = style.color;
  pen.fillRect(0, 0, width, height);
  target.drawImage(pen.canvas, Math.round(box.x), Math.round(box.y));
}
