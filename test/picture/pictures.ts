import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';

/** The reference photographs, scikit-image's samples, are not part of the repository. */
export const PICTURES =
  process.env.EPAPER_PICTURES ??
  fileURLToPath(new URL('../../../shared/pictures', import.meta.url));

export const hasPictures = existsSync(PICTURES);

export const readPng = (path) => PNG.sync.read(readFileSync(path));

export function readPhotographs(folder = PICTURES) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.png'));
  return names.map((name) => readPng(join(folder, name)));
}
