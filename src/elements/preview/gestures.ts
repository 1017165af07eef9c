import type { Point } from '../events.js';

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const KEY_STEP = 0.02;
const SHIFT_KEY_STEP = 0.1;

/** The move that an arrow key asks for, as a share of the whole range. */
export function arrowStep(event: KeyboardEvent): Point | undefined {
  const arrow = ARROWS[event.key];
  if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const step = event.shiftKey ? SHIFT_KEY_STEP : KEY_STEP;
  return { x: arrow.x * step, y: arrow.y * step };
}

/** Reports how far the pointer has moved since it went down, until it is lifted. */
export function followDrag(down: PointerEvent, onMove: (moved: Point) => void): void {
  if (down.button !== 0) return;
  const target = down.currentTarget as HTMLElement;
  const dragging = new AbortController();
  const options = { signal: dragging.signal };
  const report = (move: PointerEvent): void => {
    if (move.pointerId !== down.pointerId) return;
    onMove({ x: move.clientX - down.clientX, y: move.clientY - down.clientY });
  };
  target.setPointerCapture(down.pointerId);
  target.addEventListener('pointermove', report, options);
  target.addEventListener('lostpointercapture', () => dragging.abort(), options);
}
