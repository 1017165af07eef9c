import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findProgram } from './system.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a program in the project's root, with its output shown. True if it succeeded. */
export function run(program, args, env = {}) {
  // On Windows npm and npx are scripts, which only a shell can start.
  const shell = process.platform === 'win32';
  const options = { cwd: ROOT, stdio: 'inherit', shell, env: { ...process.env, ...env } };
  return spawnSync(program, args, options).status === 0;
}

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** Installs the npm packages, unless those of the present lock file are there. */
export function ensureNpmPackages() {
  const installed = `${ROOT}node_modules/.package-lock.json`;
  const changed = (path) => statSync(path).mtimeMs;
  if (existsSync(installed) && changed(installed) >= changed(`${ROOT}package-lock.json`)) return;
  console.log('Installing npm packages…');
  if (run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'])) return;
  fail('The npm packages could not be installed. Check the network, then run "npm ci".');
}

function aptInstall(packages) {
  if (!findProgram('apt-get')) return;
  const root = process.getuid?.() === 0;
  if (!root && !findProgram('sudo')) return;
  // Without a terminal, sudo must not wait for a password.
  const prefix = root ? [] : ['sudo', ...(process.stdin.isTTY ? [] : ['-n'])];
  const apt = (...args) => {
    const [program, ...rest] = [...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
    return run(program, [...rest, '-qq', '-o', 'Dpkg::Use-Pty=0', ...args]);
  };
  console.log(`Installing ${packages.join(', ')} with apt…`);
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...packages);
}

/** `needs` maps Debian packages to checks that they, or their like on this system, are there. */
export function ensureSystemPackages(needs) {
  const missing = () => Object.keys(needs).filter((name) => !needs[name]());
  if (missing().length > 0) aptInstall(missing());
  if (missing().length === 0) return;
  fail(
    `These are missing and could not be installed. On Debian, run:\n\n  sudo apt-get install ${missing().join(' ')}\n\nElsewhere, install the same tools. CHROME_PATH can point at Chrome or Chromium.`,
  );
}
