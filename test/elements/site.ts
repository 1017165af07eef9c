import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { buildBundle } from '../../scripts/bundle.js';

/** Builds the script-tag bundle once for a file of tests, and returns the folder to serve it from. */
export function useBundle() {
  const folder = mkdtempSync(join(tmpdir(), 'epaper-bundle-'));
  beforeAll(() => buildBundle(folder));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
