import { execFileSync } from 'node:child_process';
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

/** Debian 12's. Another compiler makes other bytes from the same source. */
const COMPILER_VERSION = '12.2.1';
export const REBUILD = 'run "node scripts/build-firmware.js" and commit the result';

export function needCompiler(skip: (note: string) => void) {
  need(skip, 'arm-none-eabi-gcc', 'cmake', 'ninja', 'python3');
  const version = execFileSync('arm-none-eabi-gcc', ['-dumpversion'], { encoding: 'utf8' }).trim();
  if (version !== COMPILER_VERSION)
    skip(`the UF2 is built by GCC ${COMPILER_VERSION}, not ${version}`);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'epaper-firmware-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
