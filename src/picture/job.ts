import { isInkImage, type InkImage } from '../core/image.js';
import type { Panel } from '../core/panel.js';
import { checkOptions, checkPanel } from './check.js';
import type { load } from './decode/load.js';
import type { Picture, PrepareOptions } from './options.js';
import type { Job } from './pipeline.js';
import { place } from './resize/placement.js';
import { drawSvg } from './decode/svg.js';

export type Settings = Pick<Job, 'panel' | 'palette' | 'options'>;
export type Loaded = Awaited<ReturnType<typeof load>>;

/** Checks a call's arguments, before any work is done. */
export function settingsFor(
  picture: Picture | InkImage,
  panel: Panel,
  given: PrepareOptions,
): Settings {
  let options = checkOptions(given);
  const palette = checkPanel(panel, given);
  const { width, height } = panel;
  // Inks that fit the panel are finished, and `auto` is the method that leaves them so.
  if (isInkImage(picture) && picture.width === width && picture.height === height) {
    options = { ...options, dither: 'auto' };
  }
  return { panel: { width, height }, palette, options };
}

const sourceIds = new WeakMap<object, number>();
let lastId = 0;

export function createJob(loaded: Loaded, settings: Settings): Job {
  if (!('image' in loaded)) {
    const sourceId = sourceIds.get(loaded) ?? ++lastId;
    sourceIds.set(loaded, sourceId);
    return { ...settings, source: loaded, sourceId };
  }
  // Workers cannot draw SVG, so it is fitted here and only turned there.
  const { panel, options } = settings;
  const { rotate = 0 } = options;
  const sideways = rotate === 90 || rotate === 270;
  const size = loaded.size ?? (sideways ? { width: panel.height, height: panel.width } : panel);
  const placement = place(size, panel, options);
  const { data, width, height } = drawSvg(loaded, placement);
  return {
    ...settings,
    source: { data, width, height },
    sourceId: ++lastId,
    options: { ...options, fit: 'native', rotate: placement.rotation },
    fitted: placement,
  };
}
