import type { Rect } from 'epaper-panel';
import { newCanvas, type Context2D } from './canvas.js';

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

function wrap(context: Context2D, pieces: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const piece of pieces) {
    if (line && context.measureText((line + piece).trim()).width > width) {
      lines.push(line.trim());
      line = '';
    }
    line += piece;
  }
  return [...lines, line.trim()];
}

/** Sets the largest font at which the text fits. Words are split only as a last resort. */
function typeset(context: Context2D, text: string, { bold, maxSize = Infinity }: Style) {
  const { width, height } = context.canvas;
  const words = text.split(/(?<=[^\S\u00a0])|(?=\p{Script=Han})/u);
  let size = Math.max(SMALLEST_SIZE, Math.floor(Math.min(maxSize, height / LINE_HEIGHT)));
  for (; size >= SMALLEST_SIZE; size = Math.floor(size * 0.96)) {
    context.font = `${bold ? 700 : 500} ${size}px system-ui, sans-serif`;
    const lines = wrap(context, words, width);
    const fits = lines.every((line) => context.measureText(line).width <= width);
    if (fits && lines.length * size * LINE_HEIGHT <= height) return { lines, size };
  }
  const room = Math.max(1, Math.floor(height / (SMALLEST_SIZE * LINE_HEIGHT)));
  const lines = wrap(context, Array.from(text), width - SMALLEST_SIZE);
  const kept = lines.slice(0, room).join('\n') + (lines.length > room ? '…' : '');
  return { lines: kept.split('\n'), size: SMALLEST_SIZE };
}

/** Makes each pixel opaque or clear. A thin stroke that straddles two pixels keeps the stronger. */
function threshold({ data, width }: ImageData, thin: boolean): void {
  const soft = data.slice();
  const isLocalMaximum = (at: number, step: number) => {
    const [before, here, after] = [soft[at - step] ?? 0, soft[at] ?? 0, soft[at + step] ?? 0];
    return thin && here >= STROKE_FROM_ALPHA && here > before && here >= after;
  };
  for (let at = 3; at < data.length; at += 4) {
    const solid =
      (soft[at] ?? 0) >= SOLID_FROM_ALPHA || isLocalMaximum(at, 4) || isLocalMaximum(at, 4 * width);
    data[at] = solid ? 255 : 0;
  }
}

/** Centres text in a box with no grey edges, which a panel could only show as stray dots. */
export function drawText(target: Context2D, text: string, box: Rect, style: Style): void {
  const [width, height] = [Math.floor(box.width), Math.floor(box.height)];
  if (width < 1 || height < 1) return;
  const context = newCanvas(width, height);
  const { lines, size } = typeset(context, text.trim(), style);
  const top = (height - lines.length * size * LINE_HEIGHT) / 2;
  lines.forEach((line, index) => {
    const left = (width - context.measureText(line).width) / 2;
    context.fillText(line, Math.round(left), Math.round(top + (index * LINE_HEIGHT + 0.95) * size));
  });

  const pixels = context.getImageData(0, 0, width, height);
  threshold(pixels, !style.bold && size < THIN_BELOW_SIZE);
  context.putImageData(pixels, 0, 0);
  context.globalCompositeOperation = 'source-in';
  context.fillStyle = style.color;
  context.fillRect(0, 0, width, height);
  target.drawImage(context.canvas, Math.round(box.x), Math.round(box.y));
}
