// Runs the benchmarks in test/bench: all of them, or those named as arguments.
import { readdirSync } from 'node:fs';
import { chromiumPath } from './chromium.js';
import { ensureNpmPackages, ensureSystemPackages, fail, ROOT, run } from './setup.js';

const all = readdirSync(`${ROOT}test/bench`)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replace(/\.ts$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) fail(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`);

ensureNpmPackages();
ensureSystemPackages({ chromium: chromiumPath });

const missed = chosen.filter((name) => {
  console.log(`\n## ${name}\n`);
  return !run('npx', ['tsx', `test/bench/${name}.ts`]);
});
if (missed.length > 0) fail(`Failed or missed a target: ${missed.join(', ')}.`);
