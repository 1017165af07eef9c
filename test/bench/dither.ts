// Dithering speed beside other libraries, from RGBA in memory to inks, and how it grows with size.
// Each figure is the least CPU time of several interleaved rounds, so a busy machine matters little.
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { dither, layOut } from '../../src/index.js';
import { ditherInSteps } from '../../src/picture/dither/dither.js';
import { paint, panelOf, pixelAt, scenery } from '../picture/paint.js';
import { PALETTES } from '../picture/palettes.js';
import { PICTURES, hasPictures, readPng } from '../picture/pictures.js';
import { aitjcize, imageQ, thing } from './peers/index.js';

const ROUNDS = 7;
/** As `prepare` has them. */
const OPTIONS = { tone: 'auto' };
const CASES = [
  [600, 448, 'BWR'],
  [184, 360, 'BWRY'],
  [800, 480, 'BW'],
  [800, 480, 'Six'],
  [800, 480, 'BW', 'screenshot'],
  [800, 480, 'Six', 'screenshot'],
];
const PEERS = [
  { name: 'image-q', run: imageQ, target: 15, withTone: true },
  { name: 'aitjcize', run: aitjcize, target: 5, withTone: true },
  { name: 'thi.ng', run: thing, target: 1, only: 'BW' },
];
/** The most that a pixel may cost at ten times the size, against its cost at the usual one. */
const GROWTH_TARGET = 1.5;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const source = hasPictures ? readPng(join(PICTURES, 'coffee.png')) : paint(600, 400, scenery);
const cropped = (width, height) =>
  layOut(source, panelOf(width, height, PALETTES.BW), { fit: 'cover', rotate: 0 });

const screens = ['cards-and-chart', 'tinted-text', 'dark-background-text', 'bold-colour-text'].map(
  (name) => readPng(new URL(`../picture/line-art/inputs/${name}.png`, import.meta.url)),
);
/** The four screenshots side by side, over and over. */
const tiled = (width, height) =>
  paint(width, height, (x, y) => {
    const screen = screens[(Math.floor(x / 400) + 2 * Math.floor(y / 240)) % screens.length];
    return pixelAt(screen, x % 400, y % 240);
  });

function leastTimes(runs) {
  const least = runs.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    runs.forEach((run, index) => {
      collectGarbage();
      const [start, cpuStart] = [performance.now(), process.cpuUsage()];
      run();
      const { user, system } = process.cpuUsage(cpuStart);
      // Other processes add to the clock's time, and V8's own threads to the CPU's.
      least[index] = Math.min(least[index], performance.now() - start, (user + system) / 1000);
    });
  }
  return least;
}

/** The most bytes held in arrays at any pause of the work, beyond the input. */
function peakBytes(pixels, palette) {
  collectGarbage();
  collectGarbage();
  const before = process.memoryUsage().arrayBuffers;
  let peak = 0;
  for (const work = ditherInSteps(pixels, palette, OPTIONS); !work.next().done;) {
    peak = Math.max(peak, process.memoryUsage().arrayBuffers - before);
  }
  return peak;
}

const misses = [];
const speed = {};
const growth = {};
for (const [width, height, name, kind = 'photograph'] of CASES) {
  const label = `${width}×${height} ${name} ${kind}`;
  const draw = kind === 'photograph' ? cropped : tiled;
  const palette = PALETTES[name];
  const pixels = await draw(width, height);
  const large = await draw(...[width, height].map((side) => Math.round(side * Math.sqrt(10))));
  const peers = PEERS.filter(({ only = name }) => only === name);
  const [faithful, ours, oursLarge, ...theirs] = leastTimes([
    () => dither(pixels, palette),
    () => dither(pixels, palette, OPTIONS),
    () => dither(large, palette, OPTIONS),
    ...peers.map((peer) => () => peer.run(pixels, palette)),
  ]);

  speed[label] = { 'faithful / auto': `${faithful.toFixed(1)} / ${ours.toFixed(1)} ms` };
  peers.forEach((peer, index) => {
    const ratios = [faithful, ours].map((time) => theirs[index] / time);
    const [plain, toned] = ratios.map((ratio) => ratio.toFixed(1));
    speed[label][peer.name] = `${theirs[index].toFixed(0)} ms, ${plain}× / ${toned}×`;
    // The targets are for photographs, since the peers look for no text. At 800×480, tone counts too.
    const ratio = ratios[peer.withTone && width === 800 ? 1 : 0];
    if (kind === 'photograph' && !(ratio >= peer.target))
      misses.push(`${label}: under ${peer.target}× ${peer.name}`);
  });

  const [bytes, bytesLarge] = [pixels, large].map((picture) => peakBytes(picture, palette));
  growth[label] = {
    'time at 10×': +(oursLarge / ours).toFixed(1),
    'memory at 10×': +(bytesLarge / bytes).toFixed(1),
    'bytes a pixel': +(bytes / (width * height)).toFixed(1),
  };
  if (!(Math.max(oursLarge / ours, bytesLarge / bytes) <= 10 * GROWTH_TARGET)) {
    misses.push(`${label}: grows faster than its size`);
  }
}

console.log(`Dithering ${hasPictures ? 'coffee.png' : 'a generated picture'}`);
console.table(speed);
console.table(growth);
for (const miss of misses) console.error(`Missed: ${miss}`);
process.exitCode = misses.length ? 1 : 0;
