import { createHash } from 'node:crypto';
import { PNG } from 'pngjs';
import { glassInks, press, previewInks } from './user.js';
import { saved } from './visit.js';

export function png(width, height, colorAt) {
  const image = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) {
    image.data.set([...colorAt(at % width, Math.floor(at / width)), 255], at * 4);
  }
  return PNG.sync.write(image);
}
export const RAMP = png(300, 300, (x, y) => [(x * 255) / 300, (y * 255) / 300, 90]);

/** Compares by digest, since a failing comparison of two whole pictures takes minutes to print. */
export const digest = ({ width, height, inks }) =>
  `${width}x${height} ${createHash('sha1').update(inks).digest('hex')}`;
export const preview = async (page) => digest(await previewInks(page));
export const glass = async (page) => digest(await glassInks(page));

/** Saves a file from the export dialog, after picking these of its choices. */
export async function exported(page, label, ...choices) {
  await press(page, 'Export…');
  for (const name of choices) await page.getByRole('radio', { name, exact: true }).check();
  const file = await saved(page, label);
  await press(page, 'Close');
  return file;
}

export const exportedPng = async (page, ...choices) =>
  PNG.sync.read((await exported(page, 'PNG', ...choices)).bytes);
