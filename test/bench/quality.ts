// Perceived error of each method, as a mean over a folder of PNG photographs. Lower is better.
// With no argument it reads the reference photographs, and holds the default to its targets.
import { dither } from '../../src/index.js';
import { ERROR_TARGETS, PALETTES } from '../picture/palettes.js';
import { meanError } from '../picture/picture-error.js';
import { hasPictures, readPhotographs } from '../picture/pictures.js';

const METHODS = ['auto', 'floyd-steinberg', 'atkinson', 'ordered'];
const folder = process.argv[2];

if (folder || hasPictures) {
  const photographs = readPhotographs(folder);
  const score = (palette, method) => {
    const errors = photographs.map((pixels) =>
      meanError(pixels, dither(pixels, palette, { dither: method }).inks, palette),
    );
    return +(errors.reduce((sum, error) => sum + error) / errors.length).toFixed(3);
  };
  const table = {};
  for (const method of METHODS) {
    const scores = Object.entries(PALETTES).map(([name, palette]) => [
      name,
      score(palette, method),
    ]);
    table[method] = Object.fromEntries(scores);
  }
  console.log(`Mean perceived error over ${photographs.length} pictures`);
  console.table(folder ? table : { ...table, 'target for auto': ERROR_TARGETS });
  for (const [name, target] of Object.entries(folder ? {} : ERROR_TARGETS)) {
    if (table.auto[name] <= target) continue;
    console.error(`Missed: ${name} is above ${target}`);
    process.exitCode = 1;
  }
} else {
  console.log('Skipped: no reference photographs. Pass a folder of PNG files to measure those.');
}
