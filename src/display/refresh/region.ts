// Where a region lies on the glass, when it is given as the viewer sees the panel.
import { quoted } from '../../core/arguments.js';
import { EpaperError } from '../../core/errors.js';
import type { InkImage, Rect } from '../../core/image.js';
import type { Rotation } from '../../picture/options.js';
import { turnRect, turnSize, uprightSteps, type Size } from '../../picture/resize/orientation.js';
import type { ShowOptions } from '../options.js';

const ROTATIONS: readonly unknown[] = [0, 90, 180, 270];

function refuse(message: string): never {
  throw new EpaperError('bad-argument', message);
}

function known(rotation: Rotation | undefined): Rotation {
  if (rotation !== undefined && ROTATIONS.includes(rotation)) return rotation;
  return refuse(
    'An upright region needs to know which way is up. Show a whole picture first, or pass rotate: 0, 90, 180 or 270.',
  );
}

/** Which way is up: as the last picture for the whole glass was turned. */
export class Orientation {
  #rotation: Rotation | undefined | Promise<Rotation | undefined>;

  /** A picture that is still being prepared counts already, unless that fails. */
  follow(rotation: Rotation | Promise<Rotation>): void {
    if (typeof rotation === 'number') {
      this.#rotation = rotation;
      return;
    }
    const before = this.#rotation;
    const pending = rotation.catch(() => before);
    this.#rotation = pending;
    void pending.then((settled) => this.#rotation === pending && (this.#rotation = settled));
  }

  /** How far the coordinates of this call's region are turned on their way to the glass. */
  turnFor({ region, coordinates, rotate }: ShowOptions): Rotation | Promise<Rotation> {
    const given: unknown = coordinates ?? 'native';
    if (given !== 'native' && given !== 'upright') {
      refuse(`options.coordinates cannot be ${quoted(given)}. Use "native" or "upright".`);
    }
    if (!region || given === 'native') return 0;
    const rotation = (rotate ?? 'auto') === 'auto' ? this.#rotation : (rotate as Rotation);
    return rotation instanceof Promise ? rotation.then(known) : known(rotation);
  }
}

/** Takes the fields by name, since those of a `DOMRect` are not its own. */
export function nativeRegion({ x, y, width, height }: Rect, glass: Size, rotation: Rotation): Rect {
  const frame = turnSize(glass, rotation);
  const whole = [x, y, width, height].every(Number.isInteger) && width > 0 && height > 0;
  const inside = x >= 0 && y >= 0 && x + width <= frame.width && y + height <= frame.height;
  if (whole && inside) return turnRect({ x, y, width, height }, frame, rotation);
  return refuse(
    `The region ${width}×${height} at (${x}, ${y}) does not lie on the ${frame.width}×${frame.height} glass. Give x, y, width and height in whole ${rotation ? 'upright' : 'native'} pixels.`,
  );
}

/** An upright image for the region, as the glass holds it. Any other image is returned as it is. */
export function turned(image: InkImage, region: Size, rotation: Rotation): InkImage {
  const { width, height } = turnSize(region, rotation);
  const length = (image.inks as Partial<Uint8Array> | null)?.length;
  const isUpright = image.width === width && image.height === height && length === width * height;
  if (!rotation || !isUpright) return image;
  const { origin, right, below } = uprightSteps(region, rotation);
  const inks = new Uint8Array(length);
  image.inks.forEach((ink, at) => {
    inks[origin + (at % width) * right + Math.floor(at / width) * below] = ink;
  });
  return { ...image, width: region.width, height: region.height, inks };
}
