import type { EpaperError } from '../core/errors.js';
import type { InkImage, Panel, Pixels, Progress, Rotation, ShowResult } from '../index.js';

/** `lost` follows an unplug. It lasts until `connect()` or `disconnect()`. */
export type Connection = 'simulated' | 'connecting' | 'connected' | 'lost';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface GlassDetail {
  /** In the panel's native orientation. */
  readonly image: InkImage;
  /** How far the picture was turned to lie on the panel. */
  readonly rotation: Rotation;
}

export interface PreviewDetail extends GlassDetail {
  /** The picture fitted to the panel, before dithering. */
  readonly original: Pixels;
  readonly panel: Panel;
}

export interface ProgressDetail {
  readonly stage: Progress['stage'];
  /** How far the stage has come, from 0 to 1. */
  readonly fraction?: number | undefined;
  /** While refreshing: the time left of the longest refresh reported for the panel. */
  readonly remainingMs?: number | undefined;
  readonly simulated: boolean;
}

export interface DoneDetail extends ShowResult {
  readonly simulated: boolean;
}

export interface EpaperEventMap {
  'epaper-preview': CustomEvent<PreviewDetail>;
  'epaper-progress': CustomEvent<ProgressDetail>;
  'epaper-done': CustomEvent<DoneDetail>;
  'epaper-error': CustomEvent<{ readonly error: EpaperError }>;
  'epaper-connection': CustomEvent<{ readonly connection: Connection }>;
  'epaper-glass': CustomEvent<GlassDetail>;
  'epaper-file': CustomEvent<{ readonly file: File; readonly files: readonly File[] }>;
  'epaper-crop': CustomEvent<Point>;
  'epaper-magnify': CustomEvent<{ readonly magnify: number }>;
  'epaper-warning': CustomEvent<{ readonly message: string }>;
}

/** Fires an event that leaves the shadow root. False means that a listener cancelled it. */
export function emit<Type extends keyof EpaperEventMap>(
  target: EventTarget,
  type: Type,
  detail: EpaperEventMap[Type]['detail'],
): boolean {
  const cancelable = type === 'epaper-file' || type === 'epaper-warning';
  const event = new CustomEvent(type, { detail, bubbles: true, composed: true, cancelable });
  return target.dispatchEvent(event);
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into the DOM's map
  interface GlobalEventHandlersEventMap extends EpaperEventMap {}
}
