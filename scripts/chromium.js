import { findProgram } from './system.js';

/** The Chromium that tests drive: `CHROME_PATH`, or one on the PATH. */
export function chromiumPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const macOs = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  return process.env.CHROME_PATH ?? [...names, macOs].map(findProgram).find(Boolean);
}

/** Keeps the browser off the network. Its sandbox cannot start as root. */
export const CHROMIUM_ARGS = [
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
