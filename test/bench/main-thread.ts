// The longest task on the page's main thread while the element works, from Chromium's own trace.
import { panels } from '../../src/index.js';
import { withBundle } from '../package/bundled.js';

const MOST_MS = 50;
const CONTROL_MS = 80;
/** A stall of the machine strikes one round, and a task that is really long all of them. */
const ROUNDS = 3;

const sixColour = panels.find(
  ({ width, height, palette }) => width * height === 800 * 480 && palette.length === 6,
);
const largest = panels.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));

/** A 48-megapixel JPEG with gradients and fine detail. */
async function makePhotograph() {
  const canvas = new OffscreenCanvas(8000, 6000);
  const context = canvas.getContext('2d');
  const sky = context.createLinearGradient(0, 0, 8000, 6000);
  ['#247', '#e93', '#3a5'].forEach((colour, index) => sky.addColorStop(index / 2, colour));
  context.fillStyle = sky;
  context.fillRect(0, 0, 8000, 6000);
  for (let radius = 10; radius < 3000; radius += 37) {
    context.beginPath();
    context.arc(4000, 3000, radius, 0, 7);
    context.stroke();
  }
  return [
    ...new Uint8Array(
      await (await canvas.convertToBlob({ type: 'image/jpeg', quality: 0.7 })).arrayBuffer(),
    ),
  ];
}

/** Each runs in the page, and ends when its last picture has been painted. */
const SCENES = {
  'a 48 MP photograph': async (host) => {
    await host.show({ picture: await (await fetch('photo.jpg')).blob() });
  },
  'a slider, 30 steps': async (host) => {
    for (let step = 1; step < 30; step++) {
      host.contrast = step / 100;
      await new Promise(requestAnimationFrame);
    }
    await host.show({ contrast: 0.3 });
  },
  'compare and zoom': async (host) => {
    await host.show({ view: 'compare', contrast: 0 });
    await host.show({ zoom: 2, contrast: 0.1 });
  },
  'a canvas, 5 frames': async (host) => {
    const canvas = new OffscreenCanvas(host.resolvedPanel.width, host.resolvedPanel.height);
    for (let frame = 0; frame < 5; frame++) {
      canvas.getContext('2d').fillRect(frame * 40, 0, 20, 200);
      await host.show({ picture: canvas, zoom: 'fit', view: 'auto' });
    }
  },
  'a simulated send': async (host) => {
    host.simulatorOptions = { speed: 50 };
    await host.send();
    await host.painted();
  },
};

function addHelpers(host, panel) {
  host.panel = panel;
  host.painted = async () => {
    await host.updateComplete;
    await host.shadowRoot.querySelector('epaper-preview').updateComplete;
    await new Promise(requestAnimationFrame);
  };
  host.show = async (settings) => {
    Object.assign(host, settings);
    await new Promise((resolve, reject) => {
      host.addEventListener('epaper-preview', resolve);
      host.addEventListener('epaper-error', ({ detail }) => reject(detail.error));
    });
    await host.painted();
  };
}

async function longestTask(browser, page, work) {
  await browser.startTracing(page, { categories: ['toplevel'] });
  await work();
  // The answer leaves the page before its task ends, and the trace holds only ended tasks.
  await page.evaluate('new Promise((resolve) => setTimeout(resolve, 50))');
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const threadOf = ({ pid, tid }) => `${pid}:${tid}`;
  const main = new Set(
    traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf),
  );
  const tasks = traceEvents.filter((event) => event.dur && main.has(threadOf(event)));
  const longest = (field) =>
    Math.round(tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000);
  return { 'longest ms': longest('dur'), 'longest CPU ms': longest('tdur') };
}

await withBundle(async (open, browser) => {
  const { page: studio } = await open({});
  const files = { '/photo.jpg': Buffer.from(await studio.evaluate(makePhotograph)) };
  const control = await longestTask(browser, studio, () =>
    studio.evaluate(
      `for (const end = performance.now() + ${CONTROL_MS}; performance.now() < end; );`,
    ),
  );
  if (control['longest ms'] < CONTROL_MS - 1)
    throw new Error('The trace missed a known long task.');
  await studio.close();

  const best = new Map();
  for (const { id, width, height } of Array(ROUNDS).fill([sixColour, largest]).flat()) {
    for (const worker of [true, false]) {
      const headers = worker ? {} : { 'content-security-policy': "worker-src 'none'" };
      const { page, element } = await open({ files, headers });
      await element.evaluate(addHelpers, id);
      for (const [scene, play] of Object.entries(SCENES)) {
        const longest = await longestTask(browser, page, () => element.evaluate(play));
        const key = [id, worker, scene].join();
        if (best.get(key)?.['longest ms'] <= longest['longest ms']) continue;
        best.set(key, { panel: `${width}×${height}`, worker, scene, ...longest });
      }
      await page.close();
    }
  }

  const rows = [...best.values()];
  console.table(rows);
  const worst = Math.max(...rows.map((row) => row['longest ms']));
  console.log(`Longest task: ${worst} ms; the target is at most ${MOST_MS}.`);
  if (worst > MOST_MS) process.exitCode = 1;
});
