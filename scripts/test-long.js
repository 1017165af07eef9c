// Installs what the tests need, then runs those that take too long for `npm test`.
import { ensureNpmPackages, run } from './setup.js';
import './test-tools.js';

ensureNpmPackages();
const passed = run('npx', ['vitest', 'run', '--mode', 'long', ...process.argv.slice(2)]);
process.exitCode = passed ? 0 : 1;
