// A 48-megapixel JPEG through `Preparer` in Chromium: the longest task on the page's thread, with
// and without a worker. Tasks are measured in thread CPU time, so a busy machine matters little.
import { startChromium } from '../picture/in-chromium.js';

const LONGEST_TASK_MS = 50;
const POLICIES = {
  worker: "default-src 'self'",
  'no worker': "default-src 'self'; worker-src 'none'",
};

async function makeJpeg() {
  const context = new OffscreenCanvas(8000, 6000).getContext('2d');
  context.fillStyle = context.createLinearGradient(0, 0, 8000, 0);
  ['#c33', '#eec', '#36a'].forEach((colour, at) => context.fillStyle.addColorStop(at / 2, colour));
  context.fillRect(0, 0, 8000, 6000);
  globalThis.file = await context.canvas.convertToBlob({ type: 'image/jpeg' });
}

async function slide() {
  performance.mark('page thread');
  const preparer = new Preparer();
  const time = async (options) => {
    const start = performance.now();
    await preparer.prepare(file, panel(800, 480), { fit: 'cover', ...options });
    return Math.round(performance.now() - start);
  };
  const least = async (optionsFor) => {
    const times = [];
    for (const value of [0.1, 0.2, 0.3, 0.4, 0.6]) times.push(await time(optionsFor(value)));
    return Math.min(...times);
  };
  return {
    'first picture, ms': await time({}),
    'slider, ms': await least((brightness) => ({ brightness })),
    'crop, ms': await least((y) => ({ crop: { x: 0, y } })),
  };
}

const rig = await startChromium();
const table = {};
try {
  for (const [name, policy] of Object.entries(POLICIES)) {
    const page = await rig.open({ 'content-security-policy': policy });
    // tsx wraps named functions in this helper.
    await page.evaluate('globalThis.__name = (named) => named');
    await page.evaluate(makeJpeg);
    await rig.browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
    const times = await page.evaluate(slide);
    const { traceEvents } = JSON.parse(await rig.browser.stopTracing());
    const { pid, tid } = traceEvents.find((event) => event.name === 'page thread');
    const tasks = traceEvents.filter(
      (event) => event.pid === pid && event.tid === tid && event.tdur,
    );
    const longest = tasks.map((task) => task.tdur / 1000).reduce((a, b) => Math.max(a, b));
    table[name] = { ...times, 'longest task, ms': +longest.toFixed(1) };
    if (longest > LONGEST_TASK_MS) {
      console.error(`Missed: with ${name}, a task took over ${LONGEST_TASK_MS} ms`);
      process.exitCode = 1;
    }
    await page.close();
  }
} finally {
  await rig.close();
}
console.log('48 megapixels to 800×480 in six colours');
console.table(table);
