// The share of words that Tesseract reads back from screenshots, once they are turned into inks.
import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { CHROMIUM_ARGS, chromiumPath } from '../../scripts/chromium.js';
import { ensureSystemPackages } from '../../scripts/setup.js';
import { findProgram } from '../../scripts/system.js';
import { prepare } from '../../src/index.js';
import { panelOf } from '../picture/paint.js';
import { PALETTES } from '../picture/palettes.js';
import { readBack } from './legibility/ocr.js';
import { takeScreenshot } from './legibility/screenshots.js';
import { HELD_OUT, TUNED } from './legibility/themes.js';

const TARGET = 90;
const PANELS = ['BW', 'BWR', 'Six'];
const tuned = { themes: TUNED, font: 'Liberation Sans', size: 14 };
const heldOut = { ...tuned, themes: HELD_OUT };
const CASES = {
  'Tuned colours, sans 14 px': { ...tuned, target: TARGET },
  'Other colours, sans 14 px': { ...heldOut, target: TARGET },
  'Other colours, mono 14 px': { ...heldOut, font: 'DejaVu Sans Mono', target: TARGET },
  'Other colours, on a turned panel': { ...heldOut, rotate: 90, target: TARGET },
  'Other colours, serif 16 px': { ...heldOut, font: 'Liberation Serif', size: 16 },
  'Other colours, sans 12 px': { ...heldOut, size: 12 },
  'Other colours, scaled from 2×': { ...heldOut, zoom: 2 },
  'Other colours, JPEG 75': { ...heldOut, jpegQuality: 75 },
};

const font = (family) => () =>
  findProgram('fc-list') && execFileSync('fc-list', [family], { encoding: 'utf8' });
ensureSystemPackages({
  'tesseract-ocr': () => findProgram('tesseract'),
  'fonts-liberation': font('Liberation Sans'),
  'fonts-dejavu-core': font('DejaVu Sans Mono'),
});

const browser = await chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_ARGS });
const results = {};
const misses = [];
for (const [label, { target = 0, rotate = 0, ...page }] of Object.entries(CASES)) {
  const { pixels, width, height, lines } = await takeScreenshot(browser, page);
  results[label] = { pairs: lines.length };
  for (const name of PANELS) {
    const panel = panelOf(...(rotate ? [height, width] : [width, height]), PALETTES[name]);
    const turned = await prepare(pixels, panel, { fit: 'stretch', rotate });
    const upright = panelOf(width, height, PALETTES[name]);
    const shares = readBack(await prepare(turned, upright, { rotate: rotate && 270 }), lines);
    const percent = (100 * shares.reduce((sum, share) => sum + share)) / shares.length;
    results[label][name] = +percent.toFixed(1);
    if (!(percent >= target)) misses.push(`${label} on ${name}: under ${target}%`);
  }
}
await browser.close();

console.log('Words read exactly, in per cent');
console.table(results);
for (const miss of misses) console.error(`Missed: ${miss}`);
process.exitCode = misses.length ? 1 : 0;
