import type { Rect } from 'epaper-panel';
import { newCanvas, type Pen } from './canvas.js';

const LINE_HEIGHT = 1.2;
const SMALLEST_SIZE = 9;
/** A little under half, so that thin strokes survive. */
const SOLID_FROM_ALPHA = 112;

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
  for (let alpha = 3; alpha < pixels.data.length; alpha += 4) {
    pixels.data[alpha] = (pixels.data[alpha] ?? 0) >= SOLID_FROM_ALPHA ? 255 : 0;
  }
  pen.putImageData(pixels, 0, 0);
  pen.globalCompositeOperation = 'source-in';
  pen.fillStyle = style.color;
  pen.fillRect(0, 0, width, height);
  target.drawImage(pen.canvas, Math.round(box.x), Math.round(box.y));
}
