import { EpaperError } from '../../core/errors.js';
import type { Rect } from '../../core/image.js';
import type { LayoutOptions, Margin, Rotation, Sides } from '../options.js';
import { turnRect, turnSize, type Size } from './orientation.js';

export type { Size };

export interface Placement {
  readonly rotation: Rotation;
  readonly mirror: boolean;
  readonly magnify: number;
  /** The panel, turned so that the picture is upright on it. */
  readonly frame: Size;
  /** Where the whole picture lies in the frame, before any mirroring. It may overhang. */
  readonly box: Rect;
  /** The size that `box` would have without `magnify`. */
  readonly base: Size;
  /** The part of the panel that shows the picture, in the panel's native orientation. */
  readonly area: Rect;
  readonly overhang: { readonly x: number; readonly y: number };
}

function sidesOf(margin: Margin): Sides {
  if (typeof margin === 'number') return sidesOf([margin, margin, margin, margin]);
  if (!('length' in margin)) return margin;
  const [top, right, bottom, left] = margin;
  return { top, right, bottom, left };
}

/** What the margin leaves of the turned panel, before any mirroring. It may be empty. */
export function roomOn(panel: Size, rotation: Rotation, options: LayoutOptions): Rect {
  const { top = 0, right = 0, bottom = 0, left = 0 } = sidesOf(options.margin ?? 0);
  const { width, height } = turnSize(panel, rotation);
  return {
    x: options.mirror ? right : left,
    y: top,
    width: Math.max(0, width - left - right),
    height: Math.max(0, height - top - bottom),
  };
}

function chooseRotation(picture: Size, panel: Size, options: LayoutOptions): Rotation {
  const { fit, rotate = 'auto' } = options;
  if (rotate !== 'auto') return rotate;
  const fills = (rotation: Rotation) => {
    const { width, height } = roomOn(panel, rotation, options);
    return fit === 'native'
      ? Math.min(width, picture.width) * Math.min(height, picture.height)
      : Math.min(width / picture.width, height / picture.height);
  };
  return fills(90) > fills(0) ? 90 : 0;
}

export function place(picture: Size, panel: Size, options: LayoutOptions): Placement {
  const { fit = 'contain', crop = { x: 0.5, y: 0.5 }, magnify = 1, mirror = false } = options;
  const rotation = chooseRotation(picture, panel, options);
  const frame = turnSize(panel, rotation);
  const room = roomOn(panel, rotation, options);
  if (!room.width || !room.height) {
    throw new EpaperError(
      'bad-argument',
      `"margin" leaves no room for the picture in ${frame.width}×${frame.height} pixels. Make it smaller.`,
    );
  }

  const ratios = [room.width / picture.width, room.height / picture.height];
  const scale = fit === 'native' ? 1 : fit === 'cover' ? Math.max(...ratios) : Math.min(...ratios);
  const side = (axis: keyof Size, times: number) =>
    Math.max(1, Math.round(times * (fit === 'stretch' ? room[axis] : picture[axis] * scale)));
  const offset = (spare: number, kept: number) => Math.round(spare * (spare < 0 ? kept : 0.5));
  const [width, height] = [side('width', magnify), side('height', magnify)];
  const x = room.x + offset(room.width - width, mirror ? 1 - crop.x : crop.x);
  const y = room.y + offset(room.height - height, crop.y);

  const shown = { width: Math.min(width, room.width), height: Math.min(height, room.height) };
  const left = Math.max(x, room.x);
  const corner = { x: mirror ? frame.width - left - shown.width : left, y: Math.max(y, room.y) };
  return {
    rotation,
    mirror,
    magnify,
    frame,
    box: { x, y, width, height },
    base: { width: side('width', 1), height: side('height', 1) },
    area: turnRect({ ...corner, ...shown }, frame, rotation),
    overhang: { x: width - shown.width, y: height - shown.height },
  };
}
