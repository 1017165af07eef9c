// Builds the package into dist/: modules with types, the script-tag bundle and the manifest.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildBundle } from './bundle.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const { resolve } = createRequire(import.meta.url);

function runTool(script, ...args) {
  execFileSync(process.execPath, [resolve(script), ...args], { cwd: root, stdio: 'inherit' });
}

rmSync(`${root}dist`, { recursive: true, force: true });
// This runs on every install, so checking is left to `npm run typecheck`.
runTool('typescript/bin/tsc', '--project', 'tsconfig.build.json', '--noCheck');
await buildBundle(`${root}dist/bundle`);
runTool(
  '@custom-elements-manifest/analyzer/cem.js',
  ...['analyze', '--quiet', '--config', 'scripts/manifest.config.js'],
);
