import type { Palette, Panel, PrepareOptions, Rotation } from 'epaper-panel';
import type { Settings } from '../settings.js';

/** A card is drawn in ink colours at the panel's size, so there is nothing to adjust. */
const AS_DRAWN = {
  fit: undefined,
  crop: undefined,
  magnify: undefined,
  margin: undefined,
  background: undefined,
  tone: undefined,
  dither: 'none',
  brightness: undefined,
  contrast: undefined,
  saturation: undefined,
  sharpen: undefined,
  invert: undefined,
  mirror: undefined,
} as const;

/** Whether the page draws the picture itself, as against taking it from a file or an address. */
export const isCard = ({ kind }: Settings) => kind !== 'photo' && kind !== 'url';

export const widestMargin = ({ width, height }: Panel) => Math.floor(Math.min(width, height) / 4);

/** Cards lie on their long side unless the user turns them. */
export function cardRotation({ rotate }: Settings, { width, height }: Panel): Rotation {
  if (rotate !== 'auto') return rotate;
  return width < height ? 90 : 0;
}

/** The settings as `prepare` takes them. One that was chosen for another panel gives way. */
export function pictureOptions(settings: Settings, panel: Panel, inks: Palette): PrepareOptions {
  if (isCard(settings)) return { ...AS_DRAWN, rotate: cardRotation(settings, panel) };
  const { fit, magnify, rotate, mirror, background } = settings;
  const { tone, dither, brightness, contrast, saturation, sharpen, invert } = settings;
  const hasBackground = background === 'blur' || inks.some(({ name }) => name === background);
  return {
    ...{ fit, magnify, rotate, mirror, dither, brightness, contrast, saturation, sharpen, invert },
    crop: { x: settings.cropX, y: settings.cropY },
    margin: Math.min(Math.round(settings.margin), widestMargin(panel)),
    background: hasBackground ? background : 'white',
    tone: tone === 'auto' ? undefined : tone,
  };
}
