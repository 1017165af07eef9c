import { findProgram } from './system.js';

/** The Chromium that tests drive: `CHROME_PATH`, or one on the PATH. */
export function chromiumPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const macOs = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  return process.env.CHROME_PATH ?? [...names, macOs].map(findProgram).find(Boolean);
}

const DISABLED_FEATURES = [
  // Each window would load these two hidden pages, which is a third of the work of a short test.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'],
  // Chromium reads only the last such list, so this one repeats what matters of Playwright's.
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose', 'PaintHolding'],
  ...['AimEnabled', 'HttpsUpgrades', 'LensOverlay', 'MediaRouter', 'OptimizationHints'],
  ...['NetworkTimeServiceQuerying', 'PreconnectToSearch'],
];

/** Keeps the browser off the network. Its sandbox cannot start as root. */
export const CHROMIUM_ARGS = [
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  `--disable-features=${DISABLED_FEATURES.join()}`,
];
