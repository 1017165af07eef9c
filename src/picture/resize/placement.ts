import type { Rect } from '../../core/image.js';
import type { LayoutOptions, Rotation } from '../options.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Placement {
  readonly rotation: Rotation;
  readonly mirror: boolean;
  /** The panel, turned so that the picture is upright on it. */
  readonly frame: Size;
  /** Where the whole picture lies in the frame, before any mirroring. It may overhang. */
  readonly box: Rect;
  readonly overhang: { readonly x: number; readonly y: number };
}

export function place(picture: Size, panel: Size, options: LayoutOptions): Placement {
  const { fit = 'contain', crop = { x: 0.5, y: 0.5 }, rotate = 'auto', mirror = false } = options;
  const upright = { width: panel.width, height: panel.height };
  const turned = { width: panel.height, height: panel.width };
  const fills = (frame: Size) =>
    fit === 'native'
      ? Math.min(frame.width, picture.width) * Math.min(frame.height, picture.height)
      : Math.min(frame.width / picture.width, frame.height / picture.height);
  const rotation = rotate === 'auto' ? (fills(turned) > fills(upright) ? 90 : 0) : rotate;
  const frame = rotation % 180 ? turned : upright;

  const ratios = [frame.width / picture.width, frame.height / picture.height];
  const scale = fit === 'native' ? 1 : fit === 'cover' ? Math.max(...ratios) : Math.min(...ratios);
  const side = (axis: keyof Size) =>
    fit === 'stretch' ? frame[axis] : Math.max(1, Math.round(picture[axis] * scale));
  const offset = (spare: number, kept: number) => Math.round(spare * (spare < 0 ? kept : 0.5));
  const [width, height] = [side('width'), side('height')];
  const x = offset(frame.width - width, mirror ? 1 - crop.x : crop.x);
  const y = offset(frame.height - height, crop.y);
  const overhang = { x: Math.max(0, width - frame.width), y: Math.max(0, height - frame.height) };
  return { rotation, mirror, frame, box: { x, y, width, height }, overhang };
}
