// Installs this package into one of the examples, as a user's project would have it, and starts it.
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { ensureNpmPackages, fail, ROOT, run } from './setup.js';

const [name, ...rest] = process.argv.slice(2);
const names = readdirSync(`${ROOT}examples`);
if (!names.includes(name)) fail(`Name an example: npm run example ${names.join(' | ')}`);

ensureNpmPackages();
const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
const tarball = `${ROOT}.cache/epaper-panel-${version}.tgz`;
const inExample = ['--prefix', `examples/${name}`];
const untracked = ['--no-save', '--no-package-lock', '--no-audit', '--no-fund'];
mkdirSync(`${ROOT}.cache`, { recursive: true });
const isInstalled =
  run('npm', ['pack', '--silent', '--pack-destination', '.cache']) &&
  run('npm', ['install', ...inExample, ...untracked, tarball]);
if (!isInstalled) fail('The example could not be installed. The reason is above.');

// The example runs in its own folder, so files named on the command line get their whole path.
const typedIn = process.env.INIT_CWD ?? '.';
const args = rest.map((word) =>
  existsSync(resolve(typedIn, word)) ? resolve(typedIn, word) : word,
);
process.exitCode = run('npm', ['start', '--silent', ...inExample, '--', ...args]) ? 0 : 1;
