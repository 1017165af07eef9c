import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { findProgram } from '../../scripts/system.js';

export const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const sourcesIn = (folder: string) =>
  readdirSync(fromRoot(folder))
    .filter((name) => name.endsWith('.c'))
    .map((name) => fromRoot(`${folder}/${name}`));

/** Skips the test, naming the program, on a machine that lacks one. */
export function need(skip: (note: string) => void, ...programs: string[]) {
  const missing = programs.find((program) => !findProgram(program));
  if (missing) skip(`${missing} is not installed`);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'epaper-firmware-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
