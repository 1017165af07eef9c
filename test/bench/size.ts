// What a site pays for the element: the scripts that Chromium asks for at each step, gzipped.
import { badgePng } from '../package/badge.js';
import { withBundle } from '../package/bundled.js';

const MOST_BYTES = 60_000;

await withBundle(async (open) => {
  const { site, element } = await open({ files: { '/badge.png': badgePng() } });
  const rows = {};
  let before = 0;

  async function step(name, action) {
    await element.evaluate(action);
    const total = site.scriptBytes();
    rows[name] = {
      'adds kB': +((total - before) / 1000).toFixed(1),
      'total kB': +(total / 1000).toFixed(1),
    };
    return (before = total);
  }

  await step('element, Lit and the catalogue', (host) => host.updateComplete);
  const firstPreview = await step('first preview (the worker)', (host) => {
    host.src = 'badge.png';
    return new Promise((resolve) => host.addEventListener('epaper-preview', () => resolve(true)));
  });
  await step('connecting (drivers and bridges)', (host) => host.reconnect());
  await step('a simulated send', (host) => host.send());
  await step('a custom panel', (host) => {
    host.definition = { version: 1, extends: 'gdem0266t90', id: 'mine', name: 'Mine' };
    return host.send();
  });

  console.table(rows);
  console.log(
    `Before the first preview: ${firstPreview} bytes; the target is at most ${MOST_BYTES}.`,
  );
  if (firstPreview > MOST_BYTES) process.exitCode = 1;
});
