export type Pen = CanvasRenderingContext2D;

export function newCanvas(width: number, height: number): Pen {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (!pen) throw new Error('The browser gave no canvas to draw on. Reload the page.');
  return pen;
}
