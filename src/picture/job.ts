import { checkedFields } from '../core/arguments.js';
import { isInkImage, type InkImage } from '../core/image.js';
import type { Panel } from '../core/panel.js';
import { loadPanel } from '../panels/load.js';
import { checkChoice, checkOptions, checkPanel } from './check.js';
import type { load } from './decode/load.js';
import type { Picture, PrepareOptions } from './options.js';
import type { Job } from './pipeline.js';

export type Settings = Pick<Job, 'panel' | 'palette' | 'options'>;
export type Loaded = Awaited<ReturnType<typeof load>>;

/**
 * Checks a call's arguments, before any work is done. Only an id makes it wait, so that a canvas is
 * otherwise read during the call.
 */
export function settingsFor(
  picture: Picture | InkImage,
  panel: Panel | string,
  given: PrepareOptions,
): Settings | Promise<Settings> {
  if (typeof panel === 'string') {
    return loadPanel(panel).then((found) => settingsFor(picture, found, given));
  }
  let options = checkOptions(given);
  checkedFields('options', given, { decoder: 'function', onWarning: 'function' });
  const palette = checkPanel(panel, given);
  const { width, height } = panel;
  // Inks that fit the panel are finished, and `auto` is the method that leaves them so.
  if (isInkImage(picture) && picture.width === width && picture.height === height) {
    options = { ...options, dither: 'auto' };
  }
  // These two promise that a change in one place changes no ink elsewhere.
  const pointwise = options.dither === 'ordered' || options.dither === 'none';
  const tone = options.tone ?? (pointwise ? 'faithful' : 'auto');
  const { background } = given;
  checkChoice('background', background, [...palette.map((ink) => ink.name), 'blur']);
  const hasUserPalette = given.palette !== undefined;
  return {
    panel: { width, height },
    palette,
    options: { ...options, tone, background, hasUserPalette },
  };
}

const sourceIds = new WeakMap<object, number>();
let lastId = 0;

export function createJob(loaded: Loaded, settings: Settings): Job {
  if (!('draw' in loaded)) {
    const sourceId = sourceIds.get(loaded) ?? ++lastId;
    sourceIds.set(loaded, sourceId);
    return { ...settings, source: loaded, sourceId };
  }
  // Workers cannot draw SVG, so it is fitted here and only turned there.
  const { panel, options } = settings;
  const { pixels, placement } = loaded.draw(panel, options);
  const { data, width, height } = pixels;
  return {
    ...settings,
    source: { data, width, height },
    sourceId: ++lastId,
    options: { ...options, fit: 'native', rotate: placement.rotation, margin: 0, magnify: 1 },
    fitted: placement,
  };
}
