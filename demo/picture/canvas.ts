export type Context2D = CanvasRenderingContext2D;

export function newCanvas(width: number, height: number): Context2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser gave no canvas to draw on. Reload the page.');
  return context;
}
