import { clamp } from '../../core/srgb.js';
import type { Point } from '../events.js';

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
export const MAGNIFY_KEYS: Partial<Record<string, number>> = { '+': 1.25, '=': 1.25, '-': 0.8 };
const KEY_STEP = 0.02;
const SHIFT_KEY_STEP = 0.1;

/** The move that an arrow key asks for, as a share of the whole range. */
export function arrowStep(event: KeyboardEvent): Point | undefined {
  const arrow = ARROWS[event.key];
  if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const step = event.shiftKey ? SHIFT_KEY_STEP : KEY_STEP;
  return { x: arrow.x * step, y: arrow.y * step };
}

/** How much a turn of the wheel magnifies. A pinch on a trackpad comes as small turns with Ctrl. */
export function wheelFactor({ deltaY, deltaMode, ctrlKey }: WheelEvent): number {
  const pixels = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY : deltaY * 33;
  return 2 ** clamp(-pixels / (ctrlKey ? 70 : 400), -0.5, 0.5);
}

/** The distance between two fingers, or 0 for any other number of them. */
export function fingerSpread({ touches }: TouchEvent): number {
  const [a, b] = touches;
  return a && b && touches.length === 2
    ? Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)
    : 0;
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
