// Installs what the tests need, then runs those for Node and those for the browser.
import { ensureNpmPackages, run } from './setup.js';
import './test-tools.js';

ensureNpmPackages();
const passed = [run('npx', ['vitest', 'run']), run('npx', ['web-test-runner'])];
process.exitCode = passed.every(Boolean) ? 0 : 1;
