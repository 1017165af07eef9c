import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

/** A program's full path, or undefined when it is not installed. */
export function findProgram(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => resolve(folder, name)).find((path) => existsSync(path));
}
