// Serves the page on loopback. Arguments go to Vite, such as --port 8080.
import { ensureNpmPackages, run } from './setup.js';

ensureNpmPackages();
process.exitCode = run('npx', ['vite', ...process.argv.slice(2)]) ? 0 : 1;
